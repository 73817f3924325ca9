import { runInNewContext } from "node:vm";
import { remap } from "@ediza/lens";
import ndarray from "ndarray";
import { describe, expect, test } from "vitest";
import { createCorrelationTracker, createTracker, mapFrame, solve } from "../src/index.js";
import { distance, percentile, sway } from "./support/camera.js";
import { follow, paint, photograph } from "./support/pictures.js";

const size = { width: 480, height: 320 };
const calm = await photograph({ angles: sway(5, 1) });

function errorsOf({ tracks }, { carry }) {
  return tracks.flatMap(({ firstFrame, points }) =>
    Array.from({ length: points.length / 2 - 1 }, (_, i) =>
      distance(
        points.slice(2 * i + 2, 2 * i + 4),
        carry([points[0], points[1]], firstFrame, firstFrame + i + 1),
      ),
    ).filter(Number.isFinite),
  );
}

const seenIn = ({ tracks }, frame) =>
  tracks.filter(({ firstFrame, points }) => Number.isFinite(points[2 * (frame - firstFrame)]));

describe("createTracker", () => {
  test("follows points to a tenth of a pixel through sway of 5 degrees and changing light", async () => {
    const angles = [[0, 0, 0], [5, -5, 5], [-5, 5, -5], ...sway(4, 5)];
    const shoot = await photograph({ angles, stops: (frame) => [0, 1, -1][frame % 3] });
    const footage = follow(createTracker(size), shoot.frames);
    expect(percentile(errorsOf(footage, shoot), 0.9)).toBeLessThan(0.1);
    expect(footage.tracks.filter(({ points }) => points.length === 14).length).toBeGreaterThan(100);
  });

  test("adds points as others leave the picture", async () => {
    const shoot = await photograph({ angles: Array.from({ length: 8 }, (_, i) => [0, 3 * i - 10, 0]) });
    const footage = follow(createTracker(size), shoot.frames);
    const last = seenIn(footage, 7);
    expect(last.length).toBeGreaterThan(0.75 * seenIn(footage, 0).length);
    expect(last.filter(({ firstFrame }) => firstFrame > 0).length).toBeGreaterThan(50);
  });

  test("takes points only where a mask of any size is bright", () => {
    const mask = { data: new Uint8Array(48 * 32).fill(255, 48 * 16), shape: [32, 48] };
    const { tracks } = follow(createTracker({ ...size, mask }), calm.frames);
    expect(tracks.length).toBeGreaterThan(100);
    expect(Math.min(...tracks.map(({ points }) => points[1]))).toBeGreaterThanOrEqual(159.5);
  });

  test("reports full-size pixels from half-size copies", async () => {
    const half = { size: { width: 240, height: 160 } };
    const copies = await Promise.all(
      calm.frames.map((frame) => remap(frame, ([x, y]) => [2 * x + 0.5, 2 * y + 0.5], half)),
    );
    const footage = follow(createTracker(size), copies);
    expect(footage.pixelSize).toBe(2);
    expect(percentile(errorsOf(footage, calm), 0.9)).toBeLessThan(0.3);
  });

  test.each([
    ["16 bits", ({ data, shape }) => ({ data: Uint16Array.from(data, (value) => 257 * value), shape })],
    [
      "an array of another realm",
      ({ data, shape }) => ({ data: runInNewContext("Uint8Array").from(data), shape }),
    ],
    ["one channel of an ndarray", ({ data, shape }) => ndarray(data, shape).pick(null, null, 1)],
  ])("reads %s", (_, convert) => {
    const footage = follow(createTracker(size), calm.frames.slice(0, 3).map(convert));
    expect(footage.tracks.length).toBeGreaterThan(300);
    expect(percentile(errorsOf(footage, calm), 0.9)).toBeLessThan(0.1);
  });

  test("carries points across a missing, a black and a foreign frame", () => {
    const black = { data: new Uint8Array(480 * 320 * 3), shape: [320, 480, 3] };
    const [a, b, ...rest] = calm.frames;
    const footage = follow(createTracker(size), [black, a, null, b, paint(480, 320, { seed: 9 }), ...rest]);
    const flags = solve(footage).frames.map(({ flag }) => flag);
    expect(flags).toEqual([
      "unsolved",
      undefined,
      "missing",
      undefined,
      "unsolved",
      undefined,
      undefined,
      undefined,
    ]);
    expect(footage.tracks.filter(({ points }) => points.length === 14).length).toBeGreaterThan(300);
  });

  test("steadies both sides of a cut to another scene", async () => {
    const other = await photograph({ angles: sway(3, 1, 2), seed: 5 });
    const { frames } = solve(follow(createTracker(size), [...calm.frames, ...other.frames]));
    expect(frames.filter(({ drift }) => drift.after < 0.2)).toHaveLength(8);
  });

  test.each([
    ["a fractional size", () => createTracker({ width: 1.5, height: 320 }), /width is 1.5/],
    [
      "a dark mask",
      () => createTracker({ ...size, mask: { data: new Uint8Array(1536), shape: [32, 48] } }),
      /all dark/,
    ],
    ["a mask of another shape", () => createTracker({ ...size, mask: paint(64, 64) }), /mask is 64x64/],
    ["floats", () => createTracker(size).add({ data: new Float32Array(9), shape: [3, 3] }), /Float32Array/],
    [
      "too little data",
      () => createTracker(size).add({ data: new Uint8Array(9), shape: [320, 480] }),
      /length/,
    ],
    [
      "RGBA described as RGB",
      () => createTracker(size).add({ data: new Uint8Array(480 * 320 * 4), shape: [320, 480, 3] }),
      /length 614400/,
    ],
    [
      "a stride beyond the data",
      () => createTracker(size).add({ ...calm.frames[0], shape: [320, 480, 3], stride: [1920, 4, 1] }),
      /reaches/,
    ],
    [
      "a side that no solution can hold",
      () => createTracker({ width: 70_000, height: 320 }),
      /limit is 65535/,
    ],
    ["a misspelt option", () => createTracker({ ...size, cell: 50 }), /no option "cell"/],
    [
      "one point in place of a list",
      () => createCorrelationTracker({ ...size, points: [50, 50] }),
      /points is \[50, 50\]/,
    ],
    [
      "a change of size",
      () => follow(createTracker(size), [calm.frames[0], paint(240, 160)]),
      /Frame 1 is 240x160/,
    ],
  ])("refuses %s", (_, call, message) => {
    expect(call).toThrow(
      expect.objectContaining({ name: "StabilizeError", message: expect.stringMatching(message) }),
    );
  });
});

