import { checkOptions, positive } from "./checks.js";
import { LensError } from "./error.js";

/** Bounds on one file. */
export interface ReadLimits {
  /** A string counts one byte a character. `Infinity` lifts the limit. */
  maxBytes?: number;
}

export function checkFileSize(bytes: number, defaultMaxBytes: number, limits: ReadLimits = {}): void {
  checkOptions(limits, ["maxBytes"]);
  const { maxBytes = defaultMaxBytes } = limits;
  if (maxBytes === Infinity || bytes <= positive("limits.maxBytes", maxBytes)) return;
  throw new LensError("limit-exceeded", `The file has ${bytes} bytes, and the limit is ${maxBytes}.`, {
    advice: "Raise limits.maxBytes if you trust it.",
  });
}
