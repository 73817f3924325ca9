import { describe, expect, test } from "vitest";
import { calibrateFromRotation, createLens } from "../../src/index.js";
import { distance, expectFailure, gridOver } from "../support.js";
import { bend, createRandom, disturb, drift, SIZE, simulateShoot, WIDE_ANGLE } from "./shoot.js";

const brown = (fx, coefficients, centre = {}) =>
  createLens({ model: "brown", ...SIZE, fx, coefficients, ...centre });

function expectOnTarget(result, truth, rotations) {
  expect(Math.abs(result.lens.fx / truth.fx - 1)).toBeLessThan(0.01);
  expect(bend(result.lens, truth)).toBeLessThan(0.3);
  expect(drift(result, truth, rotations)).toBeLessThan(0.05);
}

test("finds a wide-angle lens and the rotations from one degree of sway", () => {
  const { tracks, rotations } = simulateShoot();
  const steps = [];
  const onProgress = ({ done, total }) => steps.push(`${done}/${total}`);
  const result = calibrateFromRotation(tracks, { ...SIZE, onProgress });
  expect(steps).toEqual(["1/3", "2/3", "3/3"]);
  expectOnTarget(result, WIDE_ANGLE, rotations);
  expect(result.rmsAfter).toBeCloseTo(0.05 * Math.SQRT2, 2);
  expect(result.rmsBefore).toBeGreaterThan(8 * result.rmsAfter);
  expect(result.warnings).toEqual([]);
  expect(result.inliers.every(Boolean)).toBe(true);
  expect(distance(result.rotations[0], rotations[0])).toBeLessThan(1e-12);
});

test("is exact on exact points, given as lists of pixels with gaps", () => {
  const { tracks } = simulateShoot({ frames: 6, points: 40, noise: 0, sway: 3 });
  const lists = tracks.map(({ points }, track) =>
    Array.from({ length: 6 }, (_, frame) =>
      (track + frame) % 5 === 0 ? null : points.slice(2 * frame, 2 * frame + 2),
    ),
  );
  expect(bend(calibrateFromRotation(lists, SIZE).lens, WIDE_ANGLE)).toBeLessThan(1e-3);
});

describe("with 30% bad points", () => {
  const { tracks, rotations, random } = simulateShoot({ seed: 2 });
  const isBad = (track) => track % 10 < 3;
  const scatter = (size) => [size * random.normal(), size * random.normal()];

  test.each([
    ["clouds that drift together", (track, frame) => isBad(track) && [0.4 * frame, 0.1 * frame]],
    ["clouds that barely drift", (track, frame) => isBad(track) && [0.03 * frame, 0]],
    ["tracks of nothing", (track) => isBad(track) && scatter(300)],
  ])("%s are named and do no harm", (_, offset) => {
    const result = calibrateFromRotation(disturb(tracks, offset), SIZE);
    expectOnTarget(result, WIDE_ANGLE, rotations);
    const misjudged = result.inliers.filter((isStill, track) => isStill === isBad(track));
    expect(misjudged.length).toBeLessThanOrEqual(2);
  });

  test.each([
    ["a sky that moves", (_track, frame, [, y]) => y < 0.3 * SIZE.height && [0.3 * frame, 0]],
    ["large blunders", () => random.uniform() < 0.3 && scatter(30)],
    ["small blunders", () => random.uniform() < 0.3 && scatter(2)],
    ["missing sightings", () => random.uniform() < 0.3 && [Number.NaN, Number.NaN]],
  ])("%s do no harm", (_, offset) => {
    expectOnTarget(calibrateFromRotation(disturb(tracks, offset), SIZE), WIDE_ANGLE, rotations);
  });
});

test.each([
  ["a flawless lens", brown(1500, [0, 0, 0, 0])],
  ["a telephoto with pincushion", brown(5000, [0.1, 0, 0, 0])],
  ["an ultra-wide", brown(700, [-0.04, 0.004, 0, 0])],
  [
    "a webcam that is off centre and tilted",
    brown(1600, [-0.266, -0.038, 0.0018, -0.0003, 0.238], { cx: 1010, cy: 625 }),
  ],
])("finds %s", (_, lens) => {
  const { tracks, rotations } = simulateShoot({ lens, sway: 2, frames: 25 });
  expectOnTarget(calibrateFromRotation(tracks, SIZE), lens, rotations);
});

