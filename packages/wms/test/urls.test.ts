import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  axisOrder,
  createWmsClient,
  getCapabilitiesUrl,
  getFeatureInfoUrl,
  getLegendGraphicUrl,
  getMapUrl,
  parseWmsUrl,
  WmsError,
} from "../src/index.js";

const BASE = "https://example.org/wms";
const MAP = {
  version: "1.3.0",
  layers: ["a"],
  crs: "EPSG:4326",
  bbox: [5, 45, 15, 55],
  width: 100,
  height: 100,
  format: "image/png",
};

const query = (url) => Object.fromEntries(new URL(url).searchParams);
const map = (changes) => query(getMapUrl(BASE, { ...MAP, ...changes }));

describe("axis order", () => {
  test("EPSG:4326 swaps in 1.3.0 alone, and CRS:84 never", () => {
    expect(getMapUrl(BASE, MAP)).toBe(
      `${BASE}?SERVICE=WMS&VERSION=1.3.0&REQUEST=GetMap&LAYERS=a&STYLES=&CRS=EPSG:4326&BBOX=45,5,55,15&WIDTH=100&HEIGHT=100&FORMAT=image/png`,
    );
    expect(map({ version: "1.1.1" })).toMatchObject({ SRS: "EPSG:4326", BBOX: "5,45,15,55" });
    expect(map({ crs: "CRS:84" })).toMatchObject({ CRS: "CRS:84", BBOX: "5,45,15,55" });
    expect(map({ crs: "CRS:84", version: "1.1.1" })).toMatchObject({ SRS: "EPSG:4326", BBOX: "5,45,15,55" });
  });

  test("the projected EPSG:2180 swaps, and EPSG:3857 does not", () => {
    const bbox = [460000, 740000, 470000, 750000];
    expect(map({ crs: "EPSG:2180", bbox }).BBOX).toBe("740000,460000,750000,470000");
    expect(map({ crs: "EPSG:3857", bbox }).BBOX).toBe("460000,740000,470000,750000");
  });

  test.each([
    "epsg:3035",
    " EPSG:3035 ",
    "EPSG::3035",
    "EPSG: 3035",
    "urn:ogc:def:crs:EPSG::3035",
    "urn:ogc:def:crs:EPSG:6.18.3:3035",
    "urn:x-ogc:def:crs:EPSG:3035",
    "http://www.opengis.net/def/crs/EPSG/0/3035",
    "https://www.opengis.net/def/crs/EPSG/9.9.1/3035",
    "http://www.opengis.net/gml/srs/epsg.xml#3035",
    "EPSG:31467",
    "EPSG:32661",
    "EPSG:4979",
  ])("%s is north first", (crs) => expect(map({ crs }).BBOX).toBe("45,5,55,15"));

  test.each([
    "EPSG:25832",
    "EPSG:4087",
    "EPSG:7084",
    "EPSG:5513",
    "EPSG:900913",
    "EPSG:0",
    "ESRI:4326",
    "OGC:CRS84",
    "urn:ogc:def:crs:OGC:1.3:CRS84",
    "AUTO2:42001,1,-100,45",
  ])("%s is east first", (crs) => expect(axisOrder(crs)).toBe("east-first"));

  test("the override wins in both versions", () => {
    expect(map({ crs: "EPSG:32661", axisOrder: "east-first" }).BBOX).toBe("5,45,15,55");
    expect(map({ version: "1.1.1", axisOrder: "north-first" }).BBOX).toBe("45,5,55,15");
  });
});

