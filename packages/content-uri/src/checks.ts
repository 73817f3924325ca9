import { ContentUriError, show } from "./error.js";

export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === "[object Object]";
}

export function checkString(what: string, value: string): string {
  if (typeof value === "string") return value;
  throw new ContentUriError("invalid-argument", `${what} is a string, not ${show(value)}.`);
}

export const checkUriPart = (text: string) => checkString("A part of a URI", text);

export function checkRecord<Value>(what: string, value: Value): Value {
  if (isRecord(value)) return value;
  throw new ContentUriError("invalid-argument", `${what} is an object, not ${show(value)}.`);
}

export function checkArray<Item>(what: string, value: readonly Item[]): readonly Item[] {
  if (Array.isArray(value)) return value;
  throw new ContentUriError("invalid-argument", `${what} is an array, not ${show(value)}.`);
}

/** Refuses unknown options: a `delete` that ignored a misspelt `selection` would empty the table. */
export function checkOptions(options: unknown, known: readonly string[], owner: string): void {
  if (!isRecord(options)) {
    throw new ContentUriError(
      "invalid-argument",
      `${owner} takes an object with ${known.join(", ")}, not ${show(options)}.`,
    );
  }
  for (const name in options) {
    if (!known.includes(name)) {
      throw new ContentUriError(
        "invalid-argument",
        `${owner} has no option ${show(name)}. It takes ${known.join(", ")}.`,
      );
    }
  }
}
