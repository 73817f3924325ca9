import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { sharedJson, sharedPath } from "../../../../test/support/shared-data.js";
import { readLens } from "../../src/formats/index.js";
import { calibrateFromChessboard, createLens } from "../../src/index.js";
import { distance } from "../support.js";

test.each(sharedJson("lens", "opencv.json"))(
  "OpenCV's $model vectors at $width x $height hold both ways",
  ({ points, ...options }) => {
    const lens = createLens(options);
    expect(points.length).toBeGreaterThan(0);
    for (const { ideal, distorted } of points) {
      expect(distance(lens.distort(ideal), distorted)).toBeLessThan(1e-5);
      expect(distance(lens.undistort(distorted), ideal)).toBeLessThan(1e-4);
    }
  },
);

test("OpenCV's published calibration file reads as its first vector", () => {
  const { points, ...expected } = sharedJson("lens", "opencv.json")[0];
  const lens = readLens(readFileSync(sharedPath("lens", "chessboard", "left_intrinsics.yml")));
  expect([lens.width, lens.height]).toEqual([expected.width, expected.height]);
  for (const { ideal, distorted } of points)
    expect(distance(lens.distort(ideal), distorted)).toBeLessThan(1e-4);
});

test("the chessboard calibration matches OpenCV's", () => {
  const reference = sharedJson("lens", "chessboard", "corners.json");
  const { lens, rmsBefore, rmsAfter, warnings } = calibrateFromChessboard(
    reference.views.map(({ corners }) => corners),
    reference,
  );
  expect(rmsAfter).toBeCloseTo(reference.rms, 4);
  expect(rmsBefore).toBeGreaterThan(1.5);
  for (const name of ["fx", "fy", "cx", "cy"]) expect(lens[name]).toBeCloseTo(reference[name], 2);
  expect(distance(lens.coefficients, reference.coefficients)).toBeLessThan(1e-3);
  // OpenCV's own per-view errors single out this photo too.
  expect(warnings).toContainEqual(expect.stringMatching(/^View 1 /));
});
