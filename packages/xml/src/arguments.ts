import { XmlError } from "./error.js";

export function invalidArgument(name: string, expected: string, value: unknown): XmlError {
  const kind = value === null || typeof value === "number" ? String(value) : `of type ${typeof value}`;
  return new XmlError("invalid-argument", `${name} must be ${expected}, but is ${kind}.`);
}

export function checkObject(name: string, value: unknown): void {
  if (typeof value !== "object" || value === null) throw invalidArgument(name, "an object", value);
}

/** An unknown name is refused, since a misspelled one would change nothing. */
export function checkNames(name: string, given: object, known: readonly string[]): void {
  checkObject(name, given);
  const [stray] =
    Object.entries(given).find(([key, value]) => value !== undefined && !known.includes(key)) ?? [];
  if (stray !== undefined)
    throw new XmlError("invalid-argument", `${name}.${stray} is none of ${known.join(", ")}.`);
}

export function checkString(name: string, value: unknown): void {
  if (typeof value !== "string") throw invalidArgument(name, "a string", value);
}

/** Text as it is, and any buffer or view as bytes. */
export function toChunk(input: unknown): string | Uint8Array {
  if (typeof input === "string") return input;
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  // `instanceof` would miss a buffer from another frame or a test's sandbox.
  if (Object.prototype.toString.call(input) === "[object ArrayBuffer]")
    return new Uint8Array(input as ArrayBuffer);
  throw invalidArgument("The input", "a string, Uint8Array or ArrayBuffer", input);
}
