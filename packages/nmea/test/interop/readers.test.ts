import { execFileSync } from "node:child_process";
import { expect, it } from "vitest";
import { requirePeer } from "../../../../test/support/peers.js";
import { encodeFix } from "../../src/index.js";

const track = Array.from({ length: 8 }, (_, step) => ({
  latitude: -33.5 + step / 1000,
  longitude: -70.25 - step / 1000,
  time: Date.UTC(2023, 11, 31, 23, 59, 56 + step),
  altitude: 500 + step,
  geoidSeparation: 30,
  speed: 1 + step,
  bearing: 10 * step + 5,
  satellites: 9,
  hdop: 0.9,
}));
const input = track.map((fix) => encodeFix(fix)).join("");
/** The test runner cannot interrupt a synchronous call, so it has its own limit. */
const feeding = { input, encoding: "utf8", timeout: 120_000 } as const;
const near = ({ latitude, longitude, time, altitude, speed, bearing }) => ({
  latitude: expect.closeTo(latitude, 6),
  longitude: expect.closeTo(longitude, 6),
  time,
  altitude,
  speed: expect.closeTo(speed, 2),
  bearing,
});

it("writes what GPSBabel reads back", () => {
  const args = ["-t", "-i", "nmea", "-f", "-", "-o", "gpx,gpxver=1.0", "-F", "-"];
  const gpx = execFileSync(requirePeer("gpsbabel"), args, feeding);
  const points = [...gpx.matchAll(/<trkpt lat="(.*?)" lon="(.*?)">(.*?)<\/trkpt>/gs)].map(
    ([, lat, lon, body]) => {
      const tag = (name) => body.match(`<${name}>(.*?)<`)?.[1];
      return {
        latitude: +lat,
        longitude: +lon,
        time: Date.parse(tag("time")),
        altitude: +tag("ele"),
        speed: +tag("speed"),
        bearing: +tag("course"),
      };
    },
  );
  expect(points).toEqual(track.map(near));
});

it("writes what gpsd reads back", () => {
  const lines = execFileSync(requirePeer("gpsdecode"), feeding).trim().split("\n");
  const reports = lines
    .map((text) => JSON.parse(text))
    .filter((report) => report.class === "TPV" && report.time);
  const points = [...new Map(reports.map((tpv) => [tpv.time, tpv])).values()].map((tpv) => ({
    latitude: tpv.lat,
    longitude: tpv.lon,
    time: Date.parse(tpv.time),
    altitude: tpv.altMSL,
    speed: tpv.speed,
    bearing: tpv.track,
  }));
  // gpsd spends the first epoch on learning the receiver's cycle.
  expect(points.slice(-7)).toEqual(track.slice(1).map(near));
});
