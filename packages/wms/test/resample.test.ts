import fc from "fast-check";
import { expect, test } from "vitest";
import { createRaster } from "../src/warp/raster.js";
import { resample } from "../src/warp/resample.js";

/** One output pixel, `u` across and `v` down between the centres of a 2 × 2 source. */
function sample(pixels, u, v, interpolation = "linear") {
  const target = createRaster(1, 1);
  const cell = { left: 0, top: 0, width: 1, height: 1, corners: Array(4).fill([0.5 + u, 1.5 - v]) };
  const source = { data: Uint8ClampedArray.from(pixels.flat()), width: 2, height: 2 };
  resample(target, source, { source: { bbox: [0, 0, 2, 2] }, cells: [cell] }, interpolation);
  return [...target.data];
}

test("opaque pixels blend as the bilinear formula says, to within rounding", () => {
  const pixel = fc.tuple(fc.nat(255), fc.nat(255), fc.nat(255), fc.constant(255));
  const share = fc.nat(256).map((steps) => steps / 256);
  fc.assert(
    fc.property(fc.tuple(pixel, pixel, pixel, pixel), share, share, ([a, b, c, d], u, v) => {
      for (const [at, value] of sample([a, b, c, d], u, v).entries()) {
        const exact = (a[at] * (1 - u) + b[at] * u) * (1 - v) + (c[at] * (1 - u) + d[at] * u) * v;
        expect(Math.abs(value - exact)).toBeLessThanOrEqual(1);
      }
    }),
    { seed: 8 },
  );
});

test("the colour under a transparent pixel does not bleed", () => {
  const [red, hidden] = [
    [255, 0, 0, 255],
    [0, 255, 0, 0],
  ];
  expect(sample([red, hidden, red, hidden], 0.25, 0.5)).toEqual([255, 0, 0, 191]);
  expect(sample([red, hidden, red, hidden], 0.25, 0.5, "nearest")).toEqual(red);
});
