export type NmeaErrorCode =
  "bad-checksum" | "malformed" | "truncated" | "too-long" | "invalid-argument" | "closed";

/** The one error class of this package. `code` is stable; the message is for people. */
export class NmeaError extends Error {
  override readonly name = "NmeaError";
  readonly code: NmeaErrorCode;

  constructor(code: NmeaErrorCode, message: string) {
    super(message);
    this.code = code;
  }
}

export function invalidArgument(name: string, expected: string, value: unknown): NmeaError {
  const shown = typeof value === "string" ? JSON.stringify(value.slice(0, 80)) : String(value);
  return new NmeaError("invalid-argument", `${name} must be ${expected}, not ${shown}.`);
}
