import fc from "fast-check";
import geodesic from "geographiclib-geodesic";
import { expect, test } from "vitest";
import { createTrackMeter, measureTrack } from "../src/index.js";
import { coded } from "./support.js";

const { WGS84 } = geodesic.Geodesic;
const METRES_PER_DEGREE = WGS84.Inverse(0, 0, 0, 1).s12;

/** Seeded noise with a standard deviation of 1. */
function gaussian(seed) {
  let state = seed;
  const uniform = () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

/** One fix a second along the equator. Each stage is [seconds, m/s east, m/s up]. */
function hike(stages, noise = 0) {
  const random = gaussian(12_345);
  const fixes = [];
  let east = 0;
  let altitude = 1000;
  for (const [seconds, speed, climb] of [[1, 0, 0], ...stages]) {
    for (let second = 0; second < seconds; second++) {
      east += speed;
      altitude += climb;
      fixes.push({
        latitude: (noise * random()) / METRES_PER_DEGREE,
        longitude: (east + noise * random()) / METRES_PER_DEGREE,
        altitude: altitude + noise * random(),
        time: fixes.length * 1000,
      });
    }
  }
  return fixes;
}

const DAY_OUT = [
  [3000, 1, 0.125],
  [1800, 0, 0],
  [1500, 1.5, -0.125],
];

test("distance matches the geodesic for steps of any length, anywhere", () => {
  const degrees = (max) => fc.integer({ min: -max * 1e4, max: max * 1e4 }).map((value) => value / 1e4);
  fc.assert(
    fc.property(
      degrees(90),
      degrees(180),
      degrees(180),
      fc.integer({ min: 0, max: 70 }),
      (latitude, longitude, azimuth, size) => {
        const metres = 10 ** (size / 10);
        const { lat2, lon2 } = WGS84.Direct(latitude, longitude, azimuth, metres);
        const { distance } = measureTrack([
          [
            { latitude, longitude },
            { latitude: lat2, longitude: lon2 },
          ],
        ]);
        expect(Math.abs(distance / metres - 1)).toBeLessThan(1e-7);
      },
    ),
    { seed: 4, numRuns: 2000 },
  );
});

test("a clean track is measured exactly", () => {
  expect(measureTrack([hike(DAY_OUT)])).toMatchObject({
    points: 6301,
    distance: expect.closeTo(5250, 2),
    durationMs: 6_300_000,
    movingTimeMs: 4_500_000,
    maxSpeed: expect.closeTo(1.5, 4),
    ascent: expect.closeTo(375, 4),
    descent: expect.closeTo(187.5, 4),
    minAltitude: 1000,
    maxAltitude: 1375,
  });
});

test("three metres of noise add neither ascent nor moving time", () => {
  const { ascent, descent, movingTimeMs } = measureTrack([hike(DAY_OUT, 3)]);
  expect(Math.abs(ascent - 375)).toBeLessThan(10);
  expect(Math.abs(descent - 187.5)).toBeLessThan(10);
  expect(Math.abs(movingTimeMs - 4_500_000)).toBeLessThan(90_000);
});

test("an hour at rest gives nothing", () => {
  const { ascent, movingTimeMs } = measureTrack([hike([[3600, 0, 0]], 2)]);
  expect([ascent, movingTimeMs]).toEqual([0, 0]);
});

test("a slow, steep climb is movement", () => {
  expect(measureTrack([hike([[1000, 0.25, 0.1]])]).movingTimeMs).toBe(1_000_000);
});

test("a planned route counts each hill in full, and has no times", () => {
  const points = [100, 103, 101, 150, 120, 122, 90].map((altitude, index) => ({
    latitude: index / 1000,
    longitude: 0,
    altitude,
  }));
  const statistics = measureTrack([points]);
  expect(statistics).toMatchObject({ ascent: 50, descent: 60 });
  expect(statistics).not.toHaveProperty("movingTimeMs");
  expect(measureTrack([points], { climbThreshold: 0 })).toMatchObject({ ascent: 54, descent: 64 });
});

test("the gap between segments adds no distance, ascent or moving time", () => {
  const up = hike([[100, 1, 0.25]]);
  const elsewhere = up.map((fix) => ({
    ...fix,
    latitude: 1e-4,
    altitude: fix.altitude + 500,
    time: fix.time + 1e6,
  }));
  expect(measureTrack({ segments: [up, elsewhere] })).toMatchObject({
    distance: expect.closeTo(200, 3),
    ascent: expect.closeTo(50, 6),
    movingTimeMs: 200_000,
    durationMs: 1_100_000,
  });
});

test("repeated and backward times give finite figures", () => {
  const fixes = hike([[60, 1, 0]]).map((fix, index) => ({
    ...fix,
    time: index === 30 ? -5e6 : 2000 * (index >> 1),
  }));
  const { movingTimeMs, maxSpeed } = measureTrack([fixes]);
  expect(movingTimeMs).toBeLessThanOrEqual(60_000);
  expect(maxSpeed).toBeCloseTo(1, 0);
});

test("the box stays narrow across the antimeridian", () => {
  const { bbox } = measureTrack([
    [
      { latitude: 1, longitude: 179.5 },
      { latitude: 2, longitude: -179.5 },
    ],
  ]);
  expect(bbox).toEqual([179.5, 1, -179.5, 2]);
});

test("reading a meter midway does not change its result", () => {
  const fixes = hike(DAY_OUT, 1).slice(0, 500);
  const meter = createTrackMeter();
  for (const fix of fixes) expect(meter.add(fix)).toBe(meter.statistics().distance);
  expect(meter.statistics()).toEqual(measureTrack([fixes]));
});

test("an empty track is zero, and a flat list is refused", () => {
  expect(measureTrack([])).toEqual({ points: 0, distance: 0 });
  expect(() => measureTrack([{ latitude: 1, longitude: 2 }])).toThrow(coded("invalid-argument", /\[fixes\]/));
});
