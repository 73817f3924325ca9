import { expect, test } from "vitest";
import { readTrack, writeTrack } from "../src/index.js";
import { at, coded, gpx, gpxPoints, pointsOf } from "./support.js";

const withChildren = (children) => readTrack(gpxPoints(`<trkpt lat="1" lon="2">${children}</trkpt>`));
const firstPoint = (children) => pointsOf(withChildren(children))[0];
const heartRate = (value) =>
  `<extensions><gpxtpx:TrackPointExtension><gpxtpx:hr>${value}</gpxtpx:hr></gpxtpx:TrackPointExtension></extensions>`;

test("an elevation of 0 is 0, and an empty one is absent", () => {
  expect(firstPoint("<ele>0</ele>").altitude).toBe(0);
  expect(withChildren("<ele/><time> </time><speed>NaN</speed>")).toMatchObject({ warnings: [] });
  expect(firstPoint("<ele> </ele>")).toEqual({ latitude: 1, longitude: 2 });
});

test.each([
  ["\n 2020-09-26T17:49:04.999+03:00\r\n", "2020-09-26T14:49:04.999Z"],
  ["2020-09-26T17:49:04", "2020-09-26T17:49:04Z"],
  ["2020-09-26 17:49:04 UTC", "2020-09-26T17:49:04Z"],
  ["2020-09-26T17:49:04.1234567Z", "2020-09-26T17:49:04.123Z"],
  ["2020-09-26T17:49:04-0530", "2020-09-26T23:19:04Z"],
  ["2020-9-6T7:49:04Z", "2020-09-06T07:49:04Z"],
  ["2016-12-31T23:59:60Z", "2017-01-01T00:00:00Z"],
  ["0001-01-01T00:00:00Z", "0001-01-01T00:00:00Z"],
  ["1601142544", "2020-09-26T17:49:04Z"],
])("reads the time %j", (text, iso) => {
  expect(firstPoint(`<time>${text}</time>`).time).toBe(at(iso));
});

test("a time that no calendar has is left out, with a warning that gives its line", () => {
  const read = withChildren("\n\n<time>2021-02-29T00:00:00Z</time>");
  expect(pointsOf(read)).toEqual([{ latitude: 1, longitude: 2 }]);
  expect(read.warnings).toMatchObject([
    { code: "invalid-value", line: 3, message: expect.stringContaining("2021-02-29") },
  ]);
});

test("a missing heart rate does not shift the later ones", () => {
  const rates = [100, 101, 102, 103, 104, null, 106, 107, 108, 109];
  const segment = `<trkseg>${rates.map((rate) => `<trkpt lat="1" lon="2">${rate ? heartRate(rate) : ""}</trkpt>`).join("")}</trkseg>`;
  const read = readTrack(gpx(`<trk>${segment}${segment}</trk>`));
  expect(read.tracks[0].segments.map((points) => points.map((point) => point.heartRate ?? null))).toEqual([
    rates,
    rates,
  ]);
  const [feature] = JSON.parse(writeTrack(read, "geojson")).features;
  expect(feature.properties.coordinateProperties.heartRate).toEqual([rates, rates]);
});

test.each([
  [
    "a byte order mark",
    Buffer.from('\ufeff<?xml version="1.0"?><gpx><wpt lat="1" lon="2"><name>ä</name></wpt></gpx>'),
  ],
  ["a line break after <gpx", '<gpx\nversion="1.1"><wpt lat="1" lon="2"><name>ä</name></wpt></gpx>'],
  [
    "UTF-16 declared on UTF-8",
    Buffer.from(
      '<?xml version="1.0" encoding="utf-16"?><gpx><wpt lat="1" lon="2"><name>ä</name></wpt></gpx>',
    ),
  ],
  [
    "a prefix on every element",
    '<g:gpx xmlns:g="x"><g:wpt lat="1" lon="2"><g:name>ä</g:name></g:wpt></g:gpx>',
  ],
  ["capitals", '<GPX><WPT LAT="1" LON="2"><NAME>ä</NAME></WPT></GPX>'],
  ["decimal commas", '<gpx><wpt lat="1,0" lon=" 2,0 "><name><![CDATA[ ä ]]></name></wpt></gpx>'],
])("reads a file with %s", (_, file) => {
  expect(readTrack(file)).toMatchObject({
    format: "gpx",
    waypoints: [{ latitude: 1, longitude: 2, name: "ä" }],
    warnings: [],
  });
});

test("an undeclared prefix does not stop the points", () => {
  const point = firstPoint(
    "<extensions><gpxx:TrackPointExtension><gpxx:Depth>3</gpxx:Depth><gpxx:Mode>a</gpxx:Mode></gpxx:TrackPointExtension></extensions>",
  );
  expect(point).toEqual({ latitude: 1, longitude: 2, depth: 3, extras: { Mode: "a" } });
});

test("a phone's -1 for speed and course means unknown", () => {
  expect(firstPoint("<extensions><speed>-1</speed><course>-1</course><hAcc>3</hAcc></extensions>")).toEqual({
    latitude: 1,
    longitude: 2,
    accuracy: 3,
  });
});

test("names of authors, links and vendors are not the track's", () => {
  const read = readTrack(
    gpx(`<metadata><name>Doc</name><author><name>Author</name></author></metadata>
      <trk><link href="https://example.org"><text>Site</text><type>text/html</type></link><v:name>Vendor</v:name>
      <trkseg/><trkseg><trkpt lat="1" lon="2"/></trkseg><name>Late</name></trk>`),
  );
  expect(read.name).toBe("Doc");
  expect(read.tracks).toEqual([
    {
      name: "Late",
      link: "https://example.org",
      extras: { name: "Vendor" },
      segments: [[{ latitude: 1, longitude: 2 }]],
    },
  ]);
});

test("a point without a valid position is skipped with a warning, and a file of only those is refused", () => {
  const read = readTrack(
    gpxPoints('<trkpt lat="" lon="2"/><trkpt lat="95" lon="2"/><trkpt lat="1" lon="190"/>'),
  );
  expect(pointsOf(read)).toEqual([{ latitude: 1, longitude: -170 }]);
  expect(read.warnings.map(({ code }) => code)).toEqual(["invalid-point", "invalid-point"]);
  expect(() => readTrack(gpxPoints('<trkpt lon="2"/>'))).toThrow(coded("invalid-point", /no valid point/));
});

test("points outside a <trk> make a track", () => {
  expect(readTrack(gpx('<trkseg><trkpt lat="1" lon="2"/></trkseg>')).tracks).toEqual([
    { segments: [[{ latitude: 1, longitude: 2 }]] },
  ]);
});

test("this package's extensions read under any prefix", () => {
  const waypoints = [{ latitude: 1, longitude: 2, link: "#a#b", extras: { colour: "red" } }];
  const saved = writeTrack({ waypoints }, "gpx").replace(/(?<=<\/?|xmlns:)ediza/g, "ns1");
  expect(readTrack(saved).waypoints).toEqual(waypoints);
});
