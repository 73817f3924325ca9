import type { ImageSize } from "../model/size.js";

/** Below this share of the way from the centre to the corners, the corners are an extrapolation. */
export const FULL_REACH = 0.75;

/** How far towards the corners `[x0, y0, x1, ...]` go, from 0 to 1. */
export function reachOf(
  pixels: ArrayLike<number>,
  { width, height }: ImageSize,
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
