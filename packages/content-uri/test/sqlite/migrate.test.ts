import { copyFileSync, readFileSync } from "node:fs";
import Database from "libsql";
import { describe, expect, test } from "vitest";
import { expectError } from "../support.js";
import { hikes, open, openWithPoints, POINTS, pluck, SAMPLES, TRACKS, temporaryFile } from "./hikes.js";

function storedFile(changes = {}) {
  const file = temporaryFile();
  openWithPoints(3, { journalMode: "delete", ...changes }, file).resolver.close();
  return file;
}

const withTracks = (columns, rest = {}) => ({
  ...hikes.tables,
  tracks: { ...hikes.tables.tracks, columns: { ...hikes.tables.tracks.columns, ...columns }, ...rest },
});

function expectRefused(file, changes, code, message) {
  const before = readFileSync(file);
  expectError(() => open(changes, file), code, message);
  expect(readFileSync(file).equals(before)).toBe(true);
}

test("a file of the first format opens whole", () => {
  const file = temporaryFile();
  copyFileSync(new URL("../fixtures/formats/sqlite-provider-1.db", import.meta.url), file);
  const { resolver } = open({}, file);
  expect(resolver.query(TRACKS).toArray()).toEqual([{ id: 1, name: "Ediza Lake", note: null, done: true }]);
  expect(resolver.query(POINTS).toArray()).toEqual([
    { id: 1, trackId: 1, time: 1720000000000, altitude: 2830.5 },
  ]);
  expect(resolver.query(SAMPLES).toArray()).toEqual([
    {
      id: 2n ** 62n + 1n,
      whole: -7,
      long: -(2n ** 63n),
      real: 0.1,
      order: "写真",
      blob: Uint8Array.of(0, 255),
      flag: false,
      json: { a: [1, null] },
    },
  ]);
});

test("a new version adds what is declared", () => {
  const tables = {
    ...withTracks(
      { colour: { type: "text", default: "it's red" }, parent: { type: "integer?", references: "tracks" } },
      { indexes: [["colour"]] },
    ),
    places: { columns: { name: "text" } },
  };
  const { resolver, database } = open({ version: 2, tables }, storedFile());
  expect(resolver.query(TRACKS).first()).toMatchObject({ name: "one", colour: "it's red", parent: null });
  expect(
    pluck(database.prepare("SELECT name FROM pragma_index_list('tracks') ORDER BY 1").all(), "name"),
  ).toEqual(["index tracks(colour)", "index tracks(parent)", "unique key tracks(name)"]);
  expect(database.prepare("PRAGMA user_version").all()).toEqual([{ user_version: 2 }]);
});

test("migrations run in order from the file's version, then additions, then the setup", () => {
  const ran = [];
  const upgrade = {
    version: 11,
    tables: {
      ...hikes.tables,
      tracks: { columns: { title: "text", size: "integer?" }, unique: [["title"]] },
    },
    routes: { tracks: "tracks" },
    migrations: {
      11: () => ran.push(11),
      2: () => ran.push(2),
      3: () => ran.push(3),
      10: "ALTER TABLE tracks RENAME name TO title",
    },
    setup(database, { fromVersion }) {
      ran.push(`setup from ${fromVersion}`);
      database.exec("UPDATE tracks SET size = length(title)");
    },
  };
  const file = storedFile({ version: 2 });
  open(upgrade, file).resolver.close();
  expect(open(upgrade, file).resolver.query(TRACKS).first()).toEqual({ id: 1, title: "one", size: 3 });
  open(upgrade);
  expect(ran).toEqual([3, 11, "setup from 2", "setup from 0"]);
});

test("rebuilding a parent keeps its children and its used ids, and rows may move to an archive", () => {
  const file = storedFile();
  const old = open({}, file).resolver;
  old.delete(old.insert(TRACKS, { name: "gone" }).uri);
  old.close();
  const rebuild = `
    CREATE TABLE next (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT, note TEXT, done INTEGER NOT NULL);
    INSERT INTO next SELECT * FROM tracks; DROP TABLE tracks; ALTER TABLE next RENAME TO tracks;
    CREATE TABLE archive AS SELECT * FROM points WHERE time = 0; DELETE FROM points WHERE time = 0`;
  const { resolver } = open(
    { version: 2, tables: withTracks({ name: "text?" }), migrations: { 2: rebuild } },
    file,
  );
  expect(resolver.query(POINTS).count()).toBe(2);
  expect(resolver.insert(TRACKS, {}).id).toBe(4);
  resolver.delete(TRACKS);
  expect(resolver.query(POINTS).count()).toBe(0);
});

