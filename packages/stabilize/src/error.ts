export type StabilizeErrorCode =
  /** An argument has a missing or impossible value. */
  | "invalid-argument"
  /** A picture or lens has another shape than the footage. */
  | "size-mismatch"
  /** A chosen point lies outside the first frame, or on nothing that can be followed. */
  | "untrackable-point"
  | "invalid-solution"
  /** A solution was written by a later release. */
  | "unsupported-version";

export class StabilizeError extends Error {
  override readonly name = "StabilizeError";
  readonly code: StabilizeErrorCode;

  constructor(code: StabilizeErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

export function refuse(name: string, value: unknown, expected: string): never {
  const shown = typeof value === "string" ? `"${value}"` : String(value);
  throw new StabilizeError("invalid-argument", `${name} is ${shown}, but must be ${expected}.`);
}
