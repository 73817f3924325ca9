import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { expectError, seeded } from "../support.js";
import { open, openWithPoints, POINTS, pluck, TRACKS, temporaryFile } from "./hikes.js";

const FIRST = `${TRACKS}/1/points`;

describe("conflicts", () => {
  test("abort, ignore and update, each giving the stored row", () => {
    const { resolver } = open();
    resolver.insert(TRACKS, { name: "a", note: "kept" });
    expectError(() => resolver.insert(TRACKS, { name: "a" }), "constraint", /tracks.name/);
    expect(resolver.insert(TRACKS, { name: "b" }).id).toBe(2);
    const insert = (onConflict) =>
      JSON.parse(JSON.stringify(resolver.insert(TRACKS, { name: "a", done: true }, { onConflict })));
    expect(["ignore", "update", "update"].map(insert)).toEqual(
      [0, 1, 0].map((count) => ({ uri: `${TRACKS}/1`, id: 1, count })),
    );
    expect(resolver.query(`${TRACKS}/1`).first()).toEqual({ id: 1, name: "a", note: "kept", done: true });
  });

  test("bulkInsert does what one insert after another does", () => {
    const row = fc.record(
      { name: fc.nat(90).map(String), note: fc.option(fc.constantFrom("x", "y")), done: fc.boolean() },
      { requiredKeys: ["name"] },
    );
    const [bulk, single] = [open().resolver, open().resolver];
    const contents = (resolver) => resolver.query(TRACKS, { projection: ["name", "note", "done"] }).toArray();
    fc.assert(
      fc.property(
        fc.array(row, { maxLength: 150, size: "max" }),
        fc.constantFrom("ignore", "update"),
        (rows, onConflict) => {
          for (const resolver of [bulk, single]) resolver.delete(TRACKS);
          const count = rows.reduce(
            (sum, values) => sum + single.insert(TRACKS, values, { onConflict }).count,
            0,
          );
          expect(bulk.bulkInsert(TRACKS, rows, { onConflict })).toBe(count);
          expect(contents(bulk)).toEqual(contents(single));
        },
      ),
      seeded(40),
    );
  });

  test("ignoring them hides no other failure", () => {
    const { resolver } = openWithPoints(0);
    expectError(
      () => resolver.bulkInsert(`${TRACKS}/9/points`, [{ time: 1 }], { onConflict: "ignore" }),
      "constraint",
      /referenced row/,
    );
  });
});

test("a write stays within its URI's rows", () => {
  const { resolver } = openWithPoints(2);
  const second = `${TRACKS}/2/points`;
  expect(String(resolver.insert(second, { trackId: 2, time: 7 }).uri)).toBe(`${POINTS}/3`);
  expectError(() => resolver.insert(second, { trackId: 1, time: 8 }), "invalid-value", /fixes it at 2/);
  expectError(() => resolver.update(second, { trackId: 1 }), "invalid-value");
  expectError(() => resolver.insert(second, { id: 1, time: 9 }, { onConflict: "update" }), "constraint");
  expect(resolver.bulkInsert(second, [{ id: 1, time: 9 }], { onConflict: "update" })).toBe(0);
  expect(resolver.delete(second, { selection: { $or: [{ trackId: 1 }, { time: 7 }] } })).toBe(1);
  expect(pluck(resolver.query(POINTS), "time")).toEqual([0, 1]);
});

