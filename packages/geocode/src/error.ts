export type GeocodeErrorCode =
  | "invalid-argument"
  | "network-error"
  | "timeout"
  | "http-error"
  | "rate-limited"
  | "invalid-reply"
  | "limit-exceeded"
  | "busy"
  | "closed"
  | "missing-dependency";

interface Details {
  status?: number | undefined;
  retryAfterMs?: number | undefined;
  cause?: unknown;
}

/** The one error this package throws. `code` is stable; the message is for people. */
export class GeocodeError extends Error {
  override readonly name = "GeocodeError";
  readonly code: GeocodeErrorCode;
  /** The HTTP status, when the server gave one. */
  readonly status: number | undefined;
  /** How long the server asked to be left alone. */
  readonly retryAfterMs: number | undefined;

  constructor(code: GeocodeErrorCode, message: string, details: Details = {}) {
    super(message, details.cause === undefined ? undefined : { cause: details.cause });
    this.code = code;
    this.status = details.status;
    this.retryAfterMs = details.retryAfterMs;
  }
}

export function invalidArgument(name: string, expected: string, value: unknown): GeocodeError {
  const shown = typeof value === "number" ? String(value) : JSON.stringify(value)?.slice(0, 80);
  return new GeocodeError("invalid-argument", `${name} must be ${expected}, not ${shown}.`);
}