describe("the base URL", () => {
  test.each([
    "?map=a.map&",
    "?map=a.map",
    "?map=a.map?",
    "?&map=a.map&&#top",
    "?map=a.map&amp;service=WMS&amp;",
  ])("%s keeps its map", (tail) => {
    const urls = [
      getMapUrl(BASE + tail, MAP),
      getCapabilitiesUrl(BASE + tail),
      getFeatureInfoUrl(BASE + tail, { ...MAP, pixel: [0, 0] }),
      getLegendGraphicUrl(BASE + tail, { layer: "a" }),
    ];
    for (const url of urls) expect(url).toMatch(/^https:\/\/example.org\/wms\?map=a.map&SERVICE=WMS&[^?#]+$/);
  });

  test("a pasted request loses its WMS parameters and keeps the others", () => {
    const pasted = `${BASE}?request=GetMap&layers=a&format=image/png&lang=fr&Srs=EPSG:3857&dim_band=2&path=%2Fa+b&flag`;
    expect(getCapabilitiesUrl(pasted)).toBe(
      `${BASE}?lang=fr&path=%2Fa+b&flag&SERVICE=WMS&VERSION=1.3.0&REQUEST=GetCapabilities`,
    );
    const names = [...new URL(getMapUrl(pasted, { ...MAP, params: { LANG: "de" } })).searchParams.keys()];
    expect(new Set(names.map((name) => name.toUpperCase())).size).toBe(names.length);
    expect(names).not.toContain("Srs");
  });

  test("may be relative", () => expect(getCapabilitiesUrl("/wms")).toMatch(/^\/wms\?SERVICE/));
});

describe("parameters", () => {
  test("list items are escaped one by one, and styles pair with layers", () => {
    expect(getMapUrl(BASE, { ...MAP, layers: ["ws:a b", "c,d&e", "ü"], styles: ["", "dark"] })).toContain(
      "LAYERS=ws:a%20b,c%2Cd%26e,%C3%BC&STYLES=,dark,&",
    );
    expect(getMapUrl(BASE, { ...MAP, layers: "a,b" })).toContain("LAYERS=a,b&STYLES=&");
  });

  test("transparency, background, exceptions, dimensions and vendor parameters", () => {
    expect(
      map({
        transparent: true,
        backgroundColor: "#ff8800",
        exceptions: "blank",
        time: Date.UTC(2024, 0, 2),
        elevation: [0, 500],
        dimensions: { band: 3, dim_run: new Date(1500) },
        params: { CQL_FILTER: "a + 1 IN (1,2)", tiled: true },
      }),
    ).toMatchObject({
      TRANSPARENT: "TRUE",
      BGCOLOR: "0xFF8800",
      EXCEPTIONS: "BLANK",
      TIME: "2024-01-02T00:00:00Z",
      ELEVATION: "0,500",
      DIM_BAND: "3",
      DIM_RUN: "1970-01-01T00:00:01.500Z",
      CQL_FILTER: "a + 1 IN (1,2)",
      tiled: "true",
    });
    expect(map({ version: "1.1.1", exceptions: "inimage" }).EXCEPTIONS).toBe(
      "application/vnd.ogc.se_inimage",
    );
    expect(map({ time: "2024-01-01T00:00+02:00/2024-02" }).TIME).toBe("2024-01-01T00:00+02:00/2024-02");
  });

  test("tiny numbers have no exponent", () => {
    expect(map({ crs: "CRS:84", bbox: [-1e-7, -0, 2.5e-9, 1] }).BBOX).toBe("-0.0000001,0,0.0000000025,1");
  });

  test("a click at (75.5, 25.2) is pixel 75, 25, unswapped", () => {
    const request = { ...MAP, pixel: [75.5, 25.2], featureCount: 5 };
    expect(getFeatureInfoUrl(BASE, request)).toMatch(
      /&QUERY_LAYERS=a&INFO_FORMAT=text\/plain&FEATURE_COUNT=5&I=75&J=25$/,
    );
    expect(getFeatureInfoUrl(BASE, { ...request, version: "1.1.1" })).toMatch(/&X=75&Y=25$/);
  });

  test("a legend has SLD_VERSION in 1.3.0 only", () => {
    expect(query(getLegendGraphicUrl(BASE, { layer: "a", style: "s" }))).toMatchObject({
      LAYER: "a",
      STYLE: "s",
      SLD_VERSION: "1.1.0",
    });
    expect(getLegendGraphicUrl(BASE, { layer: "a", version: "1.1.1" })).not.toContain("SLD_VERSION");
  });

  test.each([
    ["version", "1.3"],
    ["layers", []],
    ["layers", "a,"],
    ["layers", undefined],
    ["layers", [13]],
    ["layers", ["\ud800"]],
    ["styles", ["x", "y"]],
    ["crs", ""],
    ["crs", "4326"],
    ["crs", 4326],
    ["bbox", [170, -20, -170, -10]],
    ["bbox", [5, 55, 15, 45]],
    ["bbox", [5, 45, 5, 55]],
    ["bbox", [5, 45, Number.NaN, 55]],
    ["bbox", "5,45,15,55"],
    ["width", 0],
    ["height", 10.5],
    ["format", ""],
    ["transparent", "false"],
    ["backgroundColor", "red"],
    ["time", new Date(Number.NaN)],
    ["exceptions", "json"],
    ["axisOrder", "yx"],
    ["params", { layers: "b" }],
    ["pixel", [100, 0]],
    ["pixel", [-0.5, 0]],
    ["featureCount", 0],
  ])("a bad %s (%j) is refused by name", (field, value) => {
    const build = () => getFeatureInfoUrl(BASE, { ...MAP, pixel: [0, 0], [field]: value });
    expect(build).toThrow(WmsError);
    expect(build).toThrow(
      expect.objectContaining({ code: "invalid-argument", field, message: expect.stringContaining(field) }),
    );
  });
});

describe("parseWmsUrl", () => {
  test("reads what a map library sends", () => {
    const url = `${BASE}?map=a&request=getmap&Layers=a%2Cb+c&styles=&version=1.3.0&crs=EPSG%3A4326&bbox=45%2C5%2C55%2C15&width=256&transparent=true&DIM_BAND=St%E4dte`;
    expect(parseWmsUrl(url)).toEqual({
      base: `${BASE}?map=a`,
      operation: "GetMap",
      request: {
        version: "1.3.0",
        layers: ["a", "b c"],
        crs: "EPSG:4326",
        bbox: [5, 45, 15, 55],
        width: 256,
        transparent: true,
        dimensions: { band: "Städte" },
      },
    });
  });

  test("takes the version from SRS, and skips template placeholders", () => {
    expect(parseWmsUrl(`${BASE}?srs=EPSG:4326&bbox=5,45,15,55`).request).toMatchObject({
      version: "1.1.1",
      bbox: [5, 45, 15, 55],
    });
    expect(parseWmsUrl(`${BASE}?layers=a&bbox={bbox-epsg-3857}`).request).toEqual({ layers: ["a"] });
  });

  test("a damaged value is refused by name", () => {
    expect(() => parseWmsUrl(`${BASE}?width=wide`)).toThrow(/WIDTH is "wide"/);
    expect(() => parseWmsUrl(`${BASE}?bbox=1,2,3`)).toThrow(/bbox/);
  });

  test("recover leaves a damaged value out and keeps the rest", () => {
    const { request } = parseWmsUrl(`${BASE}?layers=a&width=%d&height=9&bbox=1,2,3`, { recover: true });
    expect(request).toEqual({ layers: ["a"], height: 9 });
  });

  test("undoes getFeatureInfoUrl", () => {
    const name = fc
      .string({ unit: "grapheme", minLength: 1 })
      .filter((text) => text.trim() && !text.includes("{"));
    const range = fc
      .tuple(fc.integer(), fc.integer({ min: 1, max: 1e9 }))
      .map(([from, size]) => [from / 1024, (from + size) / 1024]);
    const request = fc.record({
      version: fc.constantFrom("1.1.1", "1.3.0"),
      layers: fc.array(name, { minLength: 2, maxLength: 4 }),
      crs: fc.integer({ min: 2000, max: 5000 }).map((code) => `EPSG:${code}`),
      bbox: fc.tuple(range, range).map(([[west, east], [south, north]]) => [west, south, east, north]),
      transparent: fc.boolean(),
      time: name,
      format: name,
      pixel: fc.tuple(fc.nat(99), fc.nat(99)),
    });
    fc.assert(
      fc.property(request, (given) => {
        expect(parseWmsUrl(getFeatureInfoUrl(BASE, { ...MAP, ...given })).request).toMatchObject(given);
      }),
      { seed: 8 },
    );
  });
});

test("a URL object serves wherever an address does", async () => {
  const base = new URL("https://example.org/wms?map=a.map");
  const expected = "https://example.org/wms?map=a.map&SERVICE=WMS&VERSION=1.3.0&REQUEST=GetCapabilities";
  expect(getCapabilitiesUrl(base, { version: "1.3.0" })).toBe(expected);
  expect(parseWmsUrl(base).base).toBe(base.href);

  const asked = [];
  const fetch = async (url) => {
    asked.push(url);
    return new Response("<WMS_Capabilities><Capability/></WMS_Capabilities>");
  };
  await createWmsClient(base, { fetch }).getCapabilities();
  expect(asked).toEqual([expected]);
});
