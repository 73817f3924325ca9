import fc from "fast-check";
import { expect, test } from "vitest";
import { thinTrack } from "../src/index.js";
import { coded } from "./support.js";

const line = (...pairs) => pairs.map(([longitude, latitude]) => ({ latitude, longitude }));
const round = (value) => Math.round(value * 1e6) / 1e6 + 0;
const thin = (segments, bbox, options?) =>
  thinTrack(segments, { bbox, width: 1000, projection: "equirectangular", ...options }).map((points) =>
    points.map(({ longitude, latitude }) => [round(longitude), round(latitude)]),
  );
const VIEW = [0, 0, 10, 10];

test("a line runs to the edges, even with no point inside", () => {
  expect(thin([line([-10, 5], [20, 5])], VIEW)).toEqual([
    [
      [0, 5],
      [10, 5],
    ],
  ]);
  expect(thin([line([-10, 5], [5, 25])], VIEW)).toEqual([]);
});

test("a line that leaves and returns is not joined", () => {
  expect(thin([line([2, 5], [2, 15], [8, 15], [8, 5])], VIEW)).toEqual([
    [
      [2, 5],
      [2, 10],
    ],
    [
      [8, 10],
      [8, 5],
    ],
  ]);
});

test("an edge point lies on the line as Web Mercator draws it, with its time and altitude", () => {
  const fixes = [
    { latitude: 0, longitude: 0, time: 0, altitude: 100 },
    { latitude: 60, longitude: 20, time: 1000, altitude: 200 },
  ];
  const [[start, edge]] = thinTrack([fixes], { bbox: [-10, -10, 10, 70], width: 500 });
  expect(start).toBe(fixes[0]);
  expect(edge).toEqual({ latitude: expect.closeTo(35.26439, 5), longitude: 10, time: 500, altitude: 150 });
});

test("segments and gaps are never joined, and a lone fix is kept", () => {
  const fixes = line([1, 1], [2, 2], [8, 8]).map((fix, index) => ({ ...fix, time: [0, 10, 999][index] }));
  const apart = [
    [
      [1, 1],
      [2, 2],
    ],
    [[8, 8]],
  ];
  expect(thin([fixes.slice(0, 2), [], fixes.slice(2)], VIEW)).toEqual(apart);
  expect(thin([fixes], VIEW, { maxGapMs: 100 })).toEqual(apart);
  expect(thin([fixes], VIEW, { maxGapDistance: 200_000 })).toEqual(apart);
});

test.each([
  [
    [-180, -90, 180, 90],
    [
      [
        [175, 0],
        [180, 5],
      ],
      [
        [-180, 5],
        [-175, 10],
      ],
    ],
  ],
  [
    [-400, -90, 400, 90],
    [
      [
        [175, 0],
        [180, 5],
      ],
      [
        [-180, 5],
        [-175, 10],
      ],
    ],
  ],
  [
    [170, -20, -170, 20],
    [
      [
        [175, 0],
        [180, 5],
      ],
      [
        [-180, 5],
        [-175, 10],
      ],
    ],
  ],
  [
    [170, -20, 190, 20],
    [
      [
        [175, 0],
        [185, 10],
      ],
    ],
  ],
  [
    [-190, -20, -178, 20],
    [
      [
        [-185, 0],
        [-178, 7],
      ],
    ],
  ],
  [[-20, -20, 20, 20], []],
])("crosses the antimeridian in the view %j", (bbox, lines) => {
  expect(thin([line([175, 0], [-175, 10])], bbox)).toEqual(lines);
  expect(thin([line([-175, 10], [175, 0])], bbox)).toEqual(
    lines.map((points) => points.toReversed()).reverse(),
  );
});

test("a fix exactly on the antimeridian draws no line across the map", () => {
  for (const longitude of [180, -180]) {
    expect(thin([line([179, 0], [longitude, 1], [-179, 0])], [-180, -90, 180, 90])).toEqual([
      [
        [179, 0],
        [180, 1],
      ],
      [
        [-180, 1],
        [-179, 0],
      ],
    ]);
  }
});

test("an out-and-back keeps its turning point", () => {
  expect(thin([line([1, 5], [5, 5], [9, 5], [5, 5], [2, 5])], VIEW)).toEqual([
    [
      [1, 5],
      [9, 5],
      [2, 5],
    ],
  ]);
});

test("a dense track shrinks to what the pixels can show", () => {
  const circle = Array.from({ length: 100_000 }, (_, step) => ({
    latitude: 5 + 4 * Math.sin(step / 16_000),
    longitude: 5 + 4 * Math.cos(step / 16_000),
  }));
  expect(thin([circle], VIEW)[0].length).toBeLessThan(150);
});

function distanceToStep([x, y], [ax, ay], [bx, by]) {
  const along = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2) || 0;
  const fraction = Math.max(0, Math.min(1, along));
  return Math.hypot(x - ax - fraction * (bx - ax), y - ay - fraction * (by - ay));
}

test("every fix in view is within the tolerance of a line, and every line is in view", () => {
  const step = fc.integer({ min: -12, max: 12 }).map((value) => value / 4);
  fc.assert(
    fc.property(fc.array(fc.tuple(step, step), { minLength: 1, maxLength: 25, size: "max" }), (steps) => {
      const path = [[5, 5]];
      for (const [east, north] of steps) path.push([path.at(-1)[0] + east, path.at(-1)[1] + north]);
      const lines = thin([line(...path)], VIEW, { width: 20 });
      const drawn = lines.flatMap((points) => points.slice(1).map((point, index) => [points[index], point]));
      const isInView = (point) => point.every((value) => value >= 0 && value <= 10);
      expect(lines.flat().every(isInView)).toBe(true);
      for (const point of path.filter((pair) => pair.every((value) => value > 0 && value < 10))) {
        expect(Math.min(...drawn.map(([from, to]) => distanceToStep(point, from, to)))).toBeLessThanOrEqual(
          0.50001,
        );
      }
    }),
    { seed: 5, numRuns: 500 },
  );
});

test("a bad view is refused by name", () => {
  expect(() => thin([], [0, 10, 10, 0])).toThrow(coded("invalid-argument", /bbox/));
  expect(() => thin([], VIEW, { width: 0 })).toThrow(coded("invalid-argument", /width/));
});

test("a box in longitudes that run to 360 may cross their start", () => {
  expect(thin([line([-20, 5], [20, 5])], [350, 0, 10, 10])).toEqual([
    [
      [-10, 5],
      [10, 5],
    ],
  ]);
});
