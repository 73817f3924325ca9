import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { covers, findLayer, parseCapabilities, WmsError } from "../src/index.js";
import { document, link, REPORT } from "./documents.js";

const layersOf = (...args) => parseCapabilities(document(...args)).layers;
const titled = (title, version) =>
  document(`<Layer><Name>a</Name><Title>${title}</Title></Layer>`, { version });
const failsWith = (code, message = /./) =>
  expect.objectContaining({ code, message: expect.stringMatching(message) });

describe("bytes", () => {
  const declared = (encoding, title = "Städte") =>
    `<?xml version="1.0" encoding="${encoding}"?>\r\n${titled(title)}`;

  test.each([
    ["ISO-8859-1, as declared", Buffer.from(declared("ISO-8859-1"), "latin1")],
    ["Latin-1 that claims to be UTF-8", Buffer.from(declared("UTF-8"), "latin1")],
    ["UTF-8 with a mark, after a blank line", Buffer.from(`\ufeff\n${declared("UTF-8")}`)],
    ["UTF-16", Buffer.from(`\ufeff${declared("UTF-16")}`, "utf16le")],
    ["an ArrayBuffer", new TextEncoder().encode(declared("UTF-8")).buffer],
    ["text", declared("ISO-8859-1")],
    ["upper-case markup", titled("Städte").replace(/<\/?\w+/g, (tag) => tag.toUpperCase())],
    ["prefixed markup", titled("Städte").replace(/<\/?/g, "$&wms:")],
  ])("%s", (_, input) => expect(parseCapabilities(input).layers[0].title).toBe("Städte"));

  test("the HTTP charset counts", () => {
    const bytes = Buffer.from(titled("\xcc\xe8\xf0"), "latin1");
    expect(parseCapabilities(bytes, { contentType: "text/xml; charset=windows-1251" }).layers[0].title).toBe(
      "Мир",
    );
  });

  test("a long text survives being read in pieces", () => {
    const title = "€ & ä".repeat(30_000);
    expect(parseCapabilities(Buffer.from(titled(title.replaceAll("&", "&amp;")))).layers[0].title).toBe(
      title,
    );
  });

  test("a DOCTYPE with an internal subset is skipped", () => {
    const doctype = `<!DOCTYPE WMT_MS_Capabilities SYSTEM "http://dtd.invalid/a.dtd" [ <!ELEMENT VendorSpecificCapabilities EMPTY> ]>`;
    expect(parseCapabilities(doctype + titled("A", "1.1.1"))).toMatchObject({
      version: "1.1.1",
      layers: [{ name: "a" }],
    });
  });
});

