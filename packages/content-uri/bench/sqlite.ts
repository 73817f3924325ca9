import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createResolver } from "@ediza/content-uri";
import { createSqliteProvider } from "@ediza/content-uri/sqlite";
import Database from "libsql";
import { compare } from "./compare.js";

const ROWS = 50_000;
const GROUP = 50;
const INSERT = "INSERT INTO points (trackId, time, latitude, longitude, altitude) VALUES ";

const rows = Array.from({ length: ROWS }, (_, n) => ({
  time: 1.7e12 + 1000 * n,
  latitude: 37.68 + n * 1e-6,
  longitude: -119.17 - n * 1e-6,
  altitude: 2800 + (n % 300),
}));

/** Both sides get a fresh file with the same schema and durability. */
function open(file: string) {
  const database = new Database(file);
  const provider = createSqliteProvider(database, {
    authority: "bench",
    version: 1,
    tables: {
      points: {
        columns: {
          trackId: "integer",
          time: "integer",
          latitude: "real",
          longitude: "real",
          altitude: "real?",
        },
        unique: [["trackId", "time"]],
      },
    },
    routes: { "tracks/:trackId/points": "points" },
  });
  const resolver = createResolver({ providers: [provider] });
  return { database, resolver, points: provider.uri("tracks/:trackId/points", { trackId: 1 }) };
}

type Store = ReturnType<typeof open>;

function insertOneByOne({ database }: Store): void {
  const statement = database.prepare(`${INSERT}(?, ?, ?, ?, ?)`);
  database.transaction(() => {
    for (const row of rows) statement.run([1, row.time, row.latitude, row.longitude, row.altitude]);
  })();
}

function insertInGroups({ database }: Store): void {
  const statement = database.prepare(INSERT + Array(GROUP).fill("(?, ?, ?, ?, ?)").join());
  database.transaction(() => {
    let values: number[] = [];
    for (const row of rows) {
      if (values.push(1, row.time, row.latitude, row.longitude, row.altitude) < 5 * GROUP) continue;
      statement.run(values);
      values = [];
    }
  })();
}

function sumTimes(points: Iterable<unknown>): number {
  let sum = 0;
  for (const point of points) sum += (point as { time: number }).time % 1e6;
  return sum;
}

export function benchSqlite(): void {
  const folder = mkdtempSync(join(tmpdir(), "content-uri-bench-"));
  let files = 0;
  const inFreshFile = (fill: (store: Store) => unknown) => () => {
    const store = open(join(folder, `${files++}.db`));
    fill(store);
    const digest = store.database.prepare("SELECT count(*), sum(altitude), max(time) FROM points").all();
    store.resolver.close();
    return digest;
  };
  try {
    const ours = inFreshFile(({ resolver, points }) => resolver.bulkInsert(points, rows));
    const insert = { name: "Bulk insert", operations: ROWS, ours };
    compare({
      ...insert,
      peerName: "bare libsql, a row a statement",
      target: 0.7,
      peer: inFreshFile(insertOneByOne),
    });
    compare({
      ...insert,
      peerName: `bare libsql, ${GROUP} rows a statement`,
      peer: inFreshFile(insertInGroups),
    });

    const { database, resolver, points } = open(join(folder, "read.db"));
    resolver.bulkInsert(points, rows);
    compare({
      name: "Stream rows",
      peerName: "bare libsql iterate",
      operations: ROWS,
      ours: () => sumTimes(resolver.query(points, { sortOrder: "time" })),
      peer: () =>
        sumTimes(database.prepare("SELECT * FROM points WHERE trackId = 1 ORDER BY time").iterate()),
    });
    resolver.close();
  } finally {
    rmSync(folder, { recursive: true });
  }
}
