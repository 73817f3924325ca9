export type ContentUriErrorCode =
  | "invalid-uri"
  | "opaque-uri"
  | "invalid-id"
  | "invalid-route"
  | "invalid-argument"
  | "outside-root"
  | "unknown-authority"
  | "duplicate-authority"
  | "unknown-uri"
  | "unsupported-operation"
  | "permission-denied"
  | "unexpected-count"
  | "closed"
  | "invalid-schema"
  | "unknown-column"
  | "invalid-value"
  | "limit-exceeded"
  | "constraint"
  | "unsupported-version"
  | "foreign-database"
  | "schema-mismatch"
  | "migration-failed"
  | "transaction-aborted"
  | "disk-full"
  | "busy"
  | "read-only"
  | "corrupt"
  | "database-error";

/** The one error this package throws. Branch on `code`; the message is for people. */
export class ContentUriError extends Error {
  override readonly name = "ContentUriError";
  readonly code: ContentUriErrorCode;

  constructor(code: ContentUriErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

/** A value as a message shows it: quoted, and cut short so that huge input makes no huge error. */
export function show(value: unknown): string {
  if (typeof value === "string")
    return JSON.stringify(value.length > 200 ? `${value.slice(0, 200)}…` : value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  return `an instance of ${value.constructor?.name ?? "Object"}`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
