import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import fc from "fast-check";
import { feature } from "topojson-client";
import { expect, test } from "vitest";
import { flattenPolygon } from "../../page/src/base/unwrap.js";
import { gradientAt, indexAt, multiples, roundStep } from "../../page/src/tracks/profile-math.js";

test("no country has an edge that crosses the map, other than along Antarctica's foot", () => {
  const atlas = JSON.parse(
    readFileSync(createRequire(import.meta.url).resolve("world-atlas/countries-50m.json"), "utf8"),
  );
  const polygons = feature(atlas, atlas.objects.countries).features.flatMap(({ geometry }) =>
    geometry.type === "Polygon" ? [geometry.coordinates] : geometry.coordinates,
  );
  const longEdges = (rings) =>
    rings.flatMap((ring) => ring.filter(([x], index) => index > 0 && Math.abs(x - ring[index - 1][0]) > 180));
  expect(longEdges(polygons.flat()).length).toBeGreaterThan(4);
  const left = longEdges(polygons.flatMap(flattenPolygon).flat());
  expect(new Set(left.map(([, latitude]) => latitude))).toEqual(new Set([-85.06]));
});

test("an axis has round marks, within its range and no more than there is room for", () => {
  const range = fc.record({
    from: fc.integer({ min: -500, max: 9000 }),
    span: fc.double({ min: 0.01, max: 1e5, noNaN: true }),
  });
  fc.assert(
    fc.property(range, fc.integer({ min: 3, max: 20 }), ({ from, span }, room) => {
      const step = roundStep(span, room);
      const marks = multiples(step, from, from + span);
      expect(step.toExponential(6)).toMatch(/^[125]\.0+e/);
      expect(marks.length).toBeGreaterThan(0);
      expect(marks.length).toBeLessThanOrEqual(room + 1);
      expect(marks.filter((mark) => mark < from - step / 1e6 || mark > from + span + step / 1e6)).toEqual([]);
    }),
    { seed: 9 },
  );
  expect(multiples(0.1, 0, 0.3)).toEqual([0, 0.1, 0.2, 0.3]);
});

test("the profile finds the closest point, and a gradient that one bad altitude does not spoil", () => {
  const profile = Array.from({ length: 21 }, (_, step) => ({
    distance: 10 * step,
    altitude: step === 11 ? 30 : step,
  }));
  expect([-5, 14, 16, 999].map((distance) => indexAt(profile, distance))).toEqual([0, 1, 2, 20]);
  expect([0, 10, 20].map((index) => gradientAt(profile, index))).toEqual([0.1, 0.1, 0.1]);
  expect(gradientAt(profile.slice(0, 3), 1)).toBeUndefined();
});
