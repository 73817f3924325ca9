import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import type { Result } from "./job.js";

const GPX_POINTS = 200_000;
const STREAM_POINTS = [250_000, 1_000_000];
const FORMATS = ["gpx", "kml", "kmz", "geojson", "csv", "nmea"];

const folder = mkdtempSync(join(tmpdir(), "ediza-bench-"));
const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));
// Jobs run as plain JavaScript, so that no TypeScript loader counts toward their memory.
const script = here("../node_modules/.cache/bench-job.mjs");
mkdirSync(join(script, ".."), { recursive: true });
buildSync({
  entryPoints: [here("job.ts")],
  outfile: script,
  bundle: true,
  packages: "external",
  format: "esm",
});

const run = (...job: (string | number)[]): Result =>
  JSON.parse(
    execFileSync(process.execPath, ["--max-old-space-size=4096", script, ...job.map(String)], {
      encoding: "utf8",
    }),
  );
const median = (values: number[]) => values.sort((a, b) => a - b)[values.length >> 1]!;
const verdict = (met: boolean) => (met ? "met" : "MISSED");

function gpsbabelMs(file: string): number | undefined {
  const started = performance.now();
  return spawnSync("gpsbabel", ["-i", "gpx", "-f", file]).status === 0
    ? performance.now() - started
    : undefined;
}

function compareGpx(): void {
  const file = join(folder, "walk.gpx");
  run("write", file, "gpx", GPX_POINTS);
  const rounds = [1, 2, 3].map(() => ({
    ours: run("ours", file),
    peer: run("togeojson", file),
    gpsbabel: gpsbabelMs(file),
  }));
  for (const { ours, peer } of rounds) {
    if (ours.points !== GPX_POINTS || ours.latitudeSum !== peer.latitudeSum)
      throw new Error("The readers disagree.");
  }
  const of = (reader: "ours" | "peer", figure: keyof Result) =>
    median(rounds.map((round) => round[reader][figure]));
  const ratio = of("peer", "wallMs") / of("ours", "wallMs");
  const peak = of("ours", "peakMegabytes");
  console.log(
    `Reading a GPX of ${GPX_POINTS} points (${(statSync(file).size / 1e6).toFixed(0)} MB), median of 3 fresh processes`,
  );
  for (const [name, reader] of [
    ["readTrack", "ours"],
    ["@tmcw/togeojson", "peer"],
  ] as const) {
    const [wall, cpu, memory] = (["wallMs", "cpuMs", "peakMegabytes"] as const).map((figure) =>
      of(reader, figure).toFixed(0),
    );
    console.log(`  ${name}: ${wall} ms (${cpu} ms of CPU), peak ${memory} MB`);
  }
  if (rounds.every(({ gpsbabel }) => gpsbabel)) {
    const wall = median(rounds.map(({ gpsbabel }) => gpsbabel!));
    console.log(`  gpsbabel: ${wall.toFixed(0)} ms, ${(of("peer", "wallMs") / wall).toFixed(1)}x togeojson`);
  }
  const cpuRatio = of("peer", "cpuMs") / of("ours", "cpuMs");
  console.log(
    `  ${ratio.toFixed(1)}x togeojson (${cpuRatio.toFixed(1)}x by CPU); target 10x ${verdict(ratio >= 10)}`,
  );
  console.log(`  peak ${peak.toFixed(0)} MB; target 200 MB ${verdict(peak < 200)}`);
}

function compareStreams(): void {
  console.log(`Streaming ${STREAM_POINTS.join(" -> ")} points: peak MB, and seconds of CPU for the larger`);
  for (const format of FORMATS) {
    const file = join(folder, `stream.${format}`);
    const [small, large] = STREAM_POINTS.map((count) => {
      const results = { write: run("write", file, format, count), read: run("read", file) };
      if (results.read.points !== count) throw new Error(`${format} lost points.`);
      return results;
    });
    const cells = (["write", "read"] as const).map(
      (job) =>
        `${job} ${small![job].peakMegabytes.toFixed(0)} -> ${large![job].peakMegabytes.toFixed(0)} MB, ${(large![job].cpuMs / 1000).toFixed(1)} s`,
    );
    console.log(`  ${format.padEnd(8)}${cells.join("; ")}`);
  }
}

try {
  compareGpx();
  compareStreams();
} finally {
  rmSync(folder, { recursive: true });
  rmSync(script);
}
