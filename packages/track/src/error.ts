export type TrackErrorCode =
  | "unknown-format"
  | "unknown-encoding"
  | "malformed"
  | "truncated"
  | "missing-column"
  | "ambiguous"
  | "invalid-point"
  | "invalid-argument"
  | "out-of-order"
  | "limit-exceeded";

/** The one error this package throws. `code` is stable; the message is for people. */
export class TrackError extends Error {
  override readonly name = "TrackError";
  readonly code: TrackErrorCode;
  /** Line of the fault, counted from 1, where it is known. */
  readonly line: number | undefined;

  constructor(
    code: TrackErrorCode,
    message: string,
    options: { line?: number | undefined; cause?: unknown } = {},
  ) {
    super(message, options.cause === undefined ? undefined : { cause: options.cause });
    this.code = code;
    this.line = options.line;
  }
}

/** A value as a message shows it: short, and with control characters escaped. */
export function quote(value: unknown): string {
  if (typeof value === "number" || value === undefined) return String(value);
  const text =
    typeof value === "string" ? value : typeof value === "object" ? describe(value) : String(value);
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

function describe(value: object | null): string {
  if (value === null) return "null";
  return Array.isArray(value) ? "a list" : value instanceof Date ? "a Date" : "an object";
}

export function invalidArgument(name: string, expected: string, value: unknown): TrackError {
  return new TrackError("invalid-argument", `${name} must be ${expected}, not ${quote(value)}.`);
}

export function overLimit(what: string, limit: number, option: string): TrackError {
  return new TrackError(
    "limit-exceeded",
    `${what} is over the limit of ${limit}. Raise limits.${option} if you trust the file.`,
  );
}
