import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { courseBetween, destination, distanceBetween, trilaterate } from "../src/index.js";
import { failure, HUT, seededRandom } from "./rig.js";

it("gives Vincenty's line from Flinders Peak to Buninyong", () => {
  const from = { latitude: -(37 + 57 / 60 + 3.7203 / 3600), longitude: 144 + 25 / 60 + 29.5244 / 3600 };
  const to = { latitude: -(37 + 39 / 60 + 10.1561 / 3600), longitude: 143 + 55 / 60 + 35.3839 / 3600 };
  const course = courseBetween(from, to);
  expect(course).toEqual({
    distance: expect.closeTo(54_972.271, 2),
    bearing: expect.closeTo(306.86816, 4),
    finalBearing: expect.closeTo(307.17363, 4),
  });
  expect(distanceBetween(destination(from, course), to)).toBeLessThan(1e-6);
  expect(() => distanceBetween(from, { lat: 1, lng: 2 })).toThrow(
    failure("invalid-coordinate", "The end's latitude"),
  );
});

describe("trilaterate", () => {
  const towers = (truth, layout) =>
    layout.map(([bearing, distance]) => ({ ...destination(truth, { bearing, distance }), distance }));

  it("recovers a position from exact ranges anywhere, inside the towers or far outside", () => {
    const truths = fc.constantFrom(
      HUT,
      { latitude: 89.999, longitude: 10 },
      { latitude: -20, longitude: 179.9999 },
    );
    fc.assert(
      fc.property(
        truths,
        fc.constantFrom(3, 500, 200_000),
        fc.nat(359),
        fc.nat(40),
        fc.integer({ min: 3, max: 7 }),
        (truth, size, bearing, away, count) => {
          const centre = destination(truth, { bearing, distance: (size * away) / 10 });
          const ring = towers(
            centre,
            Array.from({ length: count }, (_, index) => [(index * 360) / count, size]),
          );
          const found = trilaterate(
            ring.map((tower) => ({ ...tower, distance: distanceBetween(truth, tower) })),
          );
          expect(distanceBetween(found, truth)).toBeLessThan(0.001);
        },
      ),
      { seed: 3, numRuns: 150, endOnFailure: true },
    );
  });

  it.each([
    [3, 30],
    [6, 30],
    [3, undefined],
    [6, undefined],
  ])("with %d noisy ranges of accuracy %s, holds the truth about two times in three", (count, accuracy) => {
    const random = seededRandom(count);
    const noise = () => 30 * Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
    let held = 0;
    for (let trial = 0; trial < 300; trial++) {
      const layout = Array.from({ length: count }, (_, index) => [
        ((index + random() / 2) * 360) / count,
        1000 + 2000 * random(),
      ]);
      const found = trilaterate(
        towers(HUT, layout).map((tower) => ({ ...tower, distance: tower.distance + noise(), accuracy })),
      );
      if (distanceBetween(found, HUT) <= found.accuracy) held++;
    }
    expect(held / 300).toBeGreaterThan(0.58);
    expect(held / 300).toBeLessThan(0.8);
  });

  it("trusts each range by its accuracy", () => {
    const ranges = towers(HUT, [
      [0, 900],
      [120, 900],
      [240, 900],
      [60, 900],
    ]).map((tower) => ({ ...tower, accuracy: 1 }));
    ranges[3] = { ...ranges[3], distance: 1400, accuracy: 500 };
    expect(distanceBetween(trilaterate(ranges), HUT)).toBeLessThan(0.01);
  });

  it("refuses towers in a line, in one place or too few", () => {
    const inLine = (truth) =>
      towers(HUT, [
        [0, 0],
        [0, 1000],
        [0, 2500],
      ]).map((tower) => ({ ...tower, distance: distanceBetween(tower, truth), accuracy: 5 }));
    expect(() => trilaterate(inLine(destination(HUT, { bearing: 90, distance: 700 })))).toThrow(
      failure("ambiguous-position", "two places 1400.0 m apart"),
    );
    expect(() => trilaterate(Array(3).fill({ ...HUT, distance: 5 }))).toThrow(
      failure("ambiguous-position", "one place"),
    );
    expect(() => trilaterate(inLine(HUT).slice(1))).toThrow(failure("invalid-argument", "at least 3"));
    expect(() => trilaterate([...inLine(HUT), { ...HUT, distance: 1 }])).toThrow(
      failure("invalid-argument", "all or for none"),
    );
  });
});
