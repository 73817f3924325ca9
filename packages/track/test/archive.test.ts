import { crc32, deflateRawSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { readTrack, TrackError, writeTrack } from "../src/index.js";
import { chunked, coded, content, gpx, kml, over, pointsOf, readStreamed, SAMPLE } from "./support.js";

const zip = (entries, options?) =>
  zipSync(
    Object.fromEntries(Object.entries(entries).map(([name, text]) => [name, Buffer.from(text)])),
    options,
  );
const place = (name) =>
  kml(`<Placemark><name>${name}</name><Point><coordinates>2,1</coordinates></Point></Placemark>`);
const namesIn = ({ waypoints }) => waypoints.map(({ name }) => name);

/** Little-endian numbers of `width` bytes. */
const words = (width, ...values) =>
  Buffer.concat(values.map((value) => Buffer.from(BigUint64Array.of(BigInt(value)).buffer, 0, width)));
const DIRECTORY = words(4, 0x02014b50);

/** An entry whose sizes stand where `form` puts them. Level 0 leaves the text's bytes as they are inside deflate. */
function entry(
  name,
  text,
  form,
  { flags = 0, method = 8, packed = deflateRawSync(text, { level: 0 }) } = {},
) {
  const crc = words(4, crc32(text));
  const sizes = [packed.length, Buffer.byteLength(text)];
  const extra =
    form === "zip64" ? Buffer.concat([words(2, 1, 16), words(8, sizes[1], sizes[0])]) : Buffer.alloc(0);
  const before = { plain: [crc, words(4, ...sizes)], zip64: [crc, words(4, 0xffffffff, 0xffffffff)] }[form];
  const signature = form.includes("signed") ? [words(4, 0x08074b50)] : [];
  return Buffer.concat([
    words(4, 0x04034b50),
    words(2, 20, flags | (before ? 0 : 8), method, 0, 0),
    ...(before ?? [words(4, 0, 0, 0)]),
    words(2, name.length, extra.length),
    Buffer.from(name),
    extra,
    packed,
    ...(before ? [] : [...signature, crc, words(form.includes("64") ? 8 : 4, ...sizes)]),
  ]);
}

test("every KML in a KMZ is read, and macOS's shadow files are not", () => {
  const read = readTrack(
    zip({ "icon.png": "x", "doc.kml": place("a"), "__MACOSX/._doc.kml": "\0", "more/B.KML": place("b") }),
  );
  expect([read.format, namesIn(read)]).toEqual(["kmz", ["a", "b"]]);
});

test.each([
  "plain",
  "zip64",
  "signed descriptor",
  "bare descriptor",
  "signed descriptor 64",
  "bare descriptor 64",
])(
  "entries with sizes in a %s form read in any chunks, though their bytes look like signatures",
  async (form) => {
    const decoys = "PK\x03\x04 PK\x07\x08 PK\x01\x02".repeat(3);
    const file = Buffer.concat([
      entry("folder/", "", form, { method: 0, packed: Buffer.alloc(0) }),
      entry("a.kml", place(`a${decoys}a`), form),
      entry("icon.png", decoys, form),
      entry("b.kml", place("b"), form),
      DIRECTORY,
    ]);
    for (const size of [1, 7, 29, 1e6])
      expect(namesIn(await readStreamed(chunked(file, size)))).toEqual([`a${decoys}a`, "b"]);
  },
);

test("a link to a file in the KMZ gives no warning, and one out of it does", () => {
  const linking = (href) =>
    zip({
      "doc.kml": kml(`<NetworkLink><Link><href>${href}</href></Link></NetworkLink>`),
      "layers/a.kml": place("a"),
    });
  expect(readTrack(linking("layers/a.kml")).warnings).toEqual([]);
  expect(readTrack(linking("https://example.org/a.kml")).warnings).toMatchObject([{ code: "unsupported" }]);
});

test.each([
  [zip({ "xl/workbook.xml": "<a/>" }), /Save it as CSV/],
  [zip({ "a.jpg": "x" }), /holds no KML/],
  [zip({}), /holds no KML/],
  [entry("a.kml", "x", "plain", { flags: 1 }), /"a.kml" is encrypted/],
  [entry("a.kml", "x", "plain", { method: 14 }), /another way than deflate/],
])("says why a zip archive gives no track (%#)", (file, message) => {
  expect(() => readTrack(file)).toThrow(coded("unknown-format", message));
});

test("a gzipped file is unpacked, and members joined end to end are one file", async () => {
  expect(await readStreamed(chunked(gzipSync(writeTrack(SAMPLE, "gpx")), 5))).toEqual(content(SAMPLE));
  expect(pointsOf(readTrack(Buffer.concat([gzipSync("lat,lon\n1,2\n"), gzipSync("3,4\n")])))).toHaveLength(2);
});

const PACKED = [
  ["KMZ", writeTrack(SAMPLE, "kmz")],
  ["gzip file", gzipSync(writeTrack(SAMPLE, "csv"))],
];

test.each(PACKED)("a cut-off %s is refused", (_, packed) => {
  for (const length of [4, 20, packed.length >> 1, packed.length - 80])
    expect(() => readTrack(packed.subarray(0, length))).toThrow(coded("truncated"));
});

test.each(PACKED)("a flipped bit in a %s never gives other values", (_, packed) => {
  fc.assert(
    fc.property(fc.nat(packed.length - 1), fc.nat(7), (index, bit) => {
      const bytes = Buffer.from(packed);
      bytes[index] ^= 1 << bit;
      try {
        expect(content(readTrack(bytes))).toEqual(content(SAMPLE));
      } catch (error) {
        if (!(error instanceof TrackError)) throw error;
      }
    }),
    { seed: 9, numRuns: 300 },
  );
});

test("bytes that unpack to nothing are refused", () => {
  const packed = Buffer.concat([deflateRawSync(place("a")), Buffer.alloc(1e6)]);
  const file = Buffer.concat([entry("a.kml", place("a"), "plain", { packed }), DIRECTORY]);
  expect(() => readTrack(file)).toThrow(coded("malformed", /archive is damaged/));
});

test("the size limit applies to the track files in an archive, and pictures stay packed", () => {
  const padding = " ".repeat(60_000);
  const limits = { maxBytes: 100_000 };
  for (const packed of [
    zip({ "a.gpx": gpx(padding), "b.gpx": gpx(padding) }),
    gzipSync(gpx(padding + padding)),
  ])
    expect(() => readTrack(packed, { limits })).toThrow(over("maxBytes"));
  expect(namesIn(readTrack(zip({ "a.png": padding + padding, "doc.kml": place("a") }), { limits }))).toEqual([
    "a",
  ]);
});
