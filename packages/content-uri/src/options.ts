import { ContentUriError, show } from "./error.js";

export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === "[object Object]";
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
