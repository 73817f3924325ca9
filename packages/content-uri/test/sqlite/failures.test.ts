import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { expectError } from "../support.js";
import { open, openWithPoints, POINTS, TRACKS, temporaryFile } from "./hikes.js";

const bulky = (name) => ({ name, note: "x".repeat(400_000) });

test("a full disk is named, loses nothing committed, and can be recovered from", () => {
  const { resolver, database } = openWithPoints(5, {}, temporaryFile());
  const heard = [];
  resolver.observe("content://hikes", (change) => heard.push(change));
  database.exec("PRAGMA max_page_count = 40");
  expectError(() => resolver.insert(TRACKS, bulky("a")), "disk-full");
  expectError(() => resolver.bulkInsert(TRACKS, [{ name: "b" }, bulky("c")]), "disk-full");
  expectError(
    () =>
      resolver.applyBatch([
        { type: "delete", uri: POINTS },
        { type: "insert", uri: TRACKS, values: bulky("d") },
      ]),
    "disk-full",
  );
  expect([resolver.query(TRACKS).count(), resolver.query(POINTS).count(), heard]).toEqual([2, 5, []]);
  database.exec("PRAGMA max_page_count = 4000");
  const { uri } = resolver.insert(TRACKS, bulky("e"));
  expect(resolver.query(uri).first().name).toBe("e");
});

test("after SQLite ends a transaction by itself, the rest of it does not commit alone", () => {
  const { resolver, database } = openWithPoints(5);
  database.exec("CREATE TRIGGER stop BEFORE INSERT ON tracks BEGIN SELECT RAISE(ROLLBACK, 'stopped'); END");
  const carryOn = () => {
    expectError(() => resolver.insert(TRACKS, { name: "a" }), "constraint", /stopped/);
    expectError(() => resolver.delete(POINTS), "transaction-aborted");
  };
  expectError(() => resolver.transaction("hikes", carryOn), "transaction-aborted");
  expect(resolver.delete(POINTS)).toBe(5);
});

test.each(["wal", "delete"])(
  "a write that finds the file locked works afterwards, in %s mode",
  (journalMode) => {
    const file = temporaryFile();
    const { resolver } = openWithPoints(1, { timeoutMs: 0, journalMode }, file);
    const other = open({ journalMode }, file).database;
    other.exec("BEGIN EXCLUSIVE");
    expectError(() => resolver.insert(TRACKS, { name: "a" }), "busy");
    if (journalMode === "delete") expectError(() => resolver.query(TRACKS).first(), "busy");
    other.exec("COMMIT");
    expect(resolver.insert(TRACKS, { name: "b" }).id).toBe(3);
    other.exec("BEGIN EXCLUSIVE; COMMIT");
  },
);

test("every commit is synced, and after close the one file holds everything", () => {
  const file = temporaryFile();
  const { resolver, database } = openWithPoints(5, {}, file);
  expect(database.prepare("SELECT * FROM pragma_synchronous, pragma_journal_mode").all()).toEqual([
    { synchronous: 2, journal_mode: "wal" },
  ]);
  resolver.close();
  copyFileSync(file, `${file}.copy`);
  expect(open({}, `${file}.copy`).resolver.query(POINTS).count()).toBe(5);
});

test("a database closed behind the provider's back gives an error", () => {
  const { resolver, database } = openWithPoints(5);
  database.close();
  expectError(() => resolver.delete(POINTS), "closed");
  expectError(() => resolver.query(POINTS).count(), "closed");
  resolver.close();
});

test("a file that is no database is refused untouched", () => {
  const file = temporaryFile();
  const text = "<gpx></gpx>\n".repeat(100);
  writeFileSync(file, text);
  expectError(() => open({}, file), "corrupt", /not a SQLite database/);
  expect(readFileSync(file, "utf8")).toBe(text);
});

test("a file that another connection is reading opens in its old journal mode", () => {
  const file = temporaryFile();
  const { database } = openWithPoints(5, { journalMode: "delete" }, file);
  database.exec("BEGIN");
  database.prepare("SELECT * FROM points").all();
  expect(open({ timeoutMs: 0 }, file).resolver.query(POINTS).count()).toBe(5);
});
