export type LocationErrorCode =
  | "invalid-argument"
  | "invalid-coordinate"
  | "invalid-fix"
  | "unknown-provider"
  | "duplicate-provider"
  | "no-provider"
  | "permission-denied"
  | "timeout"
  | "closed"
  | "source-failed"
  | "missing-peer"
  | "ambiguous-position";

/** The one error class of this package. `code` is stable; the message is for people. */
export class LocationError extends Error {
  override readonly name = "LocationError";
  readonly code: LocationErrorCode;

  constructor(code: LocationErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}