describe("batches", () => {
  test("pass ids back to later operations", () => {
    const { resolver } = openWithPoints(1);
    const results = resolver.applyBatch([
      { type: "insert", uri: TRACKS, values: { name: "two" }, onConflict: "ignore" },
      { type: "bulkInsert", uri: POINTS, rows: [{ time: 1 }, { time: 2 }], backReferences: { trackId: 0 } },
      { type: "insert", uri: POINTS, values: { time: 3 }, backReferences: { trackId: 0, altitude: 1 } },
      {
        type: "update",
        uri: TRACKS,
        values: { done: true },
        selectionBackReferences: { id: 0 },
        expectedCount: 1,
      },
      {
        type: "delete",
        uri: POINTS,
        selection: { time: { lt: 2 } },
        selectionBackReferences: { trackId: 0 },
      },
      { type: "assert", uri: POINTS, selection: { trackId: 2, altitude: 2 }, expectedCount: 1 },
    ]);
    expect(pluck(results, "count")).toEqual([0, 2, 1, 1, 1, 1]);
    expect(pluck(resolver.query(POINTS), "time")).toEqual([0, 2, 3]);
  });

  test.each([
    [{ type: "insert", uri: TRACKS, values: { name: "one" } }, "constraint"],
    [{ type: "assert", uri: TRACKS, expectedCount: 9 }, "unexpected-count"],
    [
      { type: "insert", uri: POINTS, values: { time: 1 }, backReferences: { trackId: 1 } },
      "invalid-argument",
    ],
    [{ type: "delete", uri: TRACKS, where: { id: 1 } }, "invalid-argument"],
    [{ type: "drop", uri: TRACKS }, "invalid-argument"],
  ])("are undone, unheard, by %j", (failing, code) => {
    const { resolver } = openWithPoints(2);
    const heard = [];
    resolver.observe("content://hikes", (change) => heard.push(change));
    expectError(() => resolver.applyBatch([{ type: "delete", uri: POINTS }, failing]), code, /^Operation 1 /);
    expect([resolver.query(POINTS).count(), heard]).toEqual([2, []]);
  });

  test("stay within one authority and the caller's grants", () => {
    const { resolver } = openWithPoints(2);
    const operations = [
      { type: "delete", uri: FIRST },
      { type: "delete", uri: TRACKS },
    ];
    resolver.grantUriPermission(FIRST, "guest", { write: true });
    expectError(() => resolver.createClient("guest").applyBatch(operations), "permission-denied");
    expectError(
      () => resolver.applyBatch([...operations, { type: "delete", uri: "content://b" }]),
      "invalid-argument",
      /spans/,
    );
    expect(resolver.query(POINTS).count()).toBe(2);
  });
});

describe("transactions", () => {
  test("notify once, when another connection can see the rows, and leave out an undone part", () => {
    const file = temporaryFile();
    const { resolver } = openWithPoints(0, {}, file);
    const other = open({}, file).resolver;
    const heard = [];
    resolver.observe(POINTS, ({ uris, kinds }) =>
      heard.push([uris.map(String), kinds, other.query(POINTS).count()]),
    );
    resolver.transaction("hikes", () => {
      resolver.insert(FIRST, { time: 1 });
      const undone = () =>
        resolver.transaction("hikes", () => [resolver.delete(POINTS), resolver.insert(FIRST, {})]);
      expectError(undone, "invalid-value");
      resolver.insert(FIRST, { time: 2 });
      expect(heard).toEqual([]);
    });
    expect(heard).toEqual([[[`${POINTS}/1`, `${POINTS}/2`], ["insert"], 2]]);
  });

  test("a generator that throws undoes its rows, and its error comes through", () => {
    const { resolver } = openWithPoints(0);
    function* rows() {
      for (let time = 0; time < 200; time++) yield { time };
      throw new RangeError("cut short");
    }
    expect(() => resolver.bulkInsert(FIRST, rows())).toThrow(RangeError);
    expect(resolver.query(POINTS).count()).toBe(0);
  });

  test("must be synchronous and the provider's own", () => {
    const { resolver, database } = openWithPoints(1);
    expectError(() => resolver.transaction("hikes", async () => resolver.delete(POINTS)), "invalid-argument");
    expectError(
      () => resolver.transaction("hikes", () => Promise.resolve(resolver.delete(POINTS))),
      "invalid-argument",
    );
    database.exec("BEGIN");
    expectError(() => resolver.delete(POINTS), "invalid-argument", /did not start/);
    expect(resolver.query(POINTS).count()).toBe(1);
  });
});

