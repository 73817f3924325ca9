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
  ["<gpx>", "<a>", "limit-exceeded"],
  ["<gpx>", "<trk/>", "limit-exceeded"],
  ["<gpx><a ", 'b="" ', "limit-exceeded"],
  ["<gpx><name>", "&amp;", "truncated"],
  ["<gpx><!--", "->", "limit-exceeded"],
  ["<gpx><name><![CDATA[", "]>", "limit-exceeded"],
  ["<!DOCTYPE a [", "<x>", "limit-exceeded"],
  [LINE, "1,2 ", "limit-exceeded"],
  [LINE, "1,2,3,", "limit-exceeded"],
  [LINE, "1", "malformed"],
  ["<kml><Placemark>", "<Point/>", "limit-exceeded"],
  ['{"a":', "[", "limit-exceeded"],
  ['{"properties":{"a":[', "{},", "limit-exceeded"],
  ['{"type":"MultiLineString","coordinates":[', "[],", "limit-exceeded"],
  ["lat,lon\n", "1,2\n", "limit-exceeded"],
  ['lat,lon\n1,2\n"', "1,2\n", "limit-exceeded"],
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
