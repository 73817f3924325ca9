export type LensErrorCode =
  /** A lens description has a missing or impossible value. */
  | "invalid-lens"
  /** Another argument has a missing or impossible value. */
  | "invalid-argument"
  /** A file is not the lens profile or photo it should be. */
  | "invalid-file"
  /** A file or database was written by a later release. */
  | "unsupported-version"
  | "limit-exceeded"
  /** The lens describes a picture of another size or shape. */
  | "size-mismatch"
  /** Rays and rotations need a focal length, and this lens has none. */
  | "focal-length-unknown"
  /** The target format cannot express this lens. */
  | "not-exportable"
  | "lens-not-found"
  | "lens-ambiguous"
  /** The data is well formed but cannot determine a lens. */
  | "calibration-refused";

export class LensError extends Error {
  override readonly name = "LensError";
  readonly code: LensErrorCode;
  /** Names of the closest database entries, after a failed look-up. */
  readonly candidates: readonly string[];

  constructor(
    code: LensErrorCode,
    message: string,
    options: { cause?: unknown; candidates?: readonly string[] } = {},
  ) {
    super(message, "cause" in options ? { cause: options.cause } : undefined);
    this.code = code;
    this.candidates = options.candidates ?? [];
  }
}
