import type * as z from "zod";

export type TrackloggerErrorCode =
  | "invalid-argument"
  | "unauthorized"
  | "forbidden"
  | "not-found"
  | "limit-exceeded"
  | "busy"
  | "cannot-open"
  | "unreachable";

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

/** Errors with a code come from a package or the system and explain themselves. Any other is a bug. */
export function describeFailure(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return "code" in error ? error.message : (error.stack ?? error.message);
}

/** Quotes a value from outside, cut short and without control characters. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

export function describeIssues({ issues }: z.ZodError): string {
  const sentences = issues
    .slice(0, 3)
    .map(({ path, message }) => [path.join("."), message].filter(Boolean).join(": "));
  return `${sentences.join("; ").slice(0, 500)}.`;
}

export function check<Output>(schema: z.ZodType<Output>, value: unknown): Output {
  const result = schema.safeParse(value);
  if (!result.success) throw new TrackloggerError("invalid-argument", describeIssues(result.error));
  return result.data;
}