describe("notifications", () => {
  const watched = [
    "tracks",
    "tracks/1",
    "tracks/2",
    "tracks/1/points",
    "tracks/2/points",
    "named/one",
    "named/uno",
    "points",
    "points/1",
    "points/2",
  ];

  function whoHears(write, options = {}) {
    const { resolver } = openWithPoints(2);
    const heard = new Set();
    for (const path of watched) resolver.observe(`content://hikes/${path}`, () => heard.add(path), options);
    write(resolver);
    return watched.filter((path) => heard.has(path)).join(" ");
  }

  test.each([
    [
      "an insert by another route",
      (r) => r.insert(POINTS, { trackId: 2, time: 0 }),
      "tracks tracks/2 tracks/2/points points",
    ],
    [
      "a bulk insert",
      (r) => r.bulkInsert(POINTS, [{ trackId: 2, time: 0 }]),
      "tracks tracks/2 tracks/2/points points points/1 points/2",
    ],
    [
      "a move",
      (r) => r.update(`${POINTS}/1`, { trackId: 2 }),
      "tracks tracks/1 tracks/2 tracks/1/points tracks/2/points points points/1",
    ],
    [
      "a rename",
      (r) => r.update(`${TRACKS}/1`, { name: "uno" }),
      "tracks tracks/1 tracks/1/points named/one named/uno",
    ],
    [
      "a cascade",
      (r) => r.delete("content://hikes/named/one"),
      "tracks tracks/1 tracks/1/points named/one points points/1 points/2",
    ],
    ["an ignored insert", (r) => r.bulkInsert(FIRST, [{ time: 0 }], { onConflict: "ignore" }), ""],
    ["a delete of nothing", (r) => r.delete(`${POINTS}/9`), ""],
  ])("of %s reach the URIs concerned", (_, write, paths) => expect(whoHears(write)).toBe(paths));

  test("reach every observer whose rows changed, for any write", () => {
    const id = fc.integer({ min: 1, max: 2 });
    const name = fc.constantFrom("one", "uno", "two");
    const onConflict = fc.constantFrom("ignore", "update");
    const point = fc.record(
      { id, trackId: id, time: fc.nat(3), altitude: fc.nat(3) },
      { requiredKeys: ["trackId", "time"] },
    );
    const track = fc.record({ id, name, done: fc.boolean() }, { requiredKeys: ["name"] });
    const many = fc.constant(Array.from({ length: 80 }, (_, time) => ({ trackId: 1, time })));
    const operation = (type, uri, fields) =>
      fc.record({ type: fc.constant(type), uri: fc.constant(uri), ...fields });
    const writes = [
      [POINTS, point],
      [TRACKS, track],
    ].flatMap(([uri, values]) => [
      operation("insert", uri, { values, onConflict }),
      operation("bulkInsert", uri, { rows: fc.array(values, { maxLength: 3 }), onConflict }),
      operation("update", uri, { values, selection: fc.record({ id }) }),
      operation("delete", uri, { selection: fc.record({ id }, { requiredKeys: [] }) }),
    ]);
    writes.push(operation("bulkInsert", POINTS, { rows: many, onConflict }));
    fc.assert(
      fc.property(
        fc.array(fc.oneof(...writes), { maxLength: 5 }),
        fc.boolean(),
        (operations, descendants) => {
          const { resolver } = openWithPoints(2);
          const heard = new Set();
          const read = (path) => JSON.stringify(resolver.query(`content://hikes/${path}`).toArray());
          for (const path of watched)
            resolver.observe(`content://hikes/${path}`, () => heard.add(path), { descendants });
          for (const write of operations) {
            const before = watched.map(read);
            heard.clear();
            try {
              resolver.applyBatch([write]);
            } catch (error) {
              expect([error.code, heard.size]).toEqual(["constraint", 0]);
            }
            expect(watched.filter((path, index) => read(path) !== before[index] && !heard.has(path))).toEqual(
              [],
            );
          }
          resolver.close();
        },
      ),
      seeded(300),
    );
  });

  test("follow references that are cleared, and cycles", () => {
    const link = (onDelete) => ({ type: "integer?", references: "nodes", onDelete });
    const { resolver } = open({
      tables: {
        nodes: { columns: { parent: link("cascade") } },
        pins: { columns: { node: link("set null"), owner: link("restrict") } },
      },
      routes: { nodes: "nodes", "nodes/:id": "nodes", "pins/:id": "pins" },
    });
    resolver.bulkInsert("content://hikes/nodes", [{}, { parent: 1 }, { parent: 2 }, {}]);
    resolver.insert("content://hikes/pins/1", { node: 3, owner: 4 });
    const heard = [];
    for (const path of ["nodes/3", "pins/1"])
      resolver.observe(`content://hikes/${path}`, ({ kinds }) => heard.push(`${path} ${kinds}`));
    expectError(() => resolver.delete("content://hikes/nodes/4"), "constraint", /still referenced/);
    resolver.delete("content://hikes/nodes/1");
    expect(heard.sort()).toEqual(["nodes/3 delete", "pins/1 update"]);
  });
});
