import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";

/** A path in a folder that goes when the test ends. */
export function scratch(name = "tracks.db") {
  const folder = mkdtempSync(join(tmpdir(), "tracklogger-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return join(folder, name);
}

export const START = Date.UTC(2025, 7, 9, 14);

/** A winding walk north-east, a point a second. */
export const walk = (count, from = 0) =>
  Array.from({ length: count }, (_, index) => index + from).map((step) => ({
    latitude: Number((46 + step * 1e-5 + 4e-4 * Math.sin(step / 40)).toFixed(7)),
    longitude: Number((8 + step * 1e-5).toFixed(7)),
    time: START + step * 1000,
    altitude: Math.round(1000 + 200 * Math.sin(step / 500)),
  }));

export const pointsOf = (document) => document.tracks.flatMap(({ segments }) => segments.flat());
