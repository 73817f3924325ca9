import { expect, test } from "vitest";
import { underMemoryCap } from "../../../../test/support/memory-cap.js";

/** `file` is an expression. Gives the limit that it passes, another error's code, or the number of waypoints. */
function outcomeOf(file, options = {}, heapMb = 384) {
  const body = `
    const endless = (start, unit) => Buffer.concat([Buffer.from(start), Buffer.alloc(60e6, unit)]);
    const many = (count, item) => Array.from({ length: count }, (_, index) => item(index)).join();
    try {
      return require("@ediza/track").readTrack(${file}, ${JSON.stringify(options)}).waypoints.length;
    } catch (error) {
      return error.limit ?? error.code;
    }`;
  return underMemoryCap(body, { heapMb }).value;
}

const LINE = "<kml><Placemark><LineString><coordinates>";

test.each([
  ["<gpx>", "<a>", "maxDepth"],
  ["<gpx>", "<trk/>", "maxPoints"],
  ["<gpx><a ", 'b="" ', "maxAttributes"],
  ["<gpx><name>", "&amp;", "truncated"],
  ["<gpx><name><![CDATA[", "]>", "maxTextLength"],
  [LINE, "1,2 ", "maxPoints"],
  [LINE, "1,2,3,", "maxPoints"],
  [LINE, "1", "malformed"],
  ["<kml><Placemark>", "<Point/>", "maxPoints"],
  ['{"a":', "[", "maxDepth"],
  ['{"properties":{"a":[', "{},", "maxPoints"],
  ['{"type":"MultiLineString","coordinates":[', "[],", "maxPoints"],
  ["lat,lon\n", "1,2\n", "maxPoints"],
  ['lat,lon\n1,2\n"', "1,2\n", "maxTextLength"],
  ["lat,lon,date\n", `1,2,01/02/2024${",".repeat(5000)}\n`, "ambiguous"],
  ["$GPGLL,5000.05254,N,04500.02356,E,,A\n", `$PEDZ,1,PNT,1,${"x".repeat(60)}\n`, "maxTextLength"],
])("%j and then a unit without end (%#) is refused in a heap of 384 MB", (start, unit, outcome) => {
  expect(outcomeOf(`endless(${JSON.stringify(start)}, ${JSON.stringify(unit)})`)).toBe(outcome);
});

test.each(["zip", "gzip"])("a %s bomb of 100 MB passes maxBytes in a heap of 64 MB", (kind) => {
  const packed = `require("node:zlib").gzipSync(Buffer.concat([Buffer.from("<kml>"), Buffer.alloc(1e8, "<a>" + "x".repeat(993) + "</a>")]), { level: 1 })`;
  // The header of a deflated entry "a.kml" whose sizes follow it.
  const header = 'Buffer.from("504b0304140008000800" + "00".repeat(16) + "05000000612e6b6d6c", "hex")';
  const file = kind === "zip" ? `Buffer.concat([${header}, ${packed}.subarray(10)])` : packed;
  expect(outcomeOf(file, { limits: { maxBytes: 9e7 } }, 64)).toBe("maxBytes");
});

// Each would take hours or gigabytes if its cost were the product of its two counts.
test.each([
  [
    "points and properties",
    `'{"properties":{' + many(9000, (n) => '"k' + n + '":1') + '},"geometry":{"type":"MultiPoint","coordinates":[' + many(1e5, () => "[1,2]") + "]}}"`,
    1e5,
  ],
  [
    "lines and lists",
    `'{"properties":{"coordinateProperties":{' + many(5e4, (n) => '"k' + n + '":[1]') + '}},"geometry":{"type":"MultiLineString","coordinates":[[[1,2]],' + many(5e4, () => "[]") + "]}}"`,
    0,
  ],
  ["spaces in a time", `"lat,lon,time\\n1,2,1:00" + " ".repeat(5e6) + "x"`, 0],
])("many %s read in a heap of 128 MB", (_, file, waypoints) => {
  expect(outcomeOf(file, {}, 128)).toBe(waypoints);
});

test("writers stream 100 MB through a heap of 32 MB", () => {
  const body = `
    const { writeTrackStream } = require("@ediza/track");
    function* events() {
      for (let index = 0; index < 1e4; index++)
        yield { type: "waypoint", point: { latitude: 1, longitude: 2, name: "x".repeat(1e4) + index } };
    }
    const lengths = [];
    for (const format of ["gpx", "kml", "geojson", "csv", "nmea"]) {
      let length = 0;
      for await (const chunk of writeTrackStream(events(), format)) length += chunk.length;
      lengths.push(length);
    }
    return Math.min(...lengths);`;
  expect(underMemoryCap(body, { heapMb: 32 }).value).toBeGreaterThan(1e8);
});
