import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Database from "libsql";
import { onTestFinished } from "vitest";
import { createResolver } from "../../src/index.js";
import { createSqliteProvider } from "../../src/sqlite/index.js";

export const TRACKS = "content://hikes/tracks";
export const POINTS = "content://hikes/points";
export const SAMPLES = "content://hikes/samples";

export const hikes = {
  authority: "hikes",
  version: 1,
  tables: {
    tracks: {
      columns: { name: "text", note: "text?", done: { type: "boolean", default: false } },
      unique: [["name"]],
    },
    points: {
      columns: {
        trackId: { type: "integer", references: "tracks", onDelete: "cascade" },
        time: "integer",
        altitude: "real?",
      },
      unique: [["trackId", "time"]],
    },
    samples: {
      columns: {
        id: "bigint",
        whole: "integer?",
        long: "bigint?",
        real: "real?",
        order: "text?",
        blob: "blob?",
        flag: "boolean?",
        json: "json?",
      },
    },
  },
  routes: {
    tracks: "tracks",
    "tracks/:id": "tracks",
    "named/:name": "tracks",
    "tracks/:trackId/points": "points",
    points: "points",
    "points/:id": "points",
    samples: "samples",
    "samples/:id": "samples",
  },
};

export function temporaryFile() {
  const folder = mkdtempSync(join(tmpdir(), "content-uri-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return join(folder, "hikes.db");
}

export function open(changes = {}, file = ":memory:") {
  const database = new Database(file);
  onTestFinished(() => void (database.open && database.close()));
  const provider = createSqliteProvider(database, { ...hikes, ...changes });
  return { database, provider, resolver: createResolver({ providers: [provider] }) };
}

/** Tracks 1 and 2, the first with points at times 0 to `count` - 1. */
export function openWithPoints(count, changes = {}, file = ":memory:") {
  const store = open(changes, file);
  store.resolver.bulkInsert(TRACKS, [{ name: "one" }, { name: "two" }]);
  store.resolver.bulkInsert(
    `${TRACKS}/1/points`,
    Array.from({ length: count }, (_, time) => ({ time, altitude: (time * 37) % 11 })),
  );
  return store;
}

export const pluck = (rows, column) => Array.from(rows, (row) => row[column]);
