import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { centeredView, getTileUrl, scaleDenominator, splitView, tileView } from "../src/index.js";

const EDGE = 20037508.342789244;
const closeTo = (numbers) => numbers.map((number) => expect.closeTo(number, 4));
const wgs84 = (bbox, width, height) => ({ crs: "EPSG:4326", bbox, width, height });

describe("tiles", () => {
  test("1/0/0 is the north-western quarter, exactly", () => {
    expect(getTileUrl("/wms", { z: 1, x: 0, y: 0 }, { layers: "a" })).toContain(
      `CRS=EPSG:3857&BBOX=-${EDGE},0,0,${EDGE}&WIDTH=256&`,
    );
  });

  test("columns wrap, and rows do not", () => {
    expect(tileView({ z: 2, x: -1, y: 1 })).toEqual(tileView({ z: 2, x: 3, y: 1 }));
    expect(() => tileView({ z: 2, x: 0, y: 4 })).toThrow(/y is 4, but must be a whole number from 0 to 3/);
  });

  test("a gutter and a pixel ratio keep the scale", () => {
    expect(
      tileView({ z: 0, x: 1, y: 0 }, { crs: "CRS:84", tileSize: 180, gutter: 10, pixelRatio: 2 }),
    ).toEqual({
      crs: "CRS:84",
      bbox: closeTo([-10, -100, 190, 100]),
      width: 400,
      height: 400,
      gutter: 20,
    });
  });

  test.each([
    ["mapserver", {}, "MAP_RESOLUTION=144"],
    ["qgis", {}, "DPI=181"],
    ["geoserver", { format_options: "antialias:text" }, "format_options=dpi:181%3Bantialias:text"],
  ])("%s is told the pixel density", (serverType, params, expected) => {
    expect(
      getTileUrl("/wms", { z: 0, x: 0, y: 0 }, { layers: "a", pixelRatio: 2, serverType, params }),
    ).toContain(expected);
  });
});

test("a centred view matches the tile at its centre", () => {
  const view = centeredView([90, 66.51326044311186], { zoom: 1, width: 256, height: 256, pixelRatio: 2 });
  expect(view).toEqual({ crs: "EPSG:3857", bbox: closeTo([0, 0, EDGE, EDGE]), width: 512, height: 512 });
  expect(() => centeredView([47, 122], { zoom: 1, width: 1, height: 1 })).toThrow(/longitude, latitude/);
});

test("the scale follows the CRS's unit", () => {
  const scale = (crs) => scaleDenominator({ crs, bbox: [0, 0, 28, 28], width: 100, height: 100 });
  expect(["EPSG:3035", "EPSG:2263", "EPSG:4258"].map(scale)).toEqual(closeTo([1000, 304.8, 111319490.7933]));
});

describe("splitView", () => {
  test.each([-170, 190])("cuts at the antimeridian when east is %d", (east) => {
    expect(splitView(wgs84([170, -20, east, -10], 200, 100))).toEqual([
      { ...wgs84([170, -20, 180, -10], 100, 100), left: 0, top: 0 },
      { ...wgs84([-180, -20, -170, -10], 100, 100), left: 100, top: 0 },
    ]);
  });

  test("leaves the whole world whole, and drops what lies beyond the poles", () => {
    expect(splitView(wgs84([-180, -100, 180, 100], 360, 200))).toEqual([
      { ...wgs84([-180, -90, 180, 90], 360, 180), left: 0, top: 10 },
    ]);
  });

  test("keeps 4097 × 3200 within a limit of 4096", () => {
    const parts = splitView(wgs84([0, 0, 40.97, 32], 4097, 3200), { maxWidth: 4096, maxHeight: 4096 });
    expect(parts.map(({ left, width, height }) => [left, width, height])).toEqual([
      [0, 2048, 3200],
      [2048, 2049, 3200],
    ]);
    expect(parts[0].bbox[2]).toBe(parts[1].bbox[0]);
  });

  test("refuses east below west in a CRS that does not wrap, and absurd views", () => {
    expect(() => splitView({ ...wgs84([2, 0, 1, 1], 9, 9), crs: "EPSG:3035" })).toThrow(/west below east/);
    expect(() => splitView(wgs84([0, 0, 1e15, 1], 9, 9))).toThrow(/over 4096 requests/);
    expect(() => splitView(wgs84([0, 0, 1, 1], 1e12, 1), { maxWidth: 1 })).toThrow(/over 4096 requests/);
  });

  test("the parts tile the view, are valid, and lie within half a pixel of their place", () => {
    const size = fc.integer({ min: 8, max: 900 });
    fc.assert(
      fc.property(
        fc.integer({ min: -7000, max: 7000 }),
        fc.integer({ min: 1, max: 9000 }),
        size,
        size,
        (tenths, span, width, maxWidth) => {
          const [west, pixel] = [tenths / 10, span / 10 / width];
          let next = 0;
          for (const part of splitView(wgs84([west, 0, west + span / 10, 1], width, 1), { maxWidth })) {
            expect(part.left).toBe(next);
            expect(part.width).toBeLessThanOrEqual(maxWidth);
            expect(part.bbox[0] >= -180 && part.bbox[0] < part.bbox[2] && part.bbox[2] <= 180).toBe(true);
            const drift = (west + part.left * pixel - part.bbox[0]) / 360;
            expect(Math.abs(drift - Math.round(drift)) * 360).toBeLessThanOrEqual(pixel / 2 + 1e-9);
            next += part.width;
          }
          expect(next).toBe(width);
        },
      ),
      { seed: 8, numRuns: 300 },
    );
  });
});
