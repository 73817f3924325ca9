import { LensError } from "../error.js";
import type { Lens } from "../model/lens.js";
import type { Size } from "./camera.js";

/** One standard deviation of each result. A value that was not solved has 0. */
export interface Uncertainty {
  /** In pixels. */
  focalLength: number;
  /** In pixels. */
  center: [x: number, y: number];
  coefficients: number[];
  /** Of a straightened point, in pixels of the photo, at the least certain corner. */
  position: number;
}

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

export function refuse(reason: string): never {
  throw new LensError("calibration-refused", reason);
}

export function checkSize({ width, height }: Partial<Size> = {}): Size {
  if (Number.isInteger(width) && Number.isInteger(height) && width! > 1 && height! > 1) {
    return { width: width!, height: height! };
  }
  throw new LensError(
    "invalid-argument",
    `The size is ${width}x${height}. Give the photos' width and height in pixels.`,
  );
}

export function checkModel(model: string | undefined): void {
  if (model === undefined || model === "brown" || model === "fisheye") return;
  throw new LensError("invalid-argument", `model is "${model}", but must be "brown" or "fisheye".`);
}

/** Below this share of the way from the centre to the corners, the corners are an extrapolation. */
export const FULL_REACH = 0.75;

/** How far towards the corners `[x0, y0, x1, ...]` go, from 0 to 1. */
export function reachOf(
  pixels: ArrayLike<number>,
  { width, height }: Size,
  counts = (_index: number) => true,
): number {
  let furthest = 0;
  for (let index = 0; 2 * index < pixels.length; index++) {
    const squared =
      (pixels[2 * index]! - (width - 1) / 2) ** 2 + (pixels[2 * index + 1]! - (height - 1) / 2) ** 2;
    if (squared > furthest && counts(index)) furthest = squared;
  }
  return Math.sqrt(furthest) / (Math.hypot(width - 1, height - 1) / 2);
}

export function reachWarnings(reach: number): string[] {
  if (reach >= FULL_REACH) return [];
  return [
    `The points reach only ${Math.round(100 * reach)}% of the way to the corners, so the correction there is an estimate.`,
  ];
}
