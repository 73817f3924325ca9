import { createManualProvider } from "@ediza/location";
import { writeTrack } from "@ediza/track";
import Database from "libsql";
import { expect, it, onTestFinished, vi } from "vitest";
import { createBacklog } from "../src/logging/backlog.js";
import { openStore } from "../src/store/store.js";
import { sweep } from "../src/store/sweep.js";
import { until } from "./support/client.js";
import { launch, listening } from "./support/command.js";
import { pointsOf, scratch, walk } from "./support/files.js";
import { start } from "./support/service.js";

const osmand = ({ latitude, longitude, time, altitude }) =>
  `/osmand?id=a&lat=${latitude}&lon=${longitude}&timestamp=${time}&altitude=${altitude}`;
const scalar = (file, sql) => new Database(file).prepare(sql).raw().get()[0];

it("has every acknowledged position once, after kill -9 in the middle of sending", async () => {
  const database = scratch();
  const points = walk(300);
  const acknowledged = new Set();
  for (const killAt of [40, 150, Infinity]) {
    const service = await listening(["serve", "--db", database]);
    expect(pointsOf(await service.exported())).toEqual(expect.arrayContaining([...acknowledged]));
    const waiting = points.filter((point, index) => !acknowledged.has(point) || index % 10 === 0);
    const sender = async () => {
      for (let point = waiting.shift(); point; point = waiting.shift()) {
        await service.get(osmand(point));
        if (acknowledged.add(point).size >= killAt) service.stop();
      }
    };
    await Promise.allSettled(Array.from({ length: 6 }, sender));
    await service.stop();
    expect(acknowledged.size).toBeGreaterThanOrEqual(Math.min(killAt, 300));
  }
  const service = await start({ database });
  expect(pointsOf(await service.exported())).toEqual(points);
  expect(await service.tracks()).toMatchObject([{ points: 300 }]);
  expect([scalar(database, "PRAGMA integrity_check"), scalar(database, "PRAGMA journal_mode")]).toEqual([
    "ok",
    "wal",
  ]);
});

it("shows nothing of a killed import, and frees its space once it is surely dead", async () => {
  const service = await start();
  const file = writeTrack({ tracks: [{ segments: [walk(30_000)] }] }, "gpx");
  const rows = () => scalar(service.database, "SELECT count(*) FROM points");
  const importer = launch(["import", "-", "--db", service.database]);
  importer.child.stdin.on("error", () => {}).write(file.slice(0, -100));
  await until(() => expect(rows()).toBeGreaterThan(17_000));
  await importer.stop();
  expect(await service.tracks()).toEqual([]);

  const store = openStore(service.database);
  onTestFinished(() => store.close());
  await sweep(store);
  expect(rows()).toBeGreaterThan(17_000);
  store.resolver.update(store.uri("imports"), { touchedAt: Date.now() - 601_000 });
  await sweep(store);
  expect([rows(), scalar(service.database, "SELECT count(*) FROM pieces")]).toEqual([0, 0]);
});

it("refuses phones and holds the receiver's fixes while the disk is full, then goes on", async () => {
  const exec = vi.spyOn(Database.prototype, "exec");
  const gps = createManualProvider();
  const service = await start({ providers: [gps] });
  const connection = exec.mock.contexts[0];
  exec.mockRestore();
  await service.post("/api/places", { name: "Hut", latitude: 46, longitude: 8, radius: 20 });
  const events = await service.listen();
  // SQLite answers a write beyond this size just as it does one to a full disk.
  connection.exec("PRAGMA max_page_count = 1");

  const batch = { device: "a", positions: walk(1000) };
  const refusal = { status: 507, body: { error: { code: "disk-full" } } };
  expect(await service.send("POST", "/api/positions", { json: batch })).toMatchObject(refusal);
  expect(
    await service.send("POST", "/api/import", {
      body: writeTrack({ tracks: [{ segments: [walk(1000)] }] }, "gpx"),
    }),
  ).toMatchObject(refusal);
  for (const fix of walk(1500, 5000)) gps.push(fix);
  await until(() => expect(events.of("status").at(-1).storageProblem).toContain("full"));
  expect([await service.tracks(), events.of("tracks"), events.of("alert")]).toEqual([[], [], []]);

  connection.exec("PRAGMA max_page_count = 1000000");
  await until(async () => expect(pointsOf(await service.exported())).toEqual(walk(1500, 5000)));
  expect(await service.post("/api/positions", batch)).toMatchObject({ added: 1000 });
  expect((await service.get("/api/alerts")).alerts.map(({ kind }) => kind)).toEqual(["leave", "arrive"]);
  expect((await service.get("/api/status")).storageProblem).toBeNull();
});

it("thins the receiver's waiting fixes evenly once they are too many", () => {
  const stored = [];
  const backlog = createBacklog((positions) => stored.push(...positions.map(({ point }) => point)), {
    max: 6,
  });
  for (let point = 0; point < 8; point++) backlog.add({ point, startsSegment: point === 3 });
  expect([backlog.close(), stored]).toEqual([0, [0, 2, 3, 4, 6, 7]]);
});
