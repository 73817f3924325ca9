import { expect, test } from "vitest";
import { solve } from "../src/index.js";
import { sway } from "./support/camera.js";
import { blind, simulate, trueDrift } from "./support/footage.js";

const swing = Array.from({ length: 24 }, (_, frame) =>
  [7, 11, 17].map((period) => Math.sin((2 * Math.PI * frame) / period)),
);
const sky = (bottom, speed, points) => ({ band: [0, bottom], speed, points });
const ground = (top, speed, points) => ({ band: [top, 1], speed, points });

test.each([
  [
    "sky and foreground hold most points",
    [sky(0.35, [2, 0.3], 120), { band: [0.35, 0.6], points: 60 }, ground(0.6, [-8, 0], 160)],
  ],
  ["both move as one", [sky(0.35, [3, 0], 120), { band: [0.35, 0.6], points: 60 }, ground(0.6, [3, 0], 160)]],
  ["clouds barely creep", [sky(0.4, [0.1, 0], 120), { band: [0.4, 1], points: 100 }]],
  ["sky fills most of the picture", [sky(0.65, [3, 0], 200), { band: [0.65, 1], points: 80 }]],
  ["foreground fills most of it", [{ band: [0, 0.4], points: 80 }, ground(0.4, [6, 0], 200)]],
])("locks onto what is still where %s", (_, layers) => {
  const truth = simulate({ layers, angles: swing });
  const solution = solve(truth.footage, { deflickerFrames: 0 });
  expect(solution.mode).toBe("lock");
  expect(trueDrift(truth, solution)).toBeLessThan(0.06);
  expect(solution.points.rejected.length).toBeGreaterThan(90);
});

test("holds what moves with a chosen place, against its own judgement", () => {
  const truth = simulate({ layers: [sky(0.3, [0, 0], 60), ground(0.3, [0.1, 0], 300)] });
  const options = { lens: truth.lens, deflickerFrames: 0 };
  expect(trueDrift(truth, solve(truth.footage, options))).toBeGreaterThan(1);
  const stillAt = [truth.footage.tracks.find(({ firstFrame }) => firstFrame === 0).points.slice(0, 2)];
  expect(trueDrift(truth, solve(truth.footage, { ...options, stillAt }))).toBeLessThan(0.06);
  expect(() => solve(truth.footage, { stillAt: [[5000, 10]] })).toThrow(/near 5000,10/);
});

test("flags a frame without points and one with wild points, and neither harms another", () => {
  const truth = simulate({ angles: sway(16, 1) });
  const sound = solve(truth.footage, { deflickerFrames: 0 });
  blind(truth.footage, 4);
  truth.footage.tracks.forEach(({ firstFrame, points }, track) => {
    if (points[2 * (9 - firstFrame)]) points[2 * (9 - firstFrame)] += 4 * Math.sin(track);
  });
  const solution = solve(truth.footage, { deflickerFrames: 0 });
  expect(solution.frames.flatMap(({ flag }, frame) => (flag ? `${frame} ${flag}` : []))).toEqual([
    "4 unsolved",
    "9 uncertain",
  ]);
  expect(trueDrift(truth, solution, [4, 9])).toBeLessThan(0.03);
  expect(solution.keptArea).toBeGreaterThan(sound.keptArea - 0.01);
});

test("flags every frame of footage without points, and keeps them whole", () => {
  const solution = solve({ ...simulate({ angles: sway(3, 0) }).footage, tracks: [] });
  expect(solution.frames.map(({ flag }) => flag)).toEqual(["unsolved", "unsolved", "unsolved"]);
  expect(solution.output).toEqual({ width: 1920, height: 1280 });
});

test("holds a long shoot in which no point lasts", () => {
  const truth = simulate({ angles: sway(400, 1), layers: [{ points: 80 }], noise: 0.08 });
  truth.footage.tracks = truth.footage.tracks.flatMap(({ firstFrame, points }, track) => {
    const life = 20 + (track % 31);
    return Array.from({ length: Math.floor(points.length / 2 / life) + 1 }, (_, i) => ({
      firstFrame: firstFrame + i * life,
      points: points.slice(2 * i * life, 2 * (i + 1) * life),
    }));
  });
  expect(trueDrift(truth, solve(truth.footage, { lens: truth.lens, deflickerFrames: 0 }))).toBeLessThan(0.06);
});
