import { expect, test } from "vitest";
import { readTrack, writeTrack } from "../src/index.js";
import { at, coded, pointsOf } from "./support.js";

const read = (value) => readTrack(JSON.stringify(value));
const geometry = {
  type: "LineString",
  coordinates: [
    [2, 1],
    [4, 3, 5],
  ],
};
const feature = { type: "Feature", properties: null, geometry };
const times = ["2020-01-01T00:00:00Z", "2020-01-01T00:00:01Z"];

test.each([
  ["a geometry", JSON.stringify(geometry)],
  ["a feature", JSON.stringify(feature, null, 2)],
  ["a list", JSON.stringify([feature])],
  [
    "a collection with its keys reversed",
    JSON.stringify({ features: [{ geometry, type: "Feature" }], type: "FeatureCollection" }),
  ],
  ["a geometry collection", JSON.stringify({ type: "GeometryCollection", geometries: [geometry] })],
  ["a text sequence", `\x1e${JSON.stringify(feature)}\n\x1e{"type":"Feature","geometry":null}\n`],
  ["numbers as text", '{"type":"linestring","coordinates":[["2","1"],["4","3","5"]]}'],
])("reads %s", (_, text) => {
  expect(readTrack(text).tracks).toEqual([
    {
      segments: [
        [
          { latitude: 1, longitude: 2 },
          { latitude: 3, longitude: 4, altitude: 5 },
        ],
      ],
    },
  ]);
});

test.each([
  ["coordTimes", { ...feature, properties: { coordTimes: times } }],
  ["coordinateProperties", { geometry, type: "Feature", properties: { coordinateProperties: { times } } }],
  ["epoch numbers", { ...feature, properties: { coordTimes: times.map(at) } }],
  ["a plain list", { ...feature, properties: { times } }],
  ["a fourth number", { type: "LineString", coordinates: times.map((time) => [2, 1, 0, at(time) / 1000]) }],
])("reads times from %s", (_, value) => {
  expect(pointsOf(read(value)).map(({ time }) => time)).toEqual(times.map(at));
});

test("reads togeojson's routes and sensors", () => {
  const { routes } = read({
    ...feature,
    properties: { _gpxType: "rte", desc: "D", coordinateProperties: { heart: [null, 99] } },
  });
  expect(routes).toMatchObject([{ description: "D", points: [{ latitude: 1 }, { heartRate: 99 }] }]);
});

test("points become waypoints, with unknown properties as extras", () => {
  const { waypoints, name } = read({
    type: "FeatureCollection",
    features: [
      {
        type: "Feature",
        geometry: { type: "MultiPoint", coordinates: [[2, 1]] },
        properties: { Name: 7, ele: 9, rank: 2, nested: {} },
      },
    ],
    name: "Late",
  });
  expect([name, waypoints]).toEqual([
    "Late",
    [{ latitude: 1, longitude: 2, altitude: 9, name: "7", extras: { rank: "2" } }],
  ]);
});

test("a lone point is written as a valid line of two positions", () => {
  const written = JSON.parse(
    writeTrack({ tracks: [{ segments: [[{ latitude: 1, longitude: 2 }]] }] }, "geojson"),
  );
  expect(written.features[0].geometry.coordinates).toEqual([
    [
      [2, 1],
      [2, 1],
    ],
  ]);
});

test("says why it cannot read", () => {
  expect(() => read({ locations: [] })).toThrow(coded("unknown-format", /not GeoJSON/));
  expect(() => read({ type: "Point", coordinates: [2600000, 1200000] })).toThrow(
    coded("invalid-point", /projected/),
  );
  expect(() => readTrack('{"type":"Point",\n"coordinates":[1,2,]}')).toThrow(
    coded("malformed", /line 2: unexpected "\]"/),
  );
  expect(() => readTrack('{"type":"Point",\n\n// c\n}')).toThrow(
    coded("malformed", /line 3: unexpected "\/"/),
  );
});

test("recovery keeps the start of a line that was cut, with its name and times", () => {
  const cut = `{"type":"Feature","properties":{"name":"A","coordTimes":${JSON.stringify([...times, times[0]])}},"geometry":{"type":"LineString","coordinates":[[2,1],[4,3],[6,`;
  const { tracks, warnings } = readTrack(cut, { recover: true });
  expect(warnings.map(({ code }) => code)).toEqual(["damaged"]);
  expect(tracks).toEqual([
    {
      name: "A",
      segments: [
        [
          { latitude: 1, longitude: 2, time: at(times[0]) },
          { latitude: 3, longitude: 4, time: at(times[1]) },
        ],
      ],
    },
  ]);
});

test("names the encoding as a cause when half a character reads as a backslash", () => {
  const shiftJis = Buffer.from('{"type":"Point","coordinates":[2,1],"name":"\x95\x5c","a":1}', "latin1");
  expect(() => readTrack(shiftJis)).toThrow(coded("malformed", /not UTF-8/));
  expect(readTrack(shiftJis, { encoding: "shift_jis" }).waypoints).toHaveLength(1);
});

test.each([
  ["urn:ogc:def:crs:OGC:1.3:CRS84", []],
  ["EPSG:4326", []],
  ["urn:ogc:def:crs:EPSG::4230", ["unsupported"]],
])("a file in %s gives the warnings %j", (name, codes) => {
  const { warnings } = read({
    type: "FeatureCollection",
    crs: { type: "name", properties: { name } },
    features: [feature],
  });
  expect(warnings.map(({ code }) => code)).toEqual(codes);
});

test("one list for several lines is shared out, unless it has lost a value", () => {
  const lines = { type: "MultiLineString", coordinates: [geometry.coordinates, [], geometry.coordinates] };
  const withRates = (heart) =>
    read({ ...feature, geometry: lines, properties: { coordinateProperties: { heart } } });
  expect(pointsOf(withRates([1, 2, 3, 4])).map(({ heartRate }) => heartRate)).toEqual([1, 2, 3, 4]);
  const short = withRates([2, 3, 4]);
  expect(pointsOf(short).filter(({ heartRate }) => heartRate)).toEqual([]);
  expect(short.warnings).toMatchObject([{ message: expect.stringContaining("3 values for 4 points") }]);
});

test.each([
  [{ title: "Photo", name: "Hut" }, 5, { altitude: 5, name: "Hut", extras: { title: "Photo" } }],
  [{ name: null, title: "Photo" }, 5, { altitude: 5, name: "Photo" }],
  [{ elevation: 5200 }, 1585, { altitude: 1585, extras: { elevation: "5200" } }],
  [{ ele: 1585 }, 1585, { altitude: 1585 }],
  [{ ele: 1585 }, 0, { altitude: 1585 }],
  [{ kind: "track", continues: "yes" }, 5, { altitude: 5, extras: { kind: "track", continues: "yes" } }],
])("no value is lost or overwritten in %j at a height of %i", (properties, height, fields) => {
  const { waypoints } = read({
    type: "Feature",
    properties,
    geometry: { type: "Point", coordinates: [2, 1, height] },
  });
  expect(waypoints).toEqual([{ latitude: 1, longitude: 2, ...fields }]);
});
