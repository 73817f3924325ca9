import { LensError } from "@ediza/lens";

export type StabilizeErrorCode =
  /** An argument has a missing or impossible value. */
  | "invalid-argument"
  /** A picture or lens has another shape than the footage. */
  | "size-mismatch"
  /** A chosen point lies outside the first frame, or on nothing that can be followed. */
  | "untrackable-point"
  /** A tracker was given a frame after `end()`. */
  | "closed"
  /** There are more frames, pixels or bytes than the stated limit. */
  | "limit-exceeded"
  /** A saved solution is damaged, or is none. */
  | "invalid-solution"
  /** A solution was written by a later release. */
  | "unsupported-version";

/** The one error this package throws. `code` is stable; the message is for people. */
export class StabilizeError extends Error {
  override readonly name = "StabilizeError";
  readonly code: StabilizeErrorCode;

  constructor(code: StabilizeErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

/** Throws an error again, as this package's own if it is a `LensError`. */
export function rethrow(cause: unknown, context = ""): never {
  if (!(cause instanceof LensError)) throw cause;
  const code =
    cause.code === "size-mismatch" || cause.code === "limit-exceeded" ? cause.code : "invalid-argument";
  throw new StabilizeError(code, context + cause.message, { cause });
}