test.each([
  [1100, [-0.28, 0.07, 0, 0]],
  [1000, [-0.26, 0.1, 0, 0, -0.015]],
  [1400, [-0.265, -0.045, 0, 0, 0.25]],
])("keeps the corner points of an action camera with fx %d and terms %j", (fx, coefficients) => {
  const truth = brown(fx, coefficients);
  const { lens, inliers } = calibrateFromRotation(simulateShoot({ lens: truth, frames: 25 }).tracks, SIZE);
  expect(lens.model).toBe("brown");
  expect(inliers.filter(Boolean).length).toBeGreaterThan(270);
  expect(bend(lens, truth)).toBeLessThan(0.5);
});

test("chooses the fisheye model for a fisheye", () => {
  const lens = createLens({ model: "fisheye", ...SIZE, fx: 640, coefficients: [-0.04, 0, 0, 0] });
  const found = calibrateFromRotation(simulateShoot({ lens, frames: 20 }).tracks, SIZE).lens;
  expect(found.model).toBe("fisheye");
  for (const pixel of gridOver(lens))
    expect(distance(found.rayToPixel(lens.pixelToRay(pixel)), pixel)).toBeLessThan(0.5);
});

test.each([
  ["two frames", { frames: 2, sway: 5 }],
  ["tracks that last six frames", { lifetime: 6, points: 1500 }],
  ["a pan through 120 degrees", { frames: 120, pan: 1, lifetime: 30, points: 600 }],
])("works from %s", (_, shoot) => {
  const { tracks, rotations } = simulateShoot(shoot);
  const result = calibrateFromRotation(tracks, SIZE);
  expect(Math.abs(result.lens.fx / 1050 - 1)).toBeLessThan(0.002);
  expect(distance(result.rotations.at(-1), rotations.at(-1))).toBeLessThan(0.002);
});

test("the stated uncertainty matches the real scatter", () => {
  const errors = Array.from({ length: 24 }, (_, seed) => {
    const { tracks } = simulateShoot({ seed, frames: 8, points: 80, noise: 0.2, sway: 2 });
    const { lens, uncertainty } = calibrateFromRotation(tracks, SIZE);
    const corner = WIDE_ANGLE.undistort([0, 0]);
    return [
      (lens.fx - 1050) / uncertainty.focalLength,
      (lens.coefficients[0] + 0.075) / uncertainty.coefficients[0],
      distance(lens.distort(corner), [0, 0]) / uncertainty.position,
    ];
  });
  for (const quantity of [0, 1, 2]) {
    const scatter = Math.hypot(...errors.map((error) => error[quantity])) / Math.sqrt(errors.length);
    expect(scatter).toBeGreaterThan(0.6);
    expect(scatter).toBeLessThan(1.5);
  }
});

test("a failed frame is flagged and harms no other, even as the first", () => {
  const { tracks, random } = simulateShoot({ frames: 20 });
  const failed = disturb(
    tracks,
    (_, frame) => frame % 10 === 0 && [50 * random.normal(), 50 * random.normal()],
  );
  const result = calibrateFromRotation(failed, SIZE);
  expect(result.rotations.flatMap((rotation, frame) => (rotation ? [] : [frame]))).toEqual([0, 10]);
  expect(result.referenceFrame).toBe(1);
  expect(result.warnings).toEqual([expect.stringMatching(/2 of 20 frames/)]);
  expect(bend(result.lens, WIDE_ANGLE)).toBeLessThan(0.3);
  expectFailure(
    () => calibrateFromRotation(failed, { ...SIZE, referenceFrame: 10 }),
    "calibration-refused",
    /frame 10/,
  );
});

