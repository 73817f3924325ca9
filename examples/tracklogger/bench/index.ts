// With no argument it runs everything; "views" or "transfers" runs one half.

import { createReadStream, createWriteStream, mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { writeTrackStream } from "@ediza/track";
import { FORMATS } from "../src/transfer/options.js";
import { run, serve } from "./command.js";
import { HISTORIES } from "./histories.js";
import { compareViews, timeAllRows } from "./viewports.js";

const [SMALL, LARGE] = [100_000, 1_000_000];
const TARGETS = { growth: 3, shareOfAllRows: 0.1, megabytes: 300 };

const [only] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), "tracklogger-bench-"));
const verdict = (value: number, target: number) => (value <= target ? "met" : "MISSED");

async function createDatabase(history: string, count: number): Promise<string> {
  const [file, database] = [join(folder, "history.csv"), join(folder, `${history} ${count}.db`)];
  await pipeline(writeTrackStream(HISTORIES[history]!(count), "csv"), createWriteStream(file));
  await run(["import", file, "--db", database]);
  return database;
}

async function benchViews(history: string, large: string): Promise<object> {
  const views = await compareViews(await createDatabase(history, SMALL), large);
  const worst = views.reduce((a, b) => (b.largeMs / b.smallMs > a.largeMs / a.smallMs ? b : a));
  const growth = worst.largeMs / worst.smallMs;
  const slowestMs = Math.max(...views.map(({ largeMs }) => largeMs));
  const allRowsMs = timeAllRows(large);
  return {
    "worst 1M / 100k": `${growth.toFixed(2)} at zoom ${worst.zoom}, ${verdict(growth, TARGETS.growth)}`,
    "slowest view / all rows": `${slowestMs.toFixed(1)} / ${allRowsMs.toFixed(0)} ms, ${verdict(slowestMs / allRowsMs, TARGETS.shareOfAllRows)}`,
    "coarsest, px": Math.max(...views.map(({ view }) => view.tolerancePixels)),
    "incomplete views": `${views.filter(({ view }) => !view.complete).length} of ${views.length}`,
  };
}

async function benchTransfers(database: string): Promise<Record<string, object>> {
  const allRowsMs = timeAllRows(database);
  const describe = ({ ms, megabytes }: { ms: number; megabytes: number }) =>
    `${megabytes.toFixed(0)} MB, ${verdict(megabytes, TARGETS.megabytes)}; ${(ms / 1000).toFixed(1)} s, ${(ms / allRowsMs).toFixed(1)}x all rows`;
  const copy = join(folder, "copy.db");
  const rows: Record<string, object> = {};
  for (const format of FORMATS) {
    const file = join(folder, `all.${format}`);
    const exported = await run(["export", "--db", database, "--format", format], file);
    const imported = await run(["import", file, "--db", copy]);
    rows[format] = {
      "file, MB": Math.round(statSync(file).size / 1e6),
      export: describe(exported),
      import: describe(imported),
    };
    rmSync(copy);
    if (format !== "gpx") rmSync(file);
  }

  const service = await serve(copy);
  const started = performance.now();
  const body = createReadStream(join(folder, "all.gpx"));
  const upload = await fetch(`${service.url}api/import`, { method: "POST", body, duplex: "half" });
  if (!upload.ok) throw new Error(await upload.text());
  await (await fetch(`${service.url}api/export?format=gpx`)).body!.pipeTo(new WritableStream());
  const ms = performance.now() - started;
  rows["gpx, both by HTTP"] = { import: describe({ ms, megabytes: await service.stop() }) };
  return rows;
}

try {
  const views: Record<string, object> = {};
  for (const [index, history] of Object.keys(HISTORIES).entries()) {
    const large = await createDatabase(history, LARGE);
    if (index === 0 && only !== "views") {
      console.log(`Import and export of ${LARGE} points. Target: a peak of at most ${TARGETS.megabytes} MB.`);
      console.table(await benchTransfers(large));
    }
    if (only === "transfers") break;
    views[history] = await benchViews(history, large);
    rmSync(large);
  }
  if (only !== "transfers") {
    console.log(
      `Views by HTTP. Targets: ${TARGETS.growth}x for 10x the points, and ${TARGETS.shareOfAllRows}x reading all rows.`,
    );
    console.table(views);
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
