import { expect, test } from "vitest";
import {
  createTrackMeter,
  measureTrack,
  readTrack,
  readTrackStream,
  thinTrack,
  writeTrack,
  writeTrackStream,
} from "../src/index.js";
import { coded, pointsOf, toArray } from "./support.js";

const table = "lat,lon\n1,2\n";
const point = { latitude: 1, longitude: 2 };
const view = { bbox: [0, 0, 5, 5], width: 100 };

test.each([
  ["gpx", /options must be an object, not "gpx"/],
  [{ timeZone: "UTC" }, /no option "timeZone", only encoding, recover, csv, limits/],
  [{ csv: { timezone: "UTC" } }, /no option "csv.timezone", only .*csv.timeZone/],
  [{ csv: { columns: { lat: 0 } } }, /no option "csv.columns.lat"/],
  [{ csv: { columns: { latitude: -1 } } }, /csv.columns.latitude must be .* not -1/],
  [{ csv: { columns: { latitude: 0, longitude: 0 } } }, /one column for latitude and longitude/],
  [{ csv: { rowsAs: "waypoints" } }, /csv.rowsAs must be "track" or/],
  [{ csv: { speedUnit: "furlongs" } }, /csv.speedUnit/],
  [{ csv: { dateOrder: "dmy" } }, /csv.dateOrder/],
  [{ csv: { separator: "" } }, /csv.separator/],
  [{ csv: { timeZone: "Mars" } }, /csv.timeZone/],
  [{ limits: { maxPoints: Number.NaN } }, /limits.maxPoints .* NaN/],
  [{ limits: { maxBytes: "9" } }, /limits.maxBytes .* "9"/],
  [{ encoding: 1252 }, /encoding/],
  [{ recover: "false" }, /recover/],
])("the read options %j are refused", (options, message) => {
  expect(() => readTrack(table, options)).toThrow(coded("invalid-argument", message));
});

test("null and undefined stand for an option that is left out", () => {
  for (const options of [
    null,
    { limits: null, encoding: null, name: undefined, csv: { columns: { latitude: null } } },
  ])
    expect(pointsOf(readTrack(Buffer.from(table), options))).toEqual([point]);
});

test.each([
  [() => readTrack(new Blob([table])), /not a Blob/],
  [() => toArray(readTrackStream(table, { signal: new AbortController() })), /signal .* an AbortController/],
  [() => toArray(readTrackStream(table, { onProgress: 1 })), /onProgress/],
  [() => writeTrack({ type: "FeatureCollection", features: [] }, "gpx"), /The document/],
  [() => writeTrack({ name: "A route", points: [point] }, "gpx"), /The document/],
  [() => writeTrack(Promise.resolve({}), "gpx"), /not a Promise/],
  [() => writeTrack({ tracks: { segments: [] } }, "gpx"), /tracks must be a list/],
  [() => writeTrack({ tracks: [null] }, "gpx"), /segments/],
  [() => writeTrack({ waypoints: [{ ...point, name: {} }] }, "gpx"), /"name" must be text/],
  [() => writeTrack({ waypoints: [{ ...point, extras: { seen: new Date(0) } }] }, "gpx"), /"seen" .* a Date/],
  [() => writeTrack({ waypoints: [{ ...point, extras: new Map() }] }, "gpx"), /extras .* a Map/],
  [() => writeTrack({}, "gpx", { version: "1.0" }), /only gpxVersion/],
  [() => writeTrack({}, "gpx", { gpxVersion: 1 }), /gpxVersion/],
  [() => toArray(writeTrackStream({ tracks: [] }, "gpx")), /use writeTrack/],
  [() => toArray(writeTrackStream([null], "gpx")), /type/],
  [() => toArray(writeTrackStream([{ type: "track", labels: "Van" }], "gpx")), /Labels/],
  [() => toArray(writeTrackStream([{ type: "track" }, { type: "points" }], "gpx")), /points/],
  [() => createTrackMeter().add(undefined), /A fix/],
  [() => measureTrack([[{ ...point, time: new Date(0) }]]), /epoch milliseconds, not a Date/],
  [() => measureTrack([[{ ...point, altitude: "5" }]]), /altitude/],
  [() => measureTrack([[{ ...point, latitude: "1" }]]), /latitude/],
  [() => measureTrack([], { threshold: 2 }), /only climbThreshold/],
  [() => thinTrack([]), /bbox/],
  [() => thinTrack([], { ...view, tolerance: 2 }), /tolerancePixels/],
  [() => thinTrack([], { ...view, projection: "EPSG:3857" }), /web-mercator/],
])("a wrong argument is refused by name (%#)", async (call, message) => {
  await expect((async () => call())()).rejects.toEqual(coded("invalid-argument", message));
});
