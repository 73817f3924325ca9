import { expect, test } from "vitest";
import { readTrack } from "../src/index.js";
import { at, coded, kml, pointsOf } from "./support.js";

const placemark = (body) => readTrack(kml(`<Placemark>${body}</Placemark>`));
const line = (coordinates) => `<LineString><coordinates>${coordinates}</coordinates></LineString>`;

test.each(["2,1,3 5,4,6", "\n\t2, 1, 3\r\n5 ,4 ,6\n", "2,1,3,5,4,6", "+002,1,3<!-- c --> 5,4,6"])(
  "reads the coordinates %j",
  (text) => {
    expect(pointsOf(placemark(line(text)))).toEqual([
      { latitude: 1, longitude: 2, altitude: 3 },
      { latitude: 4, longitude: 5, altitude: 6 },
    ]);
  },
);

test("coordinates longer than many chunks lose no tuple at the seams", () => {
  const points = pointsOf(placemark(line("12.25 , 34.5 , 6\n".repeat(30_000))));
  expect(points).toHaveLength(30_000);
  expect(new Set(points.map((point) => JSON.stringify(point))).size).toBe(1);
});

test("an empty coord takes its time and sensor value with it", () => {
  const read = placemark(`<gx:Track>
    <when>2020-01-01T00:00:00Z</when><gx:coord>2 1</gx:coord>
    <when>2020-01-01T00:00:01Z</when><gx:coord/>
    <when>2020-01-01T00:00:02Z</when><gx:coord>4 3</gx:coord>
    <ExtendedData><SchemaData><gx:SimpleArrayData name="heart_rate">
    <gx:value>90</gx:value><gx:value>91</gx:value><gx:value>92</gx:value>
    </gx:SimpleArrayData></SchemaData></ExtendedData></gx:Track><name>Late</name>`);
  expect(read.tracks[0].name).toBe("Late");
  expect(pointsOf(read)[1]).toEqual({
    latitude: 3,
    longitude: 4,
    time: at("2020-01-01T00:00:02Z"),
    heartRate: 92,
  });
});

test("a list that does not match the points is left out, with a warning", () => {
  const read = placemark(
    "<Track><when>2020-01-01T00:00:00Z</when><coord>2 1</coord><coord>4 3</coord></Track>",
  );
  expect(pointsOf(read).map(({ time }) => time)).toEqual([undefined, undefined]);
  expect(read.warnings[0].message).toMatch(/"times": there are 1 values for 2 points/);
});

test("a placemark with a point and lines gives a waypoint and one track", () => {
  const read = placemark(`<name>A</name><description>x <b>bold</b> <name>y</name></description>
    <MultiGeometry><Point><coordinates>2,1</coordinates></Point>${line("2,1 4,3")}${line("6,5 8,7")}</MultiGeometry>`);
  expect(read.waypoints).toEqual([{ latitude: 1, longitude: 2, name: "A", description: "x bold y" }]);
  expect(read.tracks.map(({ segments }) => segments.length)).toEqual([2]);
});

test("a network link is reported, and not followed", () => {
  expect(
    readTrack(kml("<NetworkLink><Link><href>other.kml</href></Link></NetworkLink>")).warnings[0].code,
  ).toBe("unsupported");
});

test.each([
  [line("9,25,-47,05"), {}],
  [line("9,25,-47,05,800"), { altitude: 800 }],
  [line("9,250000,-47,050000,800,5"), { altitude: 800.5 }],
  ["<gx:Track><gx:coord>9,25 -47,05 800,5</gx:coord></gx:Track>", { altitude: 800.5 }],
])("reads the decimal commas in %s", (geometry, more) => {
  expect(pointsOf(placemark(geometry))).toEqual([{ latitude: -47.05, longitude: 9.25, ...more }]);
});

test("tuples joined by commas alone lose none at the seams", () => {
  const points = pointsOf(placemark(line("12.25,34.5,6,".repeat(30_000).slice(0, -1))));
  expect(points).toHaveLength(30_000);
  expect([...new Set(points.map((point) => Object.values(point).join()))]).toEqual(["34.5,12.25,6"]);
});

test("a place with an address and no coordinates is not dropped in silence", () => {
  expect(() => placemark("<address>Main St 1</address>")).toThrow(
    coded("invalid-point", /"Main St 1", but no coordinates/),
  );
  expect(
    placemark("<address>Main St 1</address><Point><coordinates>2,1</coordinates></Point>").warnings,
  ).toEqual([]);
});
