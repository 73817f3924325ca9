import { describe, expect, test } from "vitest";
import { readTrack, writeTrack } from "../src/index.js";
import { createKmzPacker } from "../src/write/kmz.js";
import { coded, gpx, gpxPoints, kml, over, pointsOf, SAMPLE } from "./support.js";

test.each([
  ["", /is empty/],
  ["hike.gpx", /starts with "hike.gpx"/],
  ["<!DOCTYPE html><html><body>Sign in", /a web page/],
  ["<TrainingCenterDatabase/>", /TCX/],
  ["\x0e\x10\0\0\0\0\0\0.FIT", /FIT/],
  ["SQLite format 3\0\x10\0 CREATE TABLE a (\nlat REAL, lon REAL\n1,2\n", /SQLite/],
  ["\x01\0\x02\nlat,lon\n1,2\n", /is not GPX.*binary data/],
  [Buffer.from("\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "latin1"), /is a picture/],
])("names what an unknown file is (%#)", (file, message) => {
  expect(() => readTrack(file)).toThrow(coded("unknown-format", message));
});

test("refuses what is not a file's contents", () => {
  expect(() => readTrack(undefined)).toThrow(coded("invalid-argument"));
  expect(() => readTrack(Buffer.from("lat,lon"), { encoding: "x" })).toThrow(coded("unknown-encoding"));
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

  const many = (item) => Array.from({ length: 10_001 }, (_, index) => item(`k${index}`)).join("");

  test.each([
    gpxPoints(`<trkpt lat="1" lon="2"><extensions>${many((key) => `<${key}>1</${key}>`)}`),
    gpx(`<trk><extensions>${many((key) => `<${key}>1</${key}>`)}`),
    kml(`<Placemark>${many((key) => `<SimpleData name="${key}">1</SimpleData>`)}`),
    `{"type":"Feature","properties":{${many((key) => `"${key}":1,`)}"a":1}}`,
  ])("the names on one point or line are bounded (%#)", (file) => {
    expect(() => readTrack(file)).toThrow(over("maxProperties"));
  });

  test("one name many times over is one property", () => {
    const file = gpx(`<wpt lat="1" lon="2"><extensions>${many((key) => `<a>${key}</a>`)}</extensions></wpt>`);
    expect(readTrack(file).waypoints[0].extras).toEqual({ a: "k10000" });
  });

  test("a placemark's arrays are bounded together", () => {
    const arrays = `<SimpleArrayData name="a">${"<value>1</value>".repeat(50)}</SimpleArrayData>`.repeat(300);
    expect(() => readTrack(kml(`<Placemark><Track>${arrays}`), { limits: { maxPoints: 99 } })).toThrow(
      over("maxPoints"),
    );
  });

  test("a writer refuses what no string or KMZ can hold", () => {
    const waypoints = new Array(101).fill({ latitude: 1, longitude: 2, name: "x".repeat(5e6) });
    expect(() => writeTrack({ waypoints }, "csv")).toThrow(over("maxOutputSize"));
    const pack = createKmzPacker(5);
    pack("<kml>", false);
    expect(() => pack("x", true)).toThrow(over("maxOutputSize"));
  });

  test("warnings are capped, and the rest counted", () => {
    const { warnings } = readTrack(gpxPoints('<trkpt lat="1" lon="2"><ele>x</ele></trkpt>'.repeat(130)));
    expect([warnings.length, warnings.at(-1).message]).toEqual([101, "30 more warnings are not listed."]);
  });
});
