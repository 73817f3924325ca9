import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { readTrack, writeTrack } from "@ediza/track";
import { expect, it } from "vitest";
import { requirePeer } from "../../../../test/support/peers.js";
import { sharedPath } from "../../../../test/support/shared-data.js";
import { run } from "../support/command.js";
import { pointsOf, scratch, walk } from "../support/files.js";
import { start } from "../support/service.js";

const NOTHING = { tracks: 0, routes: 0, points: 0, places: 0 };
const content = ({ tracks, routes, waypoints }) => ({ tracks, routes, waypoints });
const samples = (folder) => readdirSync(sharedPath("location", folder)).map((name) => `${folder}/${name}`);
const gpsbabel = (args, input) =>
  execFileSync(requirePeer("gpsbabel"), args, {
    input,
    maxBuffer: 2 ** 28,
    env: { ...process.env, TZ: "UTC" },
  });

it.each([...samples("tracks"), ...samples("nmea")])(
  "keeps all of %s, and knows it again in other formats",
  async (sample) => {
    const service = await start();
    const file = readFileSync(sharedPath("location", sample));
    await service.upload(file);
    expect(content(await service.exported())).toEqual(content(readTrack(writeTrack(readTrack(file), "gpx"))));
    expect((await service.upload(file)).added).toEqual(NOTHING);
    for (const format of ["nmea", ["kmz", "geojson", "csv"][sample.length % 3]]) {
      expect((await service.upload(await service.download(`format=${format}`))).added, format).toEqual(
        NOTHING,
      );
    }
  },
);

it.each([
  ["gpx", "gpx"],
  ["kml", "kml"],
  ["csv", "unicsv"],
  ["nmea", "nmea"],
])("exports a phone's track as %s that GPSBabel reads", async (format, reader) => {
  const service = await start();
  const points = walk(200);
  for (const { latitude, longitude, time, altitude } of points) {
    await service.get(
      `/osmand?id=Zo%C3%AB&lat=${latitude}&lon=${longitude}&timestamp=${time}&altitude=${altitude}&batt=50`,
    );
  }
  const file = scratch(`track.${format}`);
  writeFileSync(file, (await run(["export", "--db", service.database, "--format", format])).bytes);
  const seen = pointsOf(readTrack(gpsbabel(["-t", "-i", reader, "-f", file, "-o", "gpx", "-F", "-"])));
  const near = (value) => expect.closeTo(value, 6);
  expect(seen).toMatchObject(
    points.map((point) => ({ ...point, latitude: near(point.latitude), longitude: near(point.longitude) })),
  );
});

it.each(["gpx,gpxver=1.1", "kml,track=1,lines=0,points=0", "unicsv,utc=0", "nmea"])(
  "imports GPSBabel's %s",
  async (writer) => {
    const points = walk(200);
    // Without a kind of fix, GPSBabel marks its NMEA sentences as void.
    const input = gpsbabel(
      ["-t", "-i", "gpx", "-f", "-", "-x", "track,fix=3d", "-o", writer, "-F", "-"],
      writeTrack({ tracks: [{ segments: [points] }] }, "gpx"),
    );
    const service = await start();
    expect(await run(["import", "-", "--db", service.database], { input })).toMatchObject({ code: 0 });
    // GPSBabel's NMEA has three decimals of a minute.
    const near = (value) => expect.closeTo(value, 4);
    expect(pointsOf(await service.exported())).toMatchObject(
      points.map((point) => ({ ...point, latitude: near(point.latitude), longitude: near(point.longitude) })),
    );
  },
);
