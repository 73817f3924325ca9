import { expect, it } from "vitest";
import { distanceBetween } from "../src/index.js";
import { failure, HUT, north, phone, START, seededRandom, settle } from "./rig.js";

const coarse = (seed, more = {}) =>
  phone({ permission: "coarse", coarsening: { random: seededRandom(seed), ...more } });

function blurred(seed, position, more) {
  const { gps, listen } = coarse(seed, more);
  const { fixes } = listen();
  gps.report(position);
  return fixes[0];
}

it("leaves only a point of the grid, whichever way it is asked for", async () => {
  const { manager, gps, listen } = coarse(1);
  const seen = [
    {},
    { provider: "gps" },
    { provider: "passive" },
    { provider: "fused", priority: "high-accuracy" },
  ].map(listen);
  const current = manager.getCurrent();
  gps.report({ ...HUT, altitude: 2100, speed: 1, bearing: 5, accuracy: 3, hdop: 1, note: "at the hut" });
  const fix = await current;
  expect(fix).toStrictEqual({
    latitude: fix.latitude,
    longitude: fix.longitude,
    time: START,
    accuracy: 2000,
    provider: "gps",
  });
  const step = 2000 / 111_000;
  for (const cells of [
    fix.latitude / step,
    (fix.longitude * Math.cos((fix.latitude * Math.PI) / 180)) / step,
  ]) {
    expect(cells).toBeCloseTo(Math.round(cells), 6);
  }
  manager.setEnabled("network", false);
  gps.fail();
  const others = [
    ...seen.map(({ fixes }) => fixes[0]),
    manager.getLastKnown().fix,
    seen[0].changes.at(-1).lastKnown.fix,
  ];
  expect(others).toEqual(Array(6).fill(fix));
});

it("gives a new position every ten minutes at most, even to a new subscription", () => {
  const { gps, clock, listen } = coarse(2);
  const first = listen({ provider: "gps" });
  gps.report();
  clock.advance(599_999);
  const second = listen({ provider: "gps" });
  gps.report(north(50_000));
  expect([first.fixes.length, second.fixes]).toEqual([1, first.fixes]);
  clock.advance(1);
  gps.report(north(50_000));
  expect(distanceBetween(first.fixes[1], north(50_000))).toBeLessThan(4000);
});

it("keeps its offset, so that averaging gains nothing, and lets it drift over months", () => {
  const { gps, clock, listen } = coarse(3, { intervalMs: 0 });
  const { fixes } = listen({ provider: "gps" });
  const cells = () => new Set(fixes.map(({ latitude, longitude }) => `${latitude} ${longitude}`)).size;
  for (let count = 0; count < 500; count++) gps.report();
  expect([fixes.length, cells()]).toEqual([500, 1]);
  for (let hour = 0; hour < 5000; hour++) {
    clock.advance(3_600_000);
    gps.report();
  }
  expect(cells()).toBeGreaterThan(1);
});

it("draws the offset with a deviation of a quarter of the grid", () => {
  // From the middle of a cell, the edges are two deviations away: 4.6% of offsets cross one.
  const moved = Array.from({ length: 2000 }, (_, seed) =>
    blurred(seed, { latitude: 0, longitude: 0 }),
  ).filter(({ latitude }) => latitude !== 0);
  expect(moved.length).toBeGreaterThan(60);
  expect(moved.length).toBeLessThan(125);
});

it.each([
  [90, 0],
  [-90, 77],
  [0, 180],
  [65, -179.999],
  [89.99, 179],
])("stays on the globe and nearby at %d, %d", (latitude, longitude) => {
  for (let seed = 0; seed < 30; seed++) {
    expect(
      distanceBetween(blurred(seed, { latitude, longitude }, { grid: 200 }), { latitude, longitude }),
    ).toBeLessThan(600);
  }
});

it("refuses a grid under 200 m, and alerts without fine permission", () => {
  expect(() => coarse(1, { grid: 199 })).toThrow(failure("invalid-argument", "grid"));
  expect(() => coarse(1).manager.monitorProximity()).toThrow(failure("permission-denied", "fine"));
});

it("with none, stops sources, lists nothing and refuses requests until it is given again", async () => {
  const { manager, gps, listen } = phone();
  const { fixes, changes } = listen();
  await settle();
  gps.report();
  manager.setPermission("none");
  expect([gps.running, manager.listProviders()]).toEqual([false, []]);
  expect(changes.at(-1)).toMatchObject({ provider: null, cause: "permission" });
  expect(changes.at(-1).lastKnown).toBeUndefined();
  expect(() => manager.subscribe()).toThrow(failure("permission-denied"));
  expect(() => manager.getLastKnown()).toThrow(failure("permission-denied"));
  await expect(manager.getCurrent()).rejects.toEqual(failure("permission-denied"));
  manager.setPermission("coarse");
  gps.report();
  expect(fixes.map(({ accuracy }) => accuracy)).toEqual([undefined, 2000]);
});