test("a tracker takes no frame after its end", () => {
  const tracker = createTracker(size);
  tracker.end();
  expect(() => tracker.add(null)).toThrow(expect.objectContaining({ code: "closed" }));
});

describe("createCorrelationTracker", () => {
  const points = [
    [120, 110],
    [360, 200],
  ];

  test("holds the chosen places through sway and changing light", async () => {
    const shoot = await photograph({ angles: sway(6, 4), stops: (frame) => (frame % 2) - 0.5 });
    const footage = follow(createCorrelationTracker({ ...size, points }), shoot.frames);
    expect(errorsOf(footage, shoot)).toHaveLength(10);
    const solution = solve(footage, { lens: shoot.lens });
    for (const point of points) {
      const places = shoot.frames.map((_, frame) =>
        mapFrame(solution, frame).fromSource(shoot.carry(point, 0, frame)),
      );
      expect(Math.max(...places.map((place) => distance(place, places[0])))).toBeLessThan(0.1);
    }
  });

  test("holds a single place, with no lens known", () => {
    const solution = solve(follow(createCorrelationTracker({ ...size, points: [[250, 150]] }), calm.frames));
    const places = calm.frames.map((_, frame) =>
      mapFrame(solution, frame).fromSource(calm.carry([250, 150], 0, frame)),
    );
    expect(Math.max(...places.map((place) => distance(place, places[0])))).toBeLessThan(0.1);
  });

  test("names a point that cannot be followed", () => {
    expect(() => follow(createCorrelationTracker({ ...size, points: [[2, 100]] }), calm.frames)).toThrow(
      expect.objectContaining({ code: "untrackable-point", message: expect.stringContaining("2,100") }),
    );
  });
});
