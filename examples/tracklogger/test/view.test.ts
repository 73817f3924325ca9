import { writeTrack } from "@ediza/track";
import fc from "fast-check";
import Polyline from "ol/format/Polyline.js";
import { expect, it } from "vitest";
import { drawView } from "../src/view/draw.js";
import { decodeShape, encodeShape } from "../src/view/shape.js";
import { toSheets } from "../src/view/sheet.js";
import { walk } from "./support/files.js";
import { start } from "./support/service.js";

const decode = (line) => new Polyline({ factor: 1e6 }).readGeometry(line).getCoordinates();
const project = ([longitude, latitude]) => [
  longitude,
  (Math.asinh(Math.tan((latitude * Math.PI) / 180)) * 180) / Math.PI,
];
const fixes = (coordinates) => coordinates.map(([longitude, latitude]) => ({ longitude, latitude }));
const shapeOf = (coordinates) => decodeShape(encodeShape([fixes(coordinates)]));
const linesOf = (view) => view.tracks.flatMap(({ lines }) => lines.map(decode));

function distanceToLines([x, y], lines) {
  let least = Infinity;
  for (const line of lines) {
    line.forEach(([x1, y1], index) => {
      const [x0, y0] = line[index - 1] ?? line[0];
      const along = ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / ((x1 - x0) ** 2 + (y1 - y0) ** 2 || 1);
      const t = Math.max(0, Math.min(1, along));
      least = Math.min(least, Math.hypot(x - x0 - t * (x1 - x0), y - y0 - t * (y1 - y0)));
    });
  }
  return least;
}

it("passes within a pixel of every point in any view, and draws no point that was not there", () => {
  const turns = fc.array(fc.tuple(fc.integer({ min: -90, max: 90 }), fc.integer({ min: 0, max: 300 })), {
    minLength: 1,
    maxLength: 500,
    size: "max",
  });
  fc.assert(
    fc.property(
      turns,
      fc.integer({ min: -78, max: 78 }),
      fc.integer({ min: -8, max: 8 }),
      fc.nat(),
      (turns, latitude, scale, pick) => {
        let [x, y, heading] = [20e6, latitude * 1e6, 0];
        const points = turns.map(([turn, step]) => {
          heading += turn / 60;
          x += Math.round(step * Math.cos(heading));
          y += Math.round(step * Math.sin(heading));
          return [x / 1e6, y / 1e6];
        });
        const shapes = [];
        for (let from = 0; from < points.length; from += 50)
          shapes.push(shapeOf(points.slice(from, from + 51)));
        const [centreX, centreY] = points[pick % points.length];
        const half = 2 ** scale / 100;
        const lines = linesOf(
          drawView(
            [{ id: 1, sheets: toSheets(shapes) }],
            [centreX - half, centreY - half, centreX + half, centreY + half],
            40,
          ),
        );

        const drawn = lines.map((line) => line.map(project));
        for (const point of points.filter(
          ([x, y]) => Math.abs(x - centreX) <= half && Math.abs(y - centreY) <= half,
        )) {
          expect(distanceToLines(project(point), drawn)).toBeLessThanOrEqual((2 * half) / 40 + 3e-6);
        }
        expect(new Set([...points, ...lines.flat()].map(String)).size).toBe(new Set(points.map(String)).size);
      },
    ),
    { seed: 9, numRuns: 150 },
  );
});

it("stores any line on Earth so that it decodes within the map, from its first point to its last", () => {
  const degrees = (limit) =>
    fc.oneof(
      fc.constantFrom(-limit, 0, limit),
      fc.integer({ min: -limit * 1e6, max: limit * 1e6 }).map((micro) => micro / 1e6),
    );
  const onSphere = ([longitude, latitude]) => [longitude === -180 ? 180 : longitude + 0, latitude + 0];
  fc.assert(
    fc.property(fc.array(fc.tuple(degrees(180), degrees(90)), { minLength: 1, maxLength: 40 }), (points) => {
      const drawn = linesOf(
        drawView([{ id: 1, sheets: toSheets([shapeOf(points)]) }], [-180, -90, 180, 90], 16_384),
      ).flat();
      expect(drawn.filter(([x, y]) => !(Math.abs(x) <= 180 && Math.abs(y) <= 90))).toEqual([]);
      expect(drawn.map(onSphere)).toEqual(expect.arrayContaining([points[0], points.at(-1)].map(onSphere)));
    }),
    { seed: 9, numRuns: 300 },
  );
});

it("draws a step that crosses the view with both ends outside it, and nothing for a track elsewhere", () => {
  const step = [
    [7, 46],
    [9, 46],
  ];
  const tracks = [{ id: 1, sheets: toSheets([shapeOf(step)]) }];
  expect(linesOf(drawView(tracks, [7.99, 45.99, 8.01, 46.01], 500))).toEqual([step]);
  expect(drawView(tracks, [7.99, 47, 8.01, 47.01], 500).tracks).toEqual([]);
});

