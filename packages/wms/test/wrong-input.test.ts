import fc from "fast-check";
import { expect, test } from "vitest";
import {
  axisOrder,
  covers,
  createWmsClient,
  findLayer,
  getMapUrl,
  nearestValue,
  parseCapabilities,
  parseExceptions,
  parseFeatureInfo,
  parseTimeExtent,
  parseWmsUrl,
  splitView,
  WmsError,
} from "../src/index.js";
import { document, REPORT } from "./documents.js";
import { connect, REQUEST } from "./fake-server.js";

const refusal = (field, message = /./) =>
  expect.objectContaining({ code: "invalid-argument", field, message: expect.stringMatching(message) });

test.each([
  ["layer", () => covers(findLayer(parseCapabilities(document()), "missing"), [0, 0])],
  ["capabilities", () => findLayer(Promise.resolve(), "a")],
  ["capabilities", () => createWmsClient("https://example.org/wms", { capabilities: "<x/>" })],
  ["crs", () => axisOrder(4326)],
  ["crs", () => axisOrder("4326")],
  ["input", () => parseCapabilities(new Response(document()))],
  ["limits.maxBytes", () => parseCapabilities(document(), { limits: { maxBytes: "10 MB" } })],
  ["limits.maxPixels", () => connect({ limits: { maxPixels: Number.NaN } })],
  ["timeout", () => connect({ timeout: 5000 })],
  ["maxSize", () => connect({ limits: { maxSize: 5 } })],
  ["centralMeridian", () => splitView(REQUEST, { centralMeridian: Number.NaN })],
  ["dimension", () => nearestValue(undefined, 1)],
])("a wrong %s is refused by name", (field, call) => {
  expect(call).toThrow(refusal(field));
});

test.each([
  [{ bgcolor: "#ffffff" }, /backgroundColor/],
  [{ TRANSPARENT: true }, /Is transparent meant/],
  [{ style: "dark" }, /styles/],
  [{ crs: undefined, srs: "EPSG:4326" }, /Is crs meant/],
  [{ CQL_FILTER: "a > 1" }, /in params/],
  [{ cql_filter: "a > 1" }, /in params/],
])("%j would not reach the server, and is refused", (option, message) => {
  const field = Object.keys(option).at(-1);
  expect(() => getMapUrl("/wms", { ...REQUEST, ...option })).toThrow(refusal(field, message));
});

test("an app's own fields may be spread into a request", () => {
  expect(getMapUrl("/wms", { ...REQUEST, title: "A", opacity: 1, layer: {} })).toBe(
    getMapUrl("/wms", REQUEST),
  );
});

test("a refused { href } is shown as its text", () => {
  expect(() => connect({ url: { href: "ftp://example.org/wms" } })).toThrow(
    refusal("url", /ftp:\/\/example/),
  );
});

test.each([
  "user:secret",
  { token: undefined },
  { username: "user", pasword: "secret" },
  { headers: { "X-Key": undefined } },
  { apiKey: "secret" },
  { username: "user", token: "secret" },
  { token: undefined, headers: { "X-Key": "secret" } },
])("auth %j is refused without showing a secret", (auth) => {
  expect(() => connect({ auth })).toThrow(refusal("auth", /^(?!.*secret)/));
});

test.each(["getMap", "getImage", "getFeatureInfo", "getLegend", "getTile"])(
  "%s needs a request",
  async (method) => {
    await expect(connect().client[method]()).rejects.toMatchObject({ code: "invalid-argument" });
  },
);

test("limits count the nesting and values of JSON, but not what its strings hold", () => {
  const read = (value, limits) =>
    parseFeatureInfo(JSON.stringify({ type: "Feature", properties: { value } }), { limits });
  const brackets = '\\"[{,'.repeat(50);
  expect(read(brackets, { maxDepth: 2, maxElements: 3 }).features[0].properties.value).toBe(brackets);
  expect(() => read([], { maxDepth: 2 })).toThrow(/2 levels \(limits.maxDepth\)/);
  expect(() => read([1, 2], { maxElements: 4 })).toThrow(/4 values \(limits.maxElements\)/);
});

test("lifted limits read every line of text", () => {
  const text = "GetFeatureInfo results:\nLayer 'a'\nFeature 1:\nname = 'x'";
  expect(parseFeatureInfo(text, { limits: { maxElements: Infinity } }).features).toHaveLength(1);
  expect(() => parseFeatureInfo(text, { limits: { maxElements: 3 } })).toThrow(/3 lines/);
});

test.each([
  [parseExceptions, REPORT],
  [
    parseFeatureInfo,
    '{"type":"FeatureCollection","features":[{"id":"a.1","properties":{"b":[1]},"geometry":null}]}',
  ],
  [parseFeatureInfo, "<msGMLOutput><a_layer><a_feature><name>x</name></a_feature></a_layer></msGMLOutput>"],
  [parseFeatureInfo, "GetFeatureInfo results:\nLayer 'a'\n  Feature 1:\n    name = 'x'\n"],
  [parseWmsUrl, "https://example.org/wms?REQUEST=GetMap&CRS=EPSG:4326&BBOX=1,2,3,4&WIDTH=5&DIM_A=%C3%A4"],
  [(text) => parseTimeExtent(text).nearestText(0), "2024-01-31/2025-01-01T00:00:00Z/P1M2DT3H,2026"],
  [(extent) => nearestValue({ name: "elevation", extent }, 7), "0/1000/250,1500,2e3"],
])("parser %#, given a damaged sample, gives a result or a WmsError", (parse, sample) => {
  const edit = fc.tuple(
    fc.nat(sample.length),
    fc.nat(6),
    fc.string({ unit: fc.constantFrom(...sample), maxLength: 6 }),
  );
  fc.assert(
    fc.property(fc.array(edit, { maxLength: 4 }), (edits) => {
      const text = edits.reduce(
        (all, [at, cut, put]) => all.slice(0, at) + put + all.slice(at + cut),
        sample,
      );
      try {
        parse(text);
      } catch (error) {
        expect(error).toBeInstanceOf(WmsError);
      }
    }),
    { seed: 10, numRuns: 1000 },
  );
});
