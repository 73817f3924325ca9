import { describe, expect, test } from "vitest";
import { createLens, cropLens, resizeLens, rotateLens } from "../../src/index.js";
import { expectFailure, largestGap } from "../support.js";

const shared = {
  width: 6000,
  height: 4000,
  cx: 3020,
  cy: 1985,
  tca: { radius: 2000, red: [1.001, 0, 0.001], blue: [0.999] },
  vignetting: { radius: "half-diagonal", coefficients: [-0.5] },
};
const LENSES = [
  createLens({ ...shared, model: "brown", fx: 3500, fy: 3510, coefficients: [-0.1, 0.02, 0.003, -0.002, 0] }),
  createLens({ ...shared, model: "ptlens", fx: 3500, coefficients: [0.02, -0.07, 0.03] }),
];

describe.each(LENSES)("a $model lens", (lens) => {
  const red = { channel: "red" };

  test.each([
    [
      "resized",
      () => resizeLens(lens, { width: 1500, height: 1000 }),
      (pixel) => pixel.map((value) => (value + 0.5) / 4 - 0.5),
    ],
    [
      "cropped",
      () => cropLens(lens, { left: 100, top: 313, width: 5000, height: 3375 }),
      ([x, y]) => [x - 100, y - 313],
    ],
    ["turned right", () => rotateLens(lens, 90), ([x, y]) => [3999 - y, x]],
    ["upside down", () => rotateLens(lens, 180), ([x, y]) => [5999 - x, 3999 - y]],
    ["turned left", () => rotateLens(lens, -90), ([x, y]) => [y, 5999 - x]],
  ])("%s treats each point of the scene as before", (_, change, move) => {
    const changed = change();
    expect(
      largestGap(
        lens,
        (pixel) => changed.distort(move(pixel), red),
        (pixel) => move(lens.distort(pixel, red)),
      ),
    ).toBeLessThan(1e-8);
    expect(changed.vignettingGain(move([40, 700]))).toBeCloseTo(lens.vignettingGain([40, 700]), 12);
    expect(changed.pixelToRay(move([40, 700]))[2]).toBeCloseTo(lens.pixelToRay([40, 700])[2], 12);
  });

  test("may be resized with rounding, but not to another shape", () => {
    expect(resizeLens(lens, { width: 1024, height: 683 }).height).toBe(683);
    expectFailure(() => resizeLens(lens, { width: 1920, height: 1080 }), "size-mismatch", /cropLens/);
    expectFailure(() => resizeLens(lens, { width: 4000, height: 6000 }), "size-mismatch", /rotateLens/);
  });

  test("refuses a crop outside the photo and an odd turn", () => {
    expectFailure(
      () => cropLens(lens, { left: 1, top: 0, width: 6000, height: 10 }),
      "invalid-argument",
      /inside/,
    );
    expectFailure(() => rotateLens(lens, 45), "invalid-argument", /45/);
  });
});