it("does not join two visits to the view", () => {
  const shapes = [
    shapeOf([
      [0, 0],
      [0, 5],
      [5, 5],
      [5, 0.2],
      [0.2, 0.2],
    ]),
  ];
  expect(linesOf(drawView([{ id: 1, sheets: toSheets(shapes) }], [-1, -1, 1, 1], 500))).toEqual([
    [
      [0, 0],
      [0, 5],
    ],
    [
      [5, 0.2],
      [0.2, 0.2],
    ],
  ]);
});

it.each([
  [[170, -20, -170, -10], 2],
  [[170, -20, 190, -10], 2],
  [[-550, -20, -530, -10], 2],
  [[-900, -90, 900, 90], 2],
  [[181, -20, 190, -10], 1],
  [[-10, -20, 10, -10], 0],
])("cuts a line at the antimeridian, seen in %j", (bbox, count) => {
  const halves = [
    [
      [178, -17],
      [180, -17],
    ],
    [
      [-180, -17],
      [-178, -17],
    ],
  ];
  const view = drawView(
    [
      {
        id: 1,
        sheets: toSheets([
          shapeOf([
            [178, -17],
            [-178, -17],
          ]),
        ]),
      },
    ],
    bbox,
    9000,
  );
  expect(linesOf(view)).toEqual(halves.slice(2 - count));
});

it("keeps a lone position and a pole", () => {
  const shapes = [
    shapeOf([[8, 46]]),
    shapeOf([
      [0, 89],
      [0, 90],
      [90, 89],
    ]),
  ];
  const [lone, polar] = linesOf(drawView([{ id: 1, sheets: toSheets(shapes) }], [-180, -90, 180, 90], 500));
  expect([lone, polar]).toEqual([
    [[8, 46]],
    [
      [0, 89],
      [0, 90],
      [90, 89],
    ],
  ]);
});

it("draws a crowded view coarser, and says when it has left out the oldest", () => {
  const zigzag = (height) =>
    shapeOf(Array.from({ length: 250 }, (_, index) => [index / 250, (index % 2) * height]));
  const view = (count, shape) =>
    drawView(
      Array.from({ length: count }, (_, id) => ({ id, sheets: toSheets([shape]) })),
      [0, -0.5, 1, 0.5],
      1000,
    );
  expect(view(10, zigzag(0.0015))).toMatchObject({ tolerancePixels: 1, complete: true });
  expect(view(1000, zigzag(0.0015))).toMatchObject({
    tolerancePixels: 4,
    complete: true,
    tracks: { length: 1000 },
  });
  expect(view(1000, zigzag(0.2))).toMatchObject({ complete: false, tracks: { length: 800, 0: { id: 0 } } });
});

it("draws the same after positions have trickled in, early and late, as after a restart", async () => {
  const first = await start();
  const path = "/api/view?bbox=7.99,45.99,8.04,46.04&width=900";
  for (const from of [1000, 1700, 0, 2400, 500]) {
    await first.post("/api/positions", { device: "a", positions: walk(700, from) });
    await first.get(path);
  }
  const view = await first.get(path);
  const drawn = linesOf(view).map((line) => line.map(project));
  const misses = walk(3100).map(({ longitude, latitude }) =>
    distanceToLines(project([longitude, latitude]), drawn),
  );
  expect(Math.max(...misses)).toBeLessThan(0.05 / 900);
  await first.close();
  expect(await (await start({ database: first.database })).get(path)).toEqual(view);
});

it("serves a stored track as thinned lines that meet, also after a restart", async () => {
  const first = await start();
  const points = walk(10_000);
  await first.upload(writeTrack({ tracks: [{ segments: [points] }] }, "csv"));
  const path = "/api/view?bbox=7.9,45.9,8.2,46.2&width=600";
  const view = await first.get(path);
  const lines = linesOf(view).sort((a, b) => a[0][0] - b[0][0]);
  expect([...lines.map((line) => line[0][0]), points.at(-1).longitude]).toEqual([
    8,
    ...lines.map((line) => line.at(-1)[0]),
  ]);
  expect(lines.flat().length).toBeLessThan(300);
  await first.close();
  const second = await start({ database: first.database });
  expect(await second.get(path)).toEqual(view);
  for (const query of [
    "bbox=1,2,3&width=9",
    "bbox=1,4,3,2&width=9",
    "bbox=,2,3,4&width=9",
    "bbox=1,2,3,4&width=1e9",
  ]) {
    expect((await second.send("GET", `/api/view?${query}`)).status, query).toBe(400);
  }
});
