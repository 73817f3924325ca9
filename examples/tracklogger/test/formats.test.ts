import { copyFileSync, existsSync, readFileSync } from "node:fs";
import Database from "libsql";
import { expect, it } from "vitest";
import { schema } from "../src/store/schema.js";
import { openStore } from "../src/store/store.js";
import { scratch } from "./support/files.js";
import { start } from "./support/service.js";

const sample = (version) => new URL(`fixtures/formats/tracks-${version}.db`, import.meta.url);

function copyOf(version) {
  const database = scratch();
  copyFileSync(sample(version), database);
  return database;
}

it("opens a database of version 1, whole, and goes on logging into it", async () => {
  const service = await start({ database: copyOf(1) });
  const lake = { latitude: 37.6853, longitude: -119.1638 };
  const arrival = { ...lake, time: 1754755800000 };
  const { name, waypoints, routes, tracks } = await service.exported();
  expect({ waypoints, routes, tracks }).toEqual({
    waypoints: [
      { latitude: 37.6742, longitude: -119.1685, altitude: 2982, name: "Iceberg Lake", symbol: "Flag" },
      { ...lake, name: "Ediza Lake", description: "Camp", extras: { alertRadius: "80" } },
    ],
    routes: [
      {
        name: "Plan",
        points: [
          { latitude: 37.68, longitude: -119.08 },
          { latitude: 37.69, longitude: -119.13 },
        ],
      },
    ],
    tracks: [
      {
        name: "Ascent",
        segments: [
          [
            { latitude: 37.6, longitude: -119.1, altitude: 2500, time: 1754661600000, hdop: 0.9 },
            { latitude: 37.61, longitude: -119.11 },
          ],
          [{ latitude: 37.62, longitude: -119.12 }],
        ],
      },
      {
        name: "Morning",
        segments: [
          [
            {
              latitude: 37.68,
              longitude: -119.16,
              time: 1754755200000,
              speed: 1.2,
              bearing: 250,
              altitude: 2800,
              accuracy: 6,
            },
          ],
        ],
      },
      { name: "phone", segments: [[{ ...arrival, extras: { battery: "80" } }]] },
    ],
  });
  expect([name, (await service.exported("tracks=2")).name]).toEqual([undefined, "Sierra"]);
  expect(await service.get("/api/settings")).toMatchObject({
    logging: false,
    criteria: { accuracy: "fine" },
    minTimeMs: 5000,
    minDistance: 10,
    geocoder: { service: "photon" },
    speedUnits: { phone: "m/s" },
  });
  // The route's two points, as a polyline.
  expect((await service.get("/api/view?bbox=-120,37,-119,38&width=800&tracks=1")).tracks).toEqual([
    { id: 1, lines: ["_wxzfA~bacbF_pR~s`B"] },
  ]);

  const positions = [arrival, { latitude: 37.7, longitude: -119.2, time: arrival.time + 1000 }];
  expect(await service.post("/api/positions", { device: "phone", positions })).toMatchObject({
    added: 1,
    duplicates: 1,
  });
  expect((await service.get("/api/alerts")).alerts.map(({ kind }) => kind)).toEqual(["leave", "arrive"]);
  expect(await service.tracks()).toHaveLength(4);
});

it("has a sample of the present version, with the tables that a new database gets", () => {
  expect(existsSync(sample(schema.version))).toBe(true);
  const fresh = scratch();
  openStore(fresh).close();
  const columns = (file) =>
    new Database(file)
      .prepare(
        "SELECT m.name, c.name, c.type FROM sqlite_schema AS m, pragma_table_info(m.name) AS c ORDER BY 1, 2",
      )
      .raw()
      .all();
  expect(columns(fresh)).toEqual(columns(copyOf(schema.version)));
});

it("refuses a database of a later version, and leaves it as it is", () => {
  const file = copyOf(1);
  new Database(file).exec(`PRAGMA user_version = ${schema.version + 1}; PRAGMA wal_checkpoint(TRUNCATE)`);
  const before = readFileSync(file);
  expect(() => openStore(file)).toThrow(/version/);
  expect(readFileSync(file).equals(before)).toBe(true);
});