describe("points that stay near the centre", () => {
  test("give fewer terms, a warning and a wide uncertainty at the corners", () => {
    const result = calibrateFromRotation(simulateShoot({ spread: 0.4 }).tracks, SIZE);
    expect(result.lens.coefficients.slice(1)).toEqual([0, 0, 0, 0]);
    expect(result.warnings).toEqual([
      expect.stringMatching(/reach only 4\d%/),
      expect.stringMatching(/one radial term/),
    ]);
    expect(result.uncertainty.position).toBeGreaterThan(bend(result.lens, WIDE_ANGLE) / 3);
  });

  test("never give a lens that folds the corners over", () => {
    const lens = brown(1400, [-0.3, 0, 0, 0]);
    expect(lens.foldOver).not.toBeNull();
    const { tracks } = simulateShoot({ lens, spread: 0.45, frames: 20 });
    expect(calibrateFromRotation(tracks, SIZE).lens.foldOver).toBeNull();
    expectFailure(
      () => calibrateFromRotation(tracks, { ...SIZE, model: "brown" }),
      "calibration-refused",
      /folds/,
    );
  });
});

describe("with a known lens", () => {
  test.each([1, 0])("solves the rotations alone, at a sway of %d", (sway) => {
    const lens = createLens({ model: "ptlens", ...SIZE, fx: 900, coefficients: [0.02, -0.07, 0.03] });
    const { tracks, rotations } = simulateShoot({ lens, sway, frames: 15 });
    const result = calibrateFromRotation(tracks, { lens });
    expect(result.lens.coefficients).toEqual(lens.coefficients);
    expect(drift(result, lens, rotations)).toBeLessThan(0.03);
  });

  test("keeps a known focal length", () => {
    const { lens, uncertainty } = calibrateFromRotation(simulateShoot({ frames: 15 }).tracks, {
      ...SIZE,
      focalLength: 1050,
    });
    expect([lens.fx, uncertainty.focalLength]).toEqual([1050, 0]);
    expect(bend(lens, WIDE_ANGLE)).toBeLessThan(0.3);
  });
});

describe("invents no lens from", () => {
  const random = createRandom(5);
  test.each([
    ["a camera that stands still", { sway: 0 }, null, /stands still/],
    ["a still camera and a noisy tracker", { sway: 0, noise: 1 }, null, /stands still/],
    ["a camera that only rolls", { sway: 0, roll: 3 }, null, /only rolls/],
    [
      "a picture that slides",
      { sway: 0 },
      (_, frame) => [20 * Math.sin(frame), 15 * Math.cos(2 * frame)],
      /focal length/,
    ],
    ["parallax", {}, (track, frame) => [(track % 17) * 0.6 * frame, 0], /only turned/],
    ["random points", {}, () => [30 * random.normal(), 30 * random.normal()], /only turned/],
    ["five points", { points: 5 }, null, /8 points/],
    ["one frame", { frames: 1 }, null, /two frames/],
  ])("%s", (_, shoot, offset, message) => {
    const { tracks } = simulateShoot({ frames: 15, points: 120, ...shoot });
    const failure = expectFailure(
      () => calibrateFromRotation(offset ? disturb(tracks, offset) : tracks, SIZE),
      "calibration-refused",
      message,
    );
    expect(failure.reason).toBe(`${failure.message.split(". ")[0]}.`);
  });
});

test("malformed input is an error of another code than a refusal", () => {
  const { tracks } = simulateShoot({ frames: 3, points: 20 });
  expectFailure(() => calibrateFromRotation(tracks, {}), "invalid-argument", /width is undefined/);
  expectFailure(() => calibrateFromRotation([[1, 2, 3, 4]], SIZE), "invalid-argument", /Track 0/);
  expectFailure(
    () => calibrateFromRotation(tracks, { ...SIZE, referenceFrame: 3 }),
    "invalid-argument",
    /3 frames/,
  );
  expectFailure(
    () => calibrateFromRotation(tracks, { width: 960, height: 640, lens: WIDE_ANGLE }),
    "size-mismatch",
    /resizeLens/,
  );
  expectFailure(
    () => calibrateFromRotation([{ firstFrame: 1e9, points: [0, 0] }], SIZE),
    "limit-exceeded",
    /100000/,
  );
});
