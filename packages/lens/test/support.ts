import { expect } from "vitest";
import { LensError } from "../src/index.js";

export function distance(a, b) {
  return Math.hypot(...Array.from(a, (value, index) => value - b[index]));
}

/** Pixels all over a picture, its corners included. */
export function gridOver({ width, height }, steps = 9) {
  return Array.from({ length: steps * steps }, (_, index) => [
    ((index % steps) * (width - 1)) / (steps - 1),
    (Math.floor(index / steps) * (height - 1)) / (steps - 1),
  ]);
}

/** The largest distance between where two mappings put the pixels of a picture. */
export function largestGap(size, first, second) {
  return Math.max(...gridOver(size).map((pixel) => distance(first(pixel), second(pixel))));
}

export function expectFailure(run, code, message) {
  let failure: unknown;
  try {
    run();
  } catch (error) {
    failure = error;
  }
  expect(failure).toBeInstanceOf(LensError);
  expect(failure).toMatchObject({ code, message: expect.stringMatching(message) });
  return failure;
}
