export type NmeaErrorCode =
  "bad-checksum" | "malformed" | "truncated" | "limit-exceeded" | "invalid-argument" | "timeout" | "closed";

/** The one error class of this package. `code` is stable; the message is for people. */
export class NmeaError extends Error {
  override readonly name = "NmeaError";
  readonly code: NmeaErrorCode;

  constructor(code: NmeaErrorCode, message: string) {
    super(message);
    this.code = code;
  }
}
