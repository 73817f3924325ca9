import { getSystemErrorMap } from "node:util";
import { TrackError } from "@ediza/track";

export type TrackloggerErrorCode =
  | "invalid-argument"
  | "unauthorized"
  | "forbidden"
  | "not-found"
  | "limit-exceeded"
  | "busy"
  | "cannot-open"
  | "network-error"
  | "timeout"
  | "invalid-reply";

/** A failure that the user can act on. Its message names the value, the cause and the way out. */
export class TrackloggerError extends Error {
  override readonly name = "TrackloggerError";

  constructor(
    readonly code: TrackloggerErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

export const invalid = (message: string, options?: ErrorOptions) =>
  new TrackloggerError("invalid-argument", message, options);

/** `holder` begins the sentence: "The file". */
export function checkLimit(holder: string, count: number, limit: number, things: string): void {
  if (count <= limit) return;
  const message = `${holder} is over the limit of ${limit.toLocaleString("en")} ${things}.`;
  throw new TrackloggerError("limit-exceeded", message);
}

/** Errors with a code come from a package or the system and explain themselves. Any other is a bug. */
export function describeFailure(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  // Its message goes on with advice for programs.
  if (error instanceof TrackError) return error.reason;
  const { errno = 0, path } = error as NodeJS.ErrnoException;
  const [, cause] = getSystemErrorMap().get(errno) ?? [];
  if (cause) return `${cause[0]!.toUpperCase()}${cause.slice(1)}${path ? `: ${path}` : ""}.`;
  return "code" in error ? error.message : (error.stack ?? error.message);
}

/** Quotes a value from outside, cut short and without control characters. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}
