import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";

/** Reads 60 MB, or as much of it as the limits let in, with the built package in a process of its own. */
const READ = `
  const [start, unit] = process.argv.slice(1);
  const { readTrack } = require("@ediza/track");
  try {
    readTrack(Buffer.concat([Buffer.from(start), Buffer.alloc(60e6, unit)]));
  } catch (error) {
    console.log(error.code);
  }`;

const LINE = "<kml><Placemark><LineString><coordinates>";

test.each([
  ["<gpx>", "<a>", "too-deep"],
  ["<gpx>", "<trk/>", "too-large"],
  ["<gpx><a ", 'b="" ', "too-large"],
  ["<gpx><name>", "&amp;", "truncated"],
  ["<gpx><!--", "->", "too-large"],
  ["<gpx><name><![CDATA[", "]>", "too-large"],
  ["<!DOCTYPE a [", "<x>", "too-large"],
  [LINE, "1,2 ", "too-large"],
  [LINE, "1,2,3,", "too-large"],
  [LINE, "1", "malformed"],
  ["<kml><Placemark>", "<Point/>", "too-large"],
  ['{"a":', "[", "too-deep"],
  ['{"properties":{"a":[', "{},", "too-large"],
  ['{"type":"MultiLineString","coordinates":[', "[],", "too-large"],
  ["lat,lon\n", "1,2\n", "too-large"],
  ['lat,lon\n1,2\n"', "1,2\n", "too-large"],
])("%j and then %j without end is refused as %s in a heap of 384 MB", (start, unit, code) => {
  const { stdout, stderr } = spawnSync(
    process.execPath,
    ["--max-old-space-size=384", "-e", READ, start, unit],
    {
      cwd: import.meta.dirname,
      encoding: "utf8",
      timeout: 170_000,
    },
  );
  expect(stdout.trim(), stderr).toBe(code);
});
