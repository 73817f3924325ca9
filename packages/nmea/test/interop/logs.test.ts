import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { sharedJson, sharedPath } from "../../../../test/support/shared-data.js";
import { decodeAll } from "../lines.js";

const logs = Object.entries(sharedJson("location", "expected.json").nmea);
/** Epochs with a valid GGA or GLL and no RMC are fixes too. The expected figures count RMCs. */
const FIXES_WITHOUT_RMC = { "bundg_zeus_9.nmea": 3, "nmea-ms.nmea": 1 };

const point = ({ lat, lon, time }) => ({
  latitude: expect.closeTo(lat, 6),
  longitude: expect.closeTo(lon, 6),
  time: Date.parse(time),
});

function expectPoints(fixes, expected, figures) {
  if (figures.includes("points")) expect(fixes).toHaveLength(expected.points);
  if (expected.first && figures.includes("first")) expect(fixes[0]).toMatchObject(point(expected.first));
  if (expected.last && figures.includes("last")) expect(fixes.at(-1)).toMatchObject(point(expected.last));
}

describe.each(logs)("%s", (name, expected) => {
  const bytes = readFileSync(sharedPath("location", "nmea", name));
  const seen = decodeAll([bytes]);

  it("has the expected sentences", () => {
    const { stats, sentence } = decodeAll([bytes], { requireChecksum: true });
    const types = Object.keys(expected.types).map((type) => [
      type,
      sentence.filter((one) => one.type === type).length,
    ]);
    expect(stats.sentences).toBe(expected.sentences);
    expect(Object.fromEntries(types)).toEqual(expected.types);
    expect(seen.stats.badChecksums).toBe(expected.badChecksums);
  });

  it("has the expected points", () => {
    const extra = FIXES_WITHOUT_RMC[name] ?? 0;
    const rmcTimes = new Set(
      seen.sentence.filter((one) => one.type === "RMC" && one.valid).map((one) => one.date + one.timeOfDayMs),
    );
    const figures = ["points", "first", "last"];
    expect(seen.fix).toHaveLength(expected.points + extra);
    expectPoints(extra ? seen.fix.filter((fix) => rmcTimes.has(fix.time)) : seen.fix, expected, figures);
    expectPoints(
      seen.fix,
      expected,
      figures.filter((figure) => expected.confirmedBy[figure].length > 0),
    );
  });

  it("reads the same seven bytes at a time", () => {
    const chunks = Array.from({ length: Math.ceil(bytes.length / 7) }, (_, index) =>
      bytes.subarray(index * 7, index * 7 + 7),
    );
    expect(decodeAll(chunks)).toEqual(seen);
  });
});
