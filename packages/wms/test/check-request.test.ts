import { expect, test } from "vitest";
import { checkRequest, parseCapabilities } from "../src/index.js";
import { document } from "./documents.js";

const capabilities = parseCapabilities(
  document(
    `<Layer><CRS>EPSG:4326</CRS><CRS>EPSG:900913</CRS><CRS>EPSG:2056</CRS><LatLonBoundingBox minx="5" miny="45" maxx="15" maxy="55"/>
      <Layer queryable="1"><Name>osm:roads</Name><Title>Straßen</Title><Style><Name>night</Name></Style></Layer>
      <Layer><Name>houses</Name><MaxScaleDenominator>50000</MaxScaleDenominator></Layer>
      <Layer fixedWidth="512"><Name>scan</Name></Layer>
      <Layer><Name>rain</Name><Dimension name="time" units="ISO8601">2024-01-01/2024-12-01/P1M</Dimension>
        <Dimension name="level" default="10.0">10.0,850.0</Dimension><Dimension name="kind" default="mean">mean,maximum</Dimension></Layer>
    </Layer>`,
    { service: "<MaxWidth>4096</MaxWidth><LayerLimit>2</LayerLimit>" },
  ),
);
const REQUEST = { layers: ["osm:roads"], crs: "epsg:4326", bbox: [5, 45, 15, 55], width: 100, height: 100 };
const RAIN = { layers: ["rain"], time: new Date("2024-03-01") };

test.each([{}, { pixel: [1, 1] }, RAIN, { ...RAIN, time: "2024-01/2024-06", dimensions: { LEVEL: 850 } }])(
  "%j is sound",
  (changes) => {
    expect(checkRequest(capabilities, { ...REQUEST, ...changes })).toEqual([]);
  },
);

test.each([
  [{ layers: ["Roads"] }, "unknown-layer", ["osm:roads"]],
  [{ layers: ["raods"] }, "unknown-layer", ["osm:roads"]],
  [{ layers: ["strassen"] }, "unknown-layer", ["osm:roads"]],
  [{ layers: ["glaciers"] }, "unknown-layer", []],
  [{ styles: ["Night"] }, "unknown-style", ["night"]],
  [{ crs: "CRS:84" }, "unsupported-crs", ["EPSG:4326"]],
  [{ crs: "EPSG:3857", bbox: [1e6, 6e6, 2e6, 7e6] }, "unsupported-crs", ["EPSG:900913"]],
  [{ crs: "EPSG:2065" }, "unsupported-crs", ["EPSG:2056", "EPSG:900913", "EPSG:4326"]],
  [{ format: "image/jpg" }, "unsupported-format", ["image/jpeg", "image/png"]],
  [{ width: 4097 }, "too-large", []],
  [{ layers: Array(3).fill("osm:roads") }, "too-many-layers", []],
  [{ layers: ["scan"] }, "fixed-size", []],
  [{ layers: ["rain"] }, "missing-dimension", []],
  [{ ...RAIN, time: "2024-03-20" }, "invalid-dimension-value", ["2024-04-01"]],
  [{ ...RAIN, dimensions: { level: 800 } }, "invalid-dimension-value", ["850.0"]],
  [{ ...RAIN, dimensions: { kind: "max" } }, "invalid-dimension-value", ["maximum"]],
  [{ ...RAIN, dimensions: { levle: 10 } }, "unknown-dimension", ["level"]],
  [{ ...RAIN, pixel: [1, 1] }, "not-queryable", []],
  [{ pixel: [1, 1], infoFormat: "application/json" }, "unsupported-format", ["text/html", "text/plain"]],
  [{ layers: ["houses"] }, "out-of-scale", []],
  [{ crs: "EPSG:900913", bbox: [0, 0, 1e5, 1e5] }, "outside-extent", []],
])("%j is %s", (changes, code, suggestions) => {
  expect(checkRequest(capabilities, { ...REQUEST, ...changes })).toMatchObject([{ code, suggestions }]);
});

test("a box given north first is recognised", () => {
  expect(checkRequest(capabilities, { ...REQUEST, bbox: [45, 5, 55, 15] })).toMatchObject([
    { severity: "warning", field: "bbox", message: expect.stringContaining("axes swapped") },
  ]);
});
