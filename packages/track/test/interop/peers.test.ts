import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { requirePeer } from "../../../../test/support/peers.js";
import { sharedJson, sharedPath } from "../../../../test/support/shared-data.js";
import { readTrack, writeTrack } from "../../src/index.js";
import { pointsOf, SAMPLE } from "../support.js";

const folder = mkdtempSync(join(tmpdir(), "ediza-track-"));
afterAll(() => rmSync(folder, { recursive: true }));

const sample = (name) => readTrack(readFileSync(sharedPath("location", "tracks", name)));
const names = Object.keys(sharedJson("location", "expected.json").tracks);

/** Debian's pytrainer ships Topografix's and the OGC's own schemas. */
function schemaErrors(xml, schema) {
  const options = ["--noout", "--nonet", "--schema", `/usr/share/pytrainer/schemas/${schema}`, "-"];
  const { status, stderr } = spawnSync(requirePeer("xmllint"), options, {
    input: xml,
    encoding: "utf8",
    timeout: 120_000,
  });
  return status === 0 ? "" : stderr;
}
const gpxErrors = (xml) => schemaErrors(xml, "Topografix_gpx11.xsd");

/** What GPSBabel makes of a file, passed back as GPX. */
function throughGpsbabel(text, format, ...flags) {
  const file = join(folder, "input");
  writeFileSync(file, text);
  const output = ["-o", "gpx,gpxver=1.1,garminextensions", "-F", "-"];
  const options = [...flags, "-i", format, "-f", file, ...output];
  return readTrack(
    execFileSync(requirePeer("gpsbabel"), options, { maxBuffer: 1 << 26, stdio: "pipe", timeout: 120_000 }),
  );
}

const DIGITS = { latitude: 7, longitude: 7, altitude: 2 };
const pick = (points, ...fields) =>
  points.map((point) => Object.fromEntries(fields.map((field) => [field, point[field]])));
const near = (points, ...fields) =>
  points.map((point) =>
    Object.fromEntries(
      fields.map((field) => [
        field,
        field in DIGITS && field in point ? expect.closeTo(point[field], DIGITS[field]) : point[field],
      ]),
    ),
  );
function expectSame(theirs, ours, ...more) {
  const fields = ["latitude", "longitude", ...more];
  expect(pick(theirs, ...fields)).toEqual(near(ours, ...fields));
}

test("the validator can fail", () => {
  expect(gpxErrors(writeTrack(SAMPLE, "gpx").replace('lat="47.25"', 'lat="1e-7"'))).toMatch(
    /not a valid value/,
  );
});

test("awkward values still validate", () => {
  const links = [
    "http://a b/%zz",
    "#a#b",
    "1:2",
    "http://[x",
    "C:\\x",
    "https://example.org/ä ?q=1",
    "photo 1.jpg",
  ];
  const waypoints = links.map((link) => ({
    latitude: 1e-9,
    longitude: 180,
    altitude: 1e22,
    satellites: 4.5,
    name: "\0]]>\ud800",
    link,
  }));
  expect(gpxErrors(writeTrack({ ...SAMPLE, waypoints }, "gpx"))).toBe("");
});

test("KML without times validates against the OGC's schema", () => {
  const { name, waypoints, routes, tracks } = SAMPLE;
  const kml = writeTrack({ name, waypoints, routes, tracks: tracks.slice(1) }, "kml");
  // The schema knows nothing of Google's gx extension.
  expect(schemaErrors(kml.replace(/<gx:SimpleArrayField[^>]*>/g, ""), "ogckml22.xsd")).toBe("");
});

describe.each(names)("%s", (name) => {
  test("is written as GPX that validates", () => {
    expect(gpxErrors(writeTrack(sample(name), "gpx"))).toBe("");
  });

  test.each(["1.0", "1.1"])("is read back equal by GPSBabel from GPX %s", (gpxVersion) => {
    const ours = sample(name);
    const theirs = throughGpsbabel(writeTrack(ours, "gpx", { gpxVersion }), "gpx");
    const outline = ({ tracks }) =>
      tracks.map((track) => [track.name, track.segments.map((points) => points.length)]);
    expect(outline(theirs)).toEqual(outline(ours));
    expectSame(
      pointsOf(theirs),
      pointsOf(ours),
      "altitude",
      "time",
      ...(gpxVersion === "1.1" ? ["heartRate"] : []),
    );
    expectSame(theirs.waypoints, ours.waypoints, "altitude", "time", "name");
    expectSame(
      theirs.routes.flatMap(({ points }) => points),
      ours.routes.flatMap(({ points }) => points),
      "name",
    );
  });
});

describe.each([
  "gpsmap64s-mountain-hike.gpx",
  "garmin-connect-run.gpx",
  "cerknicko-jezero.gpx",
  "gxmultitrack.kml",
])("GPSBabel reads %s back equal", (name) => {
  test("from KML", () => {
    const ours = sample(name);
    const theirs = throughGpsbabel(writeTrack(ours, "kml"), "kml");
    expectSame(pointsOf(theirs), pointsOf(ours), "altitude", "time");
    expectSame(theirs.waypoints, ours.waypoints, "name");
  });

  test("from GeoJSON", () => {
    const ours = sample(name);
    const theirs = throughGpsbabel(writeTrack(ours, "geojson"), "geojson");
    // GPSBabel 1.8 reads neither the altitudes nor the times of a GeoJSON line.
    expectSame(pointsOf(theirs), pointsOf(ours));
    expectSame(theirs.waypoints, ours.waypoints, "name");
  });

  test("from CSV", () => {
    const { tracks } = sample(name);
    const theirs = throughGpsbabel(writeTrack({ tracks }, "csv"), "unicsv", "-t");
    expectSame(pointsOf(theirs), pointsOf({ tracks }), "altitude", "time", "heartRate");
  });

  test("from NMEA", () => {
    const ours = sample(name);
    const theirs = throughGpsbabel(writeTrack(ours, "nmea"), "nmea");
    // To any other NMEA reader, two fixes at one time are one.
    const epochs = pointsOf(ours).filter((point, index, all) => point.time !== all[index - 1]?.time);
    expectSame(pointsOf(theirs), epochs, "altitude", "time");
    expectSame(theirs.waypoints, ours.waypoints);
  });
});
