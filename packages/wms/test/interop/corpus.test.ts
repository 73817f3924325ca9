import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { sharedJson, sharedPath } from "../../../../test/support/shared-data.js";
import {
  findLayer,
  nearestValue,
  parseCapabilities,
  parseExceptions,
  parseFeatureInfo,
  parseTimeExtent,
} from "../../src/index.js";

const read = (folder, file) => readFileSync(sharedPath("wms", folder, file));
const list = (folder) => readdirSync(sharedPath("wms", folder)).sort();
const capabilities = (file) => parseCapabilities(read("capabilities", file));

describe("capabilities", () => {
  const expected = sharedJson("wms", "expected.json");

  test.each(list("capabilities"))("%s", (file) => {
    const parsed = capabilities(file);
    expect(parsed.version).toBe(expected[file].version);
    expect(parsed.layers).toHaveLength(expected[file].namedLayers);
    const sample = expected[file].sample.map(({ name }) => {
      const { title, crs, wgs84Bbox } = findLayer(parsed, name);
      return { name, title, crsCount: crs.length, wgs84Bbox };
    });
    expect(sample).toEqual(expected[file].sample);
    expect(parsed.operations.getMap.url).toMatch(/^https?:/);
    expect(parseExceptions(read("capabilities", file))).toBeUndefined();
  });

  test("every time dimension reads, and holds its own ends", () => {
    const dimensions = list("capabilities")
      .flatMap((file) => capabilities(file).layers)
      .flatMap((layer) => layer.dimensions)
      .filter(({ units }) => units === "ISO8601");
    expect(dimensions.length).toBeGreaterThan(200);
    for (const dimension of dimensions) {
      const extent = parseTimeExtent(dimension.extent);
      expect(dimension.extent).toContain(nearestValue(dimension, "1000-01-01"));
      expect(extent.includes(nearestValue(dimension, "2999-01-01"))).toBe(true);
    }
  });

  test.each([
    ["mapserver-brgm-111.xml", "mapserver-brgm-130.xml"],
    ["nasa-gibs-111.xml", "nasa-gibs-130.xml"],
    ["mapserver-mesonet-111.xml", "mapserver-mesonet-130.xml"],
  ])("%s agrees with its 1.3.0 twin on boxes and times", (older, newer) => {
    const summary = (file) =>
      capabilities(file).layers.map(({ name, boundingBoxes, dimensions }) => ({
        name,
        box: boundingBoxes.find(({ crs }) => crs === "EPSG:4326")?.bbox,
        dimensions: dimensions.map((dimension) => [
          dimension.name,
          dimension.units,
          dimension.extent.slice(0, 10),
        ]),
      }));
    expect(summary(older)).toEqual(summary(newer));
  });

  test("a ScaleHint gives the scale that 1.3.0 states", () => {
    const scales = (file) => capabilities(file).layers.map((layer) => layer.maxScaleDenominator ?? 1);
    const [older, newer] = [scales("mapserver-brgm-111.xml"), scales("mapserver-brgm-130.xml")];
    expect(Math.max(...newer)).toBeGreaterThan(1000);
    for (const [index, scale] of newer.entries()) expect(older[index] / scale).toBeCloseTo(1, 2);
  });
});

describe("exception reports", () => {
  const expected = {
    "demo-invalid-srs-111.xml": [["InvalidSRS", /SRS must be valid/]],
    "mrmap-130.xml": [[undefined, /VERSION parameter missing$/]],
    "nasa-gibs-130.xml": [["LayerNotDefined", /invalid LAYER\(s\)$/]],
    "ogc-client-111.xml": [[undefined, /^msWMSDispatch/]],
    "ogc-client-130.xml": [[undefined, /unsupported WMS request$/]],
    "ogc-sample-130.xml": [
      [undefined, /^Plain text/],
      ["InvalidUpdateSequence", /^Another/],
      [undefined, /<foo\.c>/],
      [undefined, /^<Module>/],
    ],
  };

  test.each(list("exceptions"))("%s", (file) => {
    expect(parseExceptions(read("exceptions", file))).toEqual(
      expected[file].map(([code, message]) => ({ code, message: expect.stringMatching(message) })),
    );
    expect(() => parseCapabilities(read("exceptions", file))).toThrow(
      expect.objectContaining({ code: "service-exception" }),
    );
  });
});

describe("feature info", () => {
  const expected = {
    "arcgis.xml": ["xml", 1, { properties: { LGA_NAME_2012: "Kyogle (A)" } }],
    "demo.json": [
      "json",
      1,
      { layer: "cities", properties: { name: "Zürich" }, geometry: { type: "Point" } },
    ],
    "demo.txt": ["text", 1, { layer: "cities", properties: { name: "Zürich", country: "CH" } }],
    "geoserver-empty-gml.xml": ["xml", 0],
    "geoserver.txt": [
      "text",
      1,
      { layer: "states", properties: { STATE_NAME: "South Dakota", SAMP_POP: "162746.0" } },
    ],
    "mapserver-gml.xml": ["xml", 3, { layer: "ADCP_2001", properties: { FID: "1071" } }],
    "mapserver-osm-gml.xml": [
      "xml",
      6,
      { layer: "restaurant", properties: { name: "Château d'Ouchy", access: "" } },
    ],
    "qgis.xml": ["xml", 1, { layer: "testlayer èé", id: "2", properties: { utf8nameè: "three èé↓" } }],
  };

  test.each(list("featureinfo"))("%s", (file) => {
    const { format, features } = parseFeatureInfo(read("featureinfo", file));
    const [expectedFormat, count, first] = expected[file];
    expect([format, features.length]).toEqual([expectedFormat, count]);
    expect(features.slice(0, 1)).toMatchObject(first ? [first] : []);
    expect(features.flatMap(({ properties }) => Object.keys(properties)).join()).not.toMatch(
      /the_geom|boundedBy/i,
    );
  });
});
