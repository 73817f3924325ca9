import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { readTrack, writeTrack } from "../src/index.js";
import { coded, content, gpx, gpxPoints, kml, over, pointsOf, SAMPLE } from "./support.js";

const zip = (entries) =>
  zipSync(Object.fromEntries(Object.entries(entries).map(([name, text]) => [name, Buffer.from(text)])));
const place = (name) =>
  kml(`<Placemark><name>${name}</name><Point><coordinates>2,1</coordinates></Point></Placemark>`);

test.each([
  ["", /is empty/],
  ["hike.gpx", /starts with "hike.gpx"/],
  ["<!DOCTYPE html><html><body>Sign in", /a web page/],
  ["<TrainingCenterDatabase/>", /TCX/],
  ["\x0e\x10\0\0\0\0\0\0.FIT", /FIT/],
  [zip({ "xl/workbook.xml": "<a/>" }), /Save it as CSV/],
  [zip({ "a.jpg": "x" }), /holds no KML/],
])("names what an unknown file is (%#)", (file, message) => {
  expect(() => readTrack(file)).toThrow(coded("unknown-format", message));
});

test("refuses what is not a file's contents", () => {
  expect(() => readTrack(undefined)).toThrow(coded("invalid-argument"));
  expect(() => readTrack(Buffer.from("lat,lon"), { encoding: "x" })).toThrow(coded("unknown-encoding"));
});

describe("archives", () => {
  test("every KML in a KMZ is read, and macOS's shadow files are not", () => {
    const read = readTrack(
      zip({ "icon.png": "x", "doc.kml": place("a"), "__MACOSX/._doc.kml": "\0", "more/B.KML": place("b") }),
    );
    expect([read.format, read.waypoints.map(({ name }) => name)]).toEqual(["kmz", ["a", "b"]]);
  });

  test("a gzipped file is unpacked", () => {
    expect(content(readTrack(gzipSync(writeTrack(SAMPLE, "gpx"))))).toEqual(content(SAMPLE));
  });

  test("gzip members joined end to end are one file", () => {
    expect(pointsOf(readTrack(Buffer.concat([gzipSync("lat,lon\n1,2\n"), gzipSync("3,4\n")])))).toHaveLength(
      2,
    );
  });

  test("a cut-off archive is refused", () => {
    for (const packed of [writeTrack(SAMPLE, "kmz"), gzipSync(writeTrack(SAMPLE, "csv"))]) {
      expect(() => readTrack(packed.subarray(0, packed.length >> 1))).toThrow(coded("truncated"));
    }
  });

  test("the size limit applies to what an archive unpacks to, pictures included", () => {
    const padding = " ".repeat(500_000);
    for (const packed of [zip({ "a.png": padding, "doc.kml": place("a") }), gzipSync(gpx(padding))]) {
      expect(() => readTrack(packed, { limits: { maxBytes: 100_000 } })).toThrow(over("maxBytes"));
    }
  });
});

test.each(["gpx", "kml", "geojson"])("a cut-off %s is refused, or recovered on request", (format) => {
  const whole = writeTrack(SAMPLE, format);
  const cut = whole.slice(0, whole.indexOf("Drawn"));
  expect(() => readTrack(cut)).toThrow(coded("truncated", /cut off.*recover: true/));
  const read = readTrack(cut, { recover: true });
  expect([read.tracks[0], read.warnings.map(({ code }) => code)]).toEqual([SAMPLE.tracks[0], ["damaged"]]);
});

test("recovery keeps the points of a line that was cut in the middle", () => {
  const track =
    "<kml><Placemark><Track><when>2020-01-01</when><when>2020-01-02</when><coord>2 1</coord><coord>4";
  expect(pointsOf(readTrack(track, { recover: true }))).toEqual([
    { latitude: 1, longitude: 2, time: Date.UTC(2020, 0, 1) },
  ]);
  const points = '<gpx><trk><trkseg><trkpt lat="1" lon="2"/><trkpt lat="3" lon="4"><ele>1';
  expect(pointsOf(readTrack(points, { recover: true }))).toEqual([{ latitude: 1, longitude: 2 }]);
});

describe("limits", () => {
  test.each(["gpx", "kml", "kmz", "geojson", "csv", "nmea"])(
    "points and bytes are bounded in %s",
    (format) => {
      const file = writeTrack(SAMPLE, format);
      expect(() => readTrack(file, { limits: { maxPoints: 4 } })).toThrow(over("maxPoints"));
      expect(() => readTrack(file, { limits: { maxBytes: 99 } })).toThrow(over("maxBytes"));
    },
  );

  test.each([gpx("<a>".repeat(99)), `{"a":${"[".repeat(99)}`])("nesting is bounded (%#)", (file) => {
    expect(() => readTrack(file)).toThrow(over("maxDepth"));
  });

  test.each(["<gpx><name>", "<kml><name>", "<gpx><!--", '{"name":"', 'lat,lon\n1,2\n"'])(
    "a value that never ends after %j is bounded",
    (start) => {
      expect(() => readTrack(start + "x".repeat(400_000), { limits: { maxTextLength: 1000 } })).toThrow(
        over("maxTextLength"),
      );
    },
  );

  test("warnings are capped, and the rest counted", () => {
    const { warnings } = readTrack(gpxPoints('<trkpt lat="1" lon="2"><ele>x</ele></trkpt>'.repeat(130)));
    expect([warnings.length, warnings.at(-1).message]).toEqual([101, "30 more warnings are not listed."]);
  });
});
