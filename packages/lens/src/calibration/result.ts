import { LensError } from "../error.js";
import type { Lens } from "../model/lens.js";

/** One standard deviation of each result. A value that was not solved has 0. */
export interface Uncertainty {
  /** In pixels. */
  focalLength: number;
  /** In pixels. */
  center: [x: number, y: number];
  /** In the order of the lens's. */
  coefficients: number[];
  /** Of a straightened point, in pixels of the photo, at the least certain corner. */
  position: number;
}

/** A solved lens, and how far to trust it. */
export interface Calibration {
  lens: Lens;
  /** Root mean square error in pixels without the distortion terms, on the points that `rmsAfter` counts. */
  rmsBefore: number;
  /** Root mean square error in pixels with the lens. */
  rmsAfter: number;
  uncertainty: Uncertainty;
  /** Sentences for the user on what limits this result. */
  warnings: string[];
}

export function refuseCalibration(reason: string, advice?: string): never {
  throw new LensError("calibration-refused", reason, { advice });
}
