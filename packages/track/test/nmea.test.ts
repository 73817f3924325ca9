import { encodeSentence } from "@ediza/nmea";
import { expect, test } from "vitest";
import { readTrack, writeTrack } from "../src/index.js";
import { at, pointsOf, SAMPLE } from "./support.js";

function log(...bodies) {
  return bodies
    .map((body) => body.split(","))
    .map(([address, ...fields]) => encodeSentence({ type: "other", address, fields }))
    .join("");
}
const rmc = (time, date) => `GPRMC,${time},A,4630.000,N,00715.000,E,0.0,,${date},,`;
const gga = (time) => `GPGGA,${time},4630.000,N,00715.000,E,1,08,1.0,900.0,M,,M,,`;

test("the day advances once at midnight", () => {
  const points = pointsOf(readTrack(log(rmc("235901", "010124"), gga("000001"), rmc("000001", "020124"))));
  expect(points.map(({ time }) => time)).toEqual([at("2024-01-01T23:59:01Z"), at("2024-01-02T00:00:01Z")]);
});

test("a damaged sentence is skipped with a warning, under comments that look like a header", () => {
  const read = readTrack(
    `# lat,lon\n${log(rmc("100000", "010124"))}$GPGSV,4,,,A*7A\r\n${log(rmc("100001", "010124"))}`,
  );
  expect([read.format, pointsOf(read).length, read.warnings.map(({ code }) => code)]).toEqual([
    "nmea",
    2,
    ["damaged"],
  ]);
});

test("a log without a date says so", () => {
  const read = readTrack(log(gga("100000"), gga("100001")));
  expect(pointsOf(read).map(({ time, altitude }) => [time, altitude])).toEqual([
    [undefined, 900],
    [undefined, 900],
  ]);
  expect(read.warnings.map(({ code }) => code)).toEqual(["no-date"]);
});

test("a waypoint that the receiver repeats is read once", () => {
  const waypoint = "GPWPL,4630.000,S,00715.000,W,HUT";
  expect(readTrack(log(waypoint, waypoint)).waypoints).toEqual([
    { latitude: -46.5, longitude: -7.25, name: "HUT" },
  ]);
});

test("written notes are ASCII and fit NMEA's 82 characters", () => {
  for (const line of writeTrack(SAMPLE, "nmea").trim().split("\r\n")) {
    if (/^\$(PEDZ|GPWPL)/.test(line)) expect(line).toMatch(/^\$[ -#%-)+-}]{1,76}\*[0-9A-F]{2}$/);
  }
});

test("a table that quotes a sentence is still a table", () => {
  expect(readTrack(`lat,lon,raw\n1,2,"${log(gga("100000")).trim()}"`).format).toBe("csv");
});

test("a log in which no epoch has a fix says so", () => {
  const { tracks, warnings } = readTrack("$GPRMC,144602.00,V,,,,,,,011120,,,N*7B\r\n");
  expect([tracks, warnings.map(({ code }) => code)]).toEqual([[], ["no-fix"]]);
});

test("a waypoint that is cut off is skipped, and not put somewhere else", () => {
  const { waypoints, warnings } = readTrack("$GPGLL,5000.05254,N,04500.02356,E,,A\n$GPWPL,4630.000,N,008");
  expect([waypoints, warnings.map(({ code }) => code)]).toEqual([[], ["damaged"]]);
});
