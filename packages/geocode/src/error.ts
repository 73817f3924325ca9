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

interface GeocodeErrorOptions {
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
  /** Milliseconds for which the server asked to be left alone. */
  readonly retryAfterMs: number | undefined;

  constructor(code: GeocodeErrorCode, message: string, options?: GeocodeErrorOptions) {
    super(message, options?.cause === undefined ? undefined : { cause: options.cause });
    this.code = code;
    this.status = options?.status;
    this.retryAfterMs = options?.retryAfterMs;
  }
}