describe("inheritance", () => {
  const nested = (root, leaf, options) =>
    layersOf(
      `<Layer${root}<Layer><Title>Heading</Title><Layer${leaf}<Name>13</Name></Layer></Layer></Layer>`,
      options,
    ).at(-1);

  test("a grandchild has its ancestors' CRSs and its own, once each", () => {
    expect(nested("><CRS>EPSG:2056</CRS>", "><CRS>EPSG:4326</CRS><CRS>EPSG:2056</CRS>").crs).toEqual([
      "EPSG:2056",
      "EPSG:4326",
    ]);
    expect(nested("><SRS/>", "><SRS>EPSG:4326 EPSG:4269\nEPSG:4326</SRS>", { version: "1.1.1" }).crs).toEqual(
      ["EPSG:4326", "EPSG:4269"],
    );
  });

  test("what a layer adds reaches neither its sibling nor its parent, wherever the parent states its own", () => {
    const child = (name, crs) => `<Layer><Name>${name}</Name><CRS>${crs}</CRS></Layer>`;
    const layers = layersOf(
      `<Layer><Name>top</Name>${child("b", "B:1")}${child("c", "C:1")}<CRS>A:1</CRS></Layer>`,
    );
    expect(layers.map(({ crs }) => crs.join())).toEqual(["A:1", "A:1,B:1", "A:1,C:1"]);
  });

  const ROOT = ` queryable="true" opaque="1" cascaded="2" fixedWidth="512"><Name>top</Name><Title>Top</Title><Abstract>About</Abstract>
    <KeywordList><Keyword>k</Keyword></KeywordList><MetadataURL>${link("https://example.org/m")}</MetadataURL>
    <LatLonBoundingBox minx="-181" miny="-91" maxx="1,5" maxy="9e1"/><Attribution><Title>Them</Title></Attribution>
    <BoundingBox CRS="EPSG:4326" minx="45" miny="5" maxx="55" maxy="15"/><BoundingBox CRS="EPSG:3857" minx="1" miny="2" maxx="3" maxy="4"/>
    <Style><Name>day</Name><LegendURL width="20" height="10"><Format>image/png</Format>${link("https://example.org/l?a=1&b=2")}</LegendURL></Style>
    <Dimension name="time" units="ISO8601" default="2020">2020,2021</Dimension>
    <MinScaleDenominator>1000</MinScaleDenominator><MaxScaleDenominator>1e+07</MaxScaleDenominator>`;

  test("a silent layer inherits all but the descriptions", () => {
    const layer = nested(ROOT, ">");
    expect(layer).toMatchObject({
      name: "13",
      title: "13",
      keywords: [],
      metadataUrls: [],
      queryable: true,
      opaque: true,
      cascaded: 2,
      fixedWidth: 512,
      wgs84Bbox: [-181, -91, 1.5, 90],
      attribution: { title: "Them" },
      minScaleDenominator: 1000,
      maxScaleDenominator: 1e7,
      boundingBoxes: [
        { crs: "EPSG:4326", bbox: [5, 45, 15, 55] },
        { crs: "EPSG:3857", bbox: [1, 2, 3, 4] },
      ],
      styles: [
        {
          name: "day",
          legends: [{ url: "https://example.org/l?a=1&b=2", format: "image/png", width: 20, height: 10 }],
        },
      ],
      dimensions: [{ name: "time", extent: "2020,2021", default: "2020" }],
    });
    expect(layer).not.toHaveProperty("abstract");
  });

  test("a layer's own values replace, and its styles add", () => {
    const layer = nested(
      ROOT,
      ` queryable="0" fixedWidth="0"><Style><Name>night</Name></Style><Dimension name="TIME" units="ISO8601">2022</Dimension>
      <BoundingBox CRS="EPSG:3857" minx="5" miny="6" maxx="7" maxy="8"/><MaxScaleDenominator>Infinity</MaxScaleDenominator>`,
    );
    expect([layer.queryable, layer.fixedWidth, layer.minScaleDenominator, layer.maxScaleDenominator]).toEqual(
      [false, undefined, 1000, undefined],
    );
    expect(layer.styles.map(({ name }) => name)).toEqual(["night", "day"]);
    expect(layer.dimensions).toEqual([{ name: "TIME", units: "ISO8601", extent: "2022" }]);
    expect(layer.boundingBoxes.map(({ bbox }) => bbox[0])).toEqual([5, 5]);
  });

  test("1.1.1 joins an Extent to an ancestor's Dimension, and converts a ScaleHint", () => {
    const layer = nested(
      `><Dimension name="time" units="ISO8601"/>`,
      `><Extent name="time" default="2020">2020</Extent><ScaleHint min="0" max="79.196"/>`,
      { version: "1.1.1" },
    );
    expect(layer.dimensions).toEqual([{ name: "time", units: "ISO8601", default: "2020", extent: "2020" }]);
    expect([layer.minScaleDenominator, Math.round(layer.maxScaleDenominator)]).toEqual([undefined, 200_000]);
  });

  test("headings are in the tree but not the list, and a vendor's Layer is in neither", () => {
    const vendor = "<VendorSpecificCapabilities><Layer><Name>x</Name></Layer></VendorSpecificCapabilities>";
    const parsed = parseCapabilities(
      document(`${vendor}<Layer><Title>H</Title><Name/><Layer><Name>a</Name></Layer></Layer>`),
    );
    expect(parsed.tree).toMatchObject([{ title: "H", wgs84Bbox: null, children: [{ name: "a" }] }]);
    expect(parsed.layers).toEqual([findLayer(parsed, "a")]);
    expect(JSON.parse(JSON.stringify(parsed))).toStrictEqual(parsed);
  });

  test("thousands of layers under thousands of CRSs share one list", () => {
    const codes = Array.from({ length: 7000 }, (_, code) => `<CRS>EPSG:${code}</CRS>`).join("");
    const layers = layersOf(
      `<Layer>${codes}${"<Layer><Name>a</Name><CRS>CRS:84</CRS></Layer>".repeat(10_000)}</Layer>`,
    );
    expect([layers[0].crs.length, new Set(layers.map(({ crs }) => crs)).size]).toEqual([7001, 1]);
  });
});

