export type LocationErrorCode =
  | "invalid-argument"
  | "invalid-coordinate"
  | "invalid-fix"
  | "limit-exceeded"
  | "unknown-provider"
  | "duplicate-provider"
  | "no-provider"
  | "permission-denied"
  | "timeout"
  | "closed"
  | "source-failed"
  | "missing-dependency"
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

/** Why a source does not work, from whatever it threw. */
export function sourceFailure(context: string, cause: unknown): LocationError {
  if (cause instanceof LocationError) return cause;
  const { message, code } = (cause ?? {}) as { message?: string; code?: string };
  // A refused connection to a name with several addresses has a code and an empty message.
  return new LocationError("source-failed", `${context}: ${message || code || String(cause)}`, { cause });
}