describe("the file is left untouched", () => {
  test.each(["wal", "delete"])("when it is newer, in %s mode", (journalMode) => {
    expectRefused(
      storedFile({ version: 3, journalMode }),
      { version: 2 },
      "unsupported-version",
      /version 3.*up to 2/,
    );
  });

  test.each([
    ["DROP TABLE points", /3 of points.time/],
    ["ALTER TABLE points DROP altitude", /3 of points.altitude/],
    ["DELETE FROM points WHERE time = 1", /1 of points.id/],
    ["UPDATE points SET altitude = NULL", /3 of points.altitude/],
    ["UPDATE points SET trackId = 9", /missing row of tracks/],
    ["UPDATE tracks SET note = 'x'; SELEC", /Migration 2 failed.*syntax error/],
    ["UPDATE tracks SET note = 'x'; COMMIT; DELETE FROM points", /COMMIT/],
    [async () => {}, /synchronous/],
  ])("by the migration %s", (migration, message) => {
    expectRefused(storedFile(), { version: 2, migrations: { 2: migration } }, "migration-failed", message);
  });

  test.each([
    [
      { version: 2, tables: withTracks({}, { unique: [["done"]] }) },
      "migration-failed",
      /unique key tracks\(done\)/,
    ],
    [{ version: 2, tables: withTracks({ size: "integer" }) }, "migration-failed", /tracks.size/],
    [{ version: 2, tables: withTracks({ note: "real?" }) }, "schema-mismatch", /tracks.note is TEXT/],
    [
      { version: 2, tables: { ...hikes.tables, tracks: { columns: {} } }, routes: {} },
      "schema-mismatch",
      /tracks.name is required/,
    ],
    [
      { version: 2, views: { bad: { sql: "SELECT name FROM tracks", columns: { title: "text" } } } },
      "invalid-schema",
      /view bad/,
    ],
    [{ tables: withTracks({ size: "integer?" }) }, "schema-mismatch", /Raise version/],
    [{ tables: { frames: { columns: {} } }, routes: {} }, "foreign-database", /tracks/],
    [{ version: 2, tables: { frames: { columns: {} } }, routes: {} }, "foreign-database", /tracks/],
  ])("by declaration %#", (changes, code, message) => expectRefused(storedFile(), changes, code, message));

  test("when it has tables but no version, unless a first migration adopts it", () => {
    const file = temporaryFile();
    const database = new Database(file);
    database.exec(
      "CREATE TABLE tracks (_id INTEGER PRIMARY KEY, name TEXT NOT NULL); INSERT INTO tracks VALUES (5, 'old')",
    );
    database.close();
    expectRefused(file, {}, "foreign-database", /tracks/);
    const { resolver } = open({ migrations: { 1: "ALTER TABLE tracks RENAME _id TO id" } }, file);
    expect(resolver.query(TRACKS).toArray()).toEqual([{ id: 5, name: "old", note: null, done: false }]);
  });
});

test.each([
  [{ version: 0 }, /version/],
  [{ tabels: {} }, /tabels/],
  [{ migrations: { 2: "" } }, /never run/],
  [{ tables: withTracks({ size: "int" }) }, /tracks.columns.size.type/],
  [{ tables: withTracks({ 'a"b': "text" }) }, /letters, digits/],
  [{ tables: withTracks({ Name: "text" }) }, /twice/],
  [{ tables: withTracks({ id: "text" }) }, /row's key/],
  [{ tables: withTracks({ owner: { type: "integer", references: "users" } }) }, /unknown table users/],
  [{ routes: { x: "nothing" } }, /no table or view/],
  [{ routes: { "tracks/:trackId": "tracks" } }, /:trackId/],
  [{ views: { v: { sql: "SELECT :a AS a", columns: { a: "real" } } } }, /:a/],
  [
    {
      views: { v: { sql: "SELECT :a AS a", columns: { a: "real" }, parameters: { a: "real" } } },
      routes: { v: "v" },
    },
    /lacks :a/,
  ],
])("a faulty declaration is explained: %#", (changes, message) =>
  expectError(() => open(changes), "invalid-schema", message),
);
