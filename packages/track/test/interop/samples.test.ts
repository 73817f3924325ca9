import { createReadStream, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { sharedJson, sharedPath } from "../../../../test/support/shared-data.js";
import { measureTrack, readTrack, writeTrack } from "../../src/index.js";
import { content, pointsOf, readStreamed, roughly } from "../support.js";

const expected = sharedJson("location", "expected.json");
const read = (...path) => readTrack(readFileSync(sharedPath("location", ...path)));

function expectAt(point, wanted) {
  expect(Math.abs(point.latitude - wanted.lat)).toBeLessThan(1e-6);
  expect(Math.abs(point.longitude - wanted.lon)).toBeLessThan(1e-6);
  expect(point.time).toBe(wanted.time === null ? undefined : Date.parse(wanted.time));
}

describe.each(Object.entries(expected.tracks))("%s", (name, figures) => {
  test("reads as expected", () => {
    const document = read("tracks", name);
    const points = {
      trkpt: pointsOf(document),
      rtept: document.routes.flatMap((route) => route.points),
      wpt: document.waypoints,
    };
    const segments = document.tracks.flatMap((track) => track.segments).length;
    expect(figures).toMatchObject({
      // GPSBabel makes a track of each member of a MultiTrack, where we make a segment.
      tracks: name.endsWith(".kml") ? segments : document.tracks.length,
      segments,
      trackPoints: points.trkpt.length,
      timedTrackPoints: points.trkpt.filter(({ time }) => time !== undefined).length,
      routes: document.routes.length,
      routePoints: points.rtept.length,
      waypoints: points.wpt.length,
    });
    expectAt(points[figures.endsOf][0], figures.first);
    expectAt(points[figures.endsOf].at(-1), figures.last);
    expect(document.waypoints.find((point) => /[^\0-~]/.test(point.name ?? ""))?.name).toBe(
      figures.firstNonAsciiWaypointName,
    );
    expect(document.warnings).toEqual([]);
  });

  test("reads the same as a stream", async () => {
    const stream = createReadStream(sharedPath("location", "tracks", name), { highWaterMark: 1021 });
    expect(await readStreamed(stream)).toEqual(content(read("tracks", name)));
  });

  test.each(["gpx", "kml", "kmz", "geojson", "csv", "nmea"])("survives a round trip through %s", (format) => {
    const document = content(read("tracks", name));
    // A table has no row for a track without points.
    if (format === "csv") document.tracks = document.tracks.filter(({ segments }) => segments.length > 0);
    expect(content(readTrack(writeTrack(document, format)))).toEqual(
      format === "nmea" ? roughly(document) : document,
    );
  });
});

test.each(Object.entries(expected.nmea))(
  "%s reads as expected",
  (name, { points: count, first, last, confirmedBy }) => {
    const document = read("nmea", name);
    const points = pointsOf(document);
    expect(document.format).toBe("nmea");
    // Where no two tools agree, epochs with a GGA but no RMC may add to the count.
    expect(points.length).toBeGreaterThanOrEqual(count);
    expect(points.length).toBeLessThanOrEqual(confirmedBy.points.length > 0 ? count : count + 6);
    if (first && confirmedBy.first.length > 0) expectAt(points[0], first);
    if (last && confirmedBy.last.length > 0) expectAt(points.at(-1), last);
  },
);

test("the i-Blue logger's speeds are km/h", () => {
  expect(pointsOf(read("tracks", "iblue747.csv"))[1].speed).toBeCloseTo(4.2 / 3.6, 9);
});

test("a real mountain hike climbs at least its height, and is not all movement", () => {
  const { ascent, descent, minAltitude, maxAltitude, movingTimeMs, durationMs } = measureTrack(
    read("tracks", "gpsmap64s-mountain-hike.gpx").tracks[0],
  );
  const height = maxAltitude - minAltitude;
  expect(ascent / height).toBeGreaterThan(0.99);
  expect(ascent / height).toBeLessThan(1.3);
  // Its two segments end 56 m lower, in sum, than they start.
  expect(Math.abs(descent - ascent - 56)).toBeLessThan(5);
  expect(movingTimeMs / durationMs).toBeGreaterThan(0.4);
  expect(movingTimeMs / durationMs).toBeLessThan(0.9);
});
