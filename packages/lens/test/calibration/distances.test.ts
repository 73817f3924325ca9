import { expect, test } from "vitest";
import { calibrateFromDistances, calibrateFromRotation, createLens } from "../../src/index.js";
import { expectFailure } from "../support.js";
import { bend, createRandom, disturb, SIZE, simulateShoot, WIDE_ANGLE } from "./shoot.js";

/** A camera that slides in front of a flat scene, and rolls a little. */
function slide(lens, { travel = 60, points = 150, frames = 20, seed = 1 } = {}) {
  const random = createRandom(seed);
  const moves = Array.from({ length: frames }, () => [
    travel * random.normal(),
    travel * random.normal(),
    0.03 * random.normal(),
  ]);
  return Array.from({ length: points }, () => {
    const [x, y] = [SIZE.width, SIZE.height].map((side) => side * (random.uniform() - 0.5));
    const seen = moves.flatMap(([right, down, roll]) => {
      const [cos, sin] = [Math.cos(roll), Math.sin(roll)];
      const pixel = lens.distort([lens.cx + right + x * cos - y * sin, lens.cy + down + x * sin + y * cos]);
      return pixel.map((value) => value + 0.05 * random.normal());
    });
    return { firstFrame: 0, points: seen };
  });
}

const CLASSIC = createLens({
  model: "polynomial",
  ...SIZE,
  radius: "half-diagonal",
  direction: "undistort",
  coefficients: [1, 0.00275, 0.09198],
});

test("finds r + 0.00275 r² + 0.09198 r³ from a camera that slides", () => {
  const { lens, rmsBefore, rmsAfter, uncertainty } = calibrateFromDistances(slide(CLASSIC), {
    ...SIZE,
    powers: [2, 3],
  });
  for (const index of [1, 2]) {
    expect(uncertainty.coefficients[index]).toBeLessThan(3e-4);
    expect(Math.abs(lens.coefficients[index] - CLASSIC.coefficients[index])).toBeLessThan(
      3 * uncertainty.coefficients[index],
    );
  }
  expect(bend(lens, CLASSIC)).toBeLessThan(0.3);
  expect(rmsAfter).toBeCloseTo(0.05 * Math.SQRT2, 2);
  expect(rmsBefore).toBeGreaterThan(20 * rmsAfter);
});

test("sets aside points that move, and does not shrink the picture", () => {
  const lens = createLens({ ...CLASSIC, coefficients: [1, 0, 0.08, 0, 0.01] });
  const tracks = disturb(slide(lens), (track, frame) => track % 7 === 0 && [2 * frame, 0]);
  expect(bend(calibrateFromDistances(tracks, SIZE).lens, lens)).toBeLessThan(0.3);
});

test("takes a panning camera's barrel for pincushion, where keeping angles does not", () => {
  const { tracks } = simulateShoot({ frames: 15 });
  const pullsOut = (lens) => lens.undistort([0, 640])[0] < 0;
  expect(pullsOut(WIDE_ANGLE)).toBe(true);
  expect(pullsOut(calibrateFromDistances(tracks, SIZE).lens)).toBe(false);
  expect(pullsOut(calibrateFromRotation(tracks, SIZE).lens)).toBe(true);
});

test("refuses a camera that only rolls, too few points and odd powers", () => {
  expectFailure(
    () => calibrateFromDistances(slide(CLASSIC, { travel: 0 }), SIZE),
    "calibration-refused",
    /Slide the camera/,
  );
  expectFailure(
    () => calibrateFromDistances(slide(CLASSIC, { points: 2 }), SIZE),
    "calibration-refused",
    /pairs/,
  );
  expectFailure(() => calibrateFromDistances([], { ...SIZE, powers: [1, 2] }), "invalid-argument", /powers/);
});
