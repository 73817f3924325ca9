export type LensErrorCode =
  /** A lens description has a missing or impossible value. */
  | "invalid-lens"
  /** Another argument has a missing or impossible value. */
  | "invalid-argument"
  /** A file is not the lens profile or photo it should be. */
  | "invalid-file"
  /** A file or database was written by a later release. */
  | "unsupported-version"
  /** An input is larger, or nests deeper, than its stated limit. */
  | "limit-exceeded"
  /** The lens describes a picture of another size or shape. */
  | "size-mismatch"
  /** Rays and rotations need a focal length, and this lens has none. */
  | "focal-length-unknown"
  /** The target format cannot express this lens. */
  | "not-exportable"
  /** The database has no usable profile for the query. */
  | "lens-not-found"
  /** Several of its lenses fit the query. */
  | "lens-ambiguous"
  /** The data is well formed but cannot determine a lens. */
  | "calibration-refused";

/** What a `LensError` may carry beside its code and reason. */
export interface LensErrorDetails {
  /** What a caller could do about it. It ends the message, and is no part of the reason. */
  advice?: string;
  candidates?: readonly string[];
  cause?: unknown;
}

/** The one error this package throws. `code` is stable; the message is for people. */
export class LensError extends Error {
  override readonly name = "LensError";
  readonly code: LensErrorCode;
  /** The message without its advice on options and calibration data, for an app whose users cannot follow it. */
  readonly reason: string;
  /** Names of the closest database entries, after a failed look-up. */
  readonly candidates: readonly string[];

  constructor(code: LensErrorCode, reason: string, details: LensErrorDetails = {}) {
    const { advice, candidates = [], cause } = details;
    super(advice ? `${reason} ${advice}` : reason, cause === undefined ? undefined : { cause });
    this.code = code;
    this.reason = reason;
    this.candidates = candidates;
  }
}
