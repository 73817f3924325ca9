/** The exit status that a shell reports for a program ended by Ctrl-C. */
export const INTERRUPTED = 130;

/** A failure that the user can act on. Its message names the value, the cause and the way out. */
export class HyperlapseError extends Error {
  override readonly name = "HyperlapseError";

  constructor(
    readonly code: string,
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
