export type WmsErrorCode =
  | "invalid-argument"
  | "invalid-capabilities"
  | "invalid-time"
  | "invalid-reply"
  | "unsupported-version"
  | "unsupported-operation"
  | "unknown-projection"
  | "service-exception"
  | "http-error"
  | "network-error"
  | "timeout"
  | "limit-exceeded";

/** One entry of a server's exception report. */
export interface ServiceException {
  message: string;
  /** Such as `LayerNotDefined`. Many servers give none. */
  code?: string;
  /** The part of the request that the server blames. */
  locator?: string;
}

export interface WmsErrorOptions {
  cause?: unknown;
  field?: string;
  status?: number;
  exceptions?: readonly ServiceException[];
}

export class WmsError extends Error {
  override readonly name = "WmsError";
  readonly code: WmsErrorCode;
  /** The refused option, for `invalid-argument`. */
  readonly field: string | undefined;
  /** The HTTP status, when a server answered. */
  readonly status: number | undefined;
  /** The server's own words, for `service-exception`; otherwise empty. */
  readonly exceptions: readonly ServiceException[];

  constructor(code: WmsErrorCode, message: string, options: WmsErrorOptions = {}) {
    super(message, options.cause === undefined ? undefined : { cause: options.cause });
    this.code = code;
    this.field = options.field;
    this.status = options.status;
    this.exceptions = options.exceptions ?? [];
  }
}

/** A value as an error message shows it: quoted when text, and cut short. */
export function show(value: unknown): string {
  const text =
    typeof value === "string" ? `"${value}"` : Array.isArray(value) ? `[${value.join(", ")}]` : String(value);
  return text.length > 200 ? `${text.slice(0, 200)}…` : text;
}

export function refuse(field: string, value: unknown, expected: string): never {
  throw new WmsError("invalid-argument", `${field} is ${show(value)}, but must be ${expected}.`, { field });
}