test("limits and operations", () => {
  const service = "<MaxWidth>4096</MaxWidth><MaxHeight>0</MaxHeight><LayerLimit>5</LayerLimit>";
  const { limits, operations } = parseCapabilities(document("", { service }));
  expect(limits).toEqual({ maxWidth: 4096, maxLayers: 5 });
  expect(operations.getMap).toEqual({
    url: "https://example.org/wms?",
    formats: ["image/jpeg", "image/png"],
  });
});

describe("what is not capabilities", () => {
  test.each([
    [REPORT, "service-exception", /LayerNotDefined: No such layer; Twice/],
    [
      "<!DOCTYPE html><html><style>p{}</style><body>Please&nbsp;sign in<br></body>",
      "invalid-capabilities",
      /web page.*says: Please sign in$/,
    ],
    ['<Capabilities xmlns="http://www.opengis.net/wmts/1.0"/>', "invalid-capabilities", /WMTS/],
    ['{"error": 1}', "invalid-capabilities", /not XML/],
    ["", "invalid-capabilities", /empty/],
    [undefined, "invalid-argument", /bytes or text/],
    [document().slice(0, -40), "invalid-capabilities", /cut off/],
    [document("<Layer>".repeat(100_000)), "limit-exceeded", /deep/],
    [document("<Layer/>".repeat(200_001)), "limit-exceeded", /200000 layers/],
    [document("<a/>".repeat(500_001)), "limit-exceeded", /describe no layer/],
  ])("case %#", (input, code, message) =>
    expect(() => parseCapabilities(input)).toThrow(failsWith(code, message)),
  );

  test.each(["maxBytes", "maxElements", "maxDepth"])("%s can be lowered", (limit) => {
    expect(() => parseCapabilities(document(), { limits: { [limit]: 3 } })).toThrow(
      failsWith("limit-exceeded", limit),
    );
  });

  test("a damaged document gives a result or a WmsError", () => {
    const bytes = Buffer.from(document());
    const outcomes = new Set();
    fc.assert(
      fc.property(fc.nat(bytes.length - 1), fc.nat(255), (at, byte) => {
        try {
          outcomes.add(typeof parseCapabilities(Uint8Array.from(bytes).fill(byte, at, at + 1)).version);
        } catch (error) {
          expect(error).toBeInstanceOf(WmsError);
          outcomes.add(error.code);
        }
      }),
      { seed: 8, numRuns: 500 },
    );
    expect(outcomes).toEqual(new Set(["string", "invalid-capabilities"]));
  });
});

test.each([
  [[5, 45, 15, 55], [15, 55], true],
  [[5, 45, 15, 55], [50, 10], false],
  [[5, 45, 15, 55], [4.999, 50], false],
  [[5.1, 45, 15.3, 55], [375.3, 50], true],
  [[170, -20, -170, -10], [-175, -15], true],
  [[170, -20, -170, -10], [0, -15], false],
  [[0, -90, 360, 90], [-75, 40], true],
  [[200, 0, 300, 50], [-75, 40], true],
  [[200, 0, 300, 50], [75, 40], false],
  [[-180, -90, 180, 90], [180, 90], true],
  [[170, 0, 180, 9], [-180, 5], true],
  [[-200, -100, 200, 100], [0, 0], true],
  [null, [0, 0], true],
])("%j covers %j: %s", (wgs84Bbox, point, expected) => expect(covers({ wgs84Bbox }, point)).toBe(expected));

test("of two geographic extents in one layer, the first counts", () => {
  const extent = (west) =>
    `<EX_GeographicBoundingBox><westBoundLongitude>${west}</westBoundLongitude><eastBoundLongitude>9</eastBoundLongitude>
    <southBoundLatitude>2</southBoundLatitude><northBoundLatitude>8</northBoundLatitude></EX_GeographicBoundingBox>`;
  expect(layersOf(`<Layer><Name>a</Name>${extent(1)}${extent(3)}</Layer>`)[0].wgs84Bbox).toEqual([
    1, 2, 9, 8,
  ]);
});
