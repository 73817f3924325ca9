import fc from "fast-check";
import { expect, test } from "vitest";
import { parseExceptions, parseFeatureInfo } from "../src/index.js";
import { REPORT } from "./documents.js";

const RULE = "-".repeat(44);
const FEATURE = { layer: "towns", properties: { name: "Zürich", code: "007" } };

test.each([
  ["json", `{"features":[{"id":"towns.1","geometry":null,"properties":{"name":"Zürich","code":"007"}}]}`],
  ["json", `{"type":"Feature","layerName":"towns","properties":{"name":"Zürich","code":"007"}}`],
  [
    "xml",
    `<wfs:FeatureCollection><gml:featureMember><a:towns fid="towns.1"><gml:boundedBy/><a:geom><gml:Point/></a:geom><a:name>Zürich</a:name><a:code>007</a:code></a:towns></gml:featureMember></wfs:FeatureCollection>`,
  ],
  [
    "xml",
    `<msGMLOutput><towns_layer><gml:name>T</gml:name><towns_feature><name>Zürich</name><code>007</code></towns_feature></towns_layer></msGMLOutput>`,
  ],
  [
    "xml",
    `<GetFeatureInfoResponse><Layer name="towns"><Attribute name="name" value="Zürich"/><Attribute name="code" value="007"/></Layer></GetFeatureInfoResponse>`,
  ],
  [
    "xml",
    `<FeatureInfoResponse><FeatureInfoCollection layername="towns"><FeatureInfo><Field><FieldName>name</FieldName><FieldValue>Zürich</FieldValue></Field><Field><FieldName>code</FieldName><FieldValue>007</FieldValue></Field></FeatureInfo></FeatureInfoCollection></FeatureInfoResponse>`,
  ],
  [
    "xml",
    `<FeatureInfoResponse><longitude>8</longitude><Feature><layer>towns</layer><FeatureInfo><name>Zürich</name><code>007</code></FeatureInfo></Feature></FeatureInfoResponse>`,
  ],
  [
    "text",
    `GetFeatureInfo results\r\n\r\nLayer 'towns'\r\nFeature 1\r\nname = 'Zürich'\r\ncode = '007'\r\n\r\nLayer 'empty'\r\n`,
  ],
  [
    "text",
    `Results for FeatureType 'http://example.org:towns':\n${RULE}\ngeom = [GEOMETRY (Point) with 1 points]\nname = Zürich\ncode = 007\n${RULE}\n\n`,
  ],
])("%s dialect %# gives the same shape in any encoding", (format, text) => {
  for (const input of [text, Buffer.from(text, "latin1"), Buffer.from(`\ufeff${text}`, "utf16le")]) {
    const info = parseFeatureInfo(input);
    expect([info.format, info.features.map(({ layer, properties }) => ({ layer, properties }))]).toEqual([
      format,
      [FEATURE],
    ]);
  }
});

test("quoted text values come back whole", () => {
  const line = fc.oneof(
    fc.constantFrom("a = 'b' c", "Feature 2:", "", "l'eau"),
    fc.stringMatching(/^[a-z =]*$/),
  );
  fc.assert(
    fc.property(fc.array(line, { maxLength: 3 }), (lines) => {
      const value = lines.join("\n");
      const { features } = parseFeatureInfo(
        `GetFeatureInfo results:\n\nLayer 'a'\n  Feature 0: \n    note = '${value}'\n    last = '1'\n`,
      );
      expect(features).toEqual([{ layer: "a", id: "0", properties: { note: value, last: "1" } }]);
    }),
    { seed: 8 },
  );
});

test("nested and repeated GML properties are kept", () => {
  const gml = `<FeatureCollection><member><a><tag>1</tag><tag>2</tag><owner><name>N</name></owner><see xlink:href="u"/></a></member></FeatureCollection>`;
  expect(parseFeatureInfo(gml).features[0].properties).toEqual({
    tag: ["1", "2"],
    owner: { name: "N" },
    see: "u",
  });
});

test.each([
  `{"features":[{"properties":{"__proto__":"x"}}]}`,
  `<FeatureCollection><member><a><__proto__>x</__proto__></a></member></FeatureCollection>`,
])("a property called __proto__ stays a property", (text) => {
  expect(Object.entries(parseFeatureInfo(text).features[0].properties)).toEqual([["__proto__", "x"]]);
});

test.each([
  ["", "text"],
  ["no features were found\n", "text"],
  ["GetFeatureInfo results:\n\n  Search returned no results.\n", "text"],
  ["<html><body><p>Depth: 4<br></body></html>", "html"],
  ["Depth: 4", "unknown"],
  ["<Depth>4</Depth>", "unknown"],
  ['{"depth":4}', "unknown"],
])("%j is %s, without features", (text, format) =>
  expect(parseFeatureInfo(text)).toEqual({ format, features: [], text }),
);

test.each([
  [REPORT, "service-exception"],
  ['{"error":{"message":"No"}}', "service-exception"],
  ['{"features":[', "invalid-reply"],
  ['{"features":[{"properties":3}]}', "invalid-reply"],
  ["<msGMLOutput><a>", "invalid-reply"],
])("%j fails as %s", (text, code) =>
  expect(() => parseFeatureInfo(text)).toThrow(expect.objectContaining({ code })),
);

test("a report that quotes the request unescaped still gives its words", () => {
  const report =
    "<ServiceExceptionReport><ServiceException>Bad filter a<5</ServiceException></ServiceExceptionReport>";
  expect(parseExceptions(report)).toEqual([{ message: "Bad filter a<5" }]);
  expect(parseExceptions("<a><!-- <ServiceExceptionReport> --></a>")).toBeUndefined();
});
