import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { expectError, seeded } from "../support.js";
import { open, openWithPoints, POINTS, pluck, SAMPLES, TRACKS, temporaryFile } from "./hikes.js";

describe("selections", () => {
  test.each([
    [{}, [1, 2, 3, 4]],
    [{ whole: 2 }, [2]],
    [{ whole: null }, [4]],
    [{ whole: { ne: 2 } }, [1, 3, 4]],
    [{ whole: { ne: null, gt: 1, lte: 2.5 } }, [2]],
    [{ whole: { gte: 2, lt: 3 } }, [2]],
    [{ whole: { in: [1, null] } }, [1, 4]],
    [{ whole: { in: [] } }, []],
    [{ whole: { notIn: [1] } }, [2, 3, 4]],
    [{ whole: { notIn: [1, null] } }, [2, 3]],
    [{ order: { contains: "%" } }, [2]],
    [{ order: { startsWith: "LAKE" } }, [1]],
    [{ $or: [{ whole: 1 }, { order: null }], id: { gt: 1 } }, [4]],
    [{ $or: [] }, []],
    [{ $not: { whole: { gt: 1 } } }, [1, 4]],
    [{ $or: Array.from({ length: 2000 }, (_, n) => ({ whole: n + 3 })) }, [3]],
    [{ whole: { in: Array.from({ length: 20_000 }, (_, n) => n + 3) } }, [3]],
  ])("%#", (selection, ids) => {
    const { resolver } = open();
    resolver.bulkInsert(SAMPLES, [
      { whole: 1, order: "Lake" },
      { whole: 2, order: "5% lake" },
      { whole: 3, order: "" },
      {},
    ]);
    expect(pluck(resolver.query(SAMPLES, { selection }), "id").map(Number)).toEqual(ids);
    expect(resolver.delete(SAMPLES, { selection })).toBe(ids.length);
  });

  test("a caller's text is a value or an error, never SQL", () => {
    const { resolver, provider } = openWithPoints(1);
    const text = `x' OR 1=1; DROP TABLE "points"; --`;
    for (const options of [
      { projection: [text] },
      { projection: ["count(*)"] },
      { selection: { [text]: 1 } },
      { sortOrder: "random()" },
    ]) {
      expectError(() => resolver.query(TRACKS, options), "unknown-column");
    }
    for (const options of [
      { selection: text },
      { sortOrder: `name ${text}` },
      { limit: text },
      { offset: -1 },
      { projection: text },
      { selection: { name: { [text]: 1 } } },
    ]) {
      expectError(() => resolver.query(TRACKS, options), "invalid-argument");
    }
    expectError(() => resolver.update(TRACKS, { [text]: 1 }), "unknown-column");
    expectError(() => resolver.insert(TRACKS, { name: "a" }, { onConflict: text }), "invalid-argument");
    resolver.insert(TRACKS, { name: text });
    expect(pluck(resolver.query(provider.uri("named/:name", { name: text })), "id")).toEqual([3]);
    expect(resolver.query(POINTS).count()).toBe(1);
  });

  test("an undefined or empty condition does not widen a delete", () => {
    const { resolver } = openWithPoints(3);
    for (const selection of [{ time: undefined }, { time: {} }, { time: { lt: undefined } }, null]) {
      expectError(() => resolver.delete(POINTS, { selection }), "invalid-argument");
    }
    expect(resolver.query(POINTS).count()).toBe(3);
  });

  test("have limits of size and nesting", () => {
    const { resolver } = open();
    const endless = {};
    endless.$not = endless;
    expectError(() => resolver.query(POINTS, { selection: endless }), "limit-exceeded");
    expectError(
      () => resolver.query(POINTS, { selection: { time: { in: Array(40_000).fill(1) } } }).first(),
      "limit-exceeded",
    );
  });
});

test("routes scope rows and give types", () => {
  const { resolver } = openWithPoints(3);
  expect(
    [`${TRACKS}/1/points`, `${TRACKS}/2/points`, `${POINTS}/2`].map((uri) => resolver.query(uri).count()),
  ).toEqual([3, 0, 1]);
  expect(
    [TRACKS, `${POINTS}/2`, "content://hikes/named/one", `${TRACKS}/x`].map((uri) => resolver.getType(uri)),
  ).toEqual([
    "vnd.android.cursor.dir/vnd.hikes.tracks",
    "vnd.android.cursor.item/vnd.hikes.points",
    "vnd.android.cursor.item/vnd.hikes.tracks",
    null,
  ]);
  expectError(() => resolver.query(`${TRACKS}/x`), "unknown-uri", /whole number/);
});

test("projection, limit and offset hold for every way of reading", () => {
  const { resolver } = openWithPoints(1000);
  for (const [limit, offset] of [
    [0, 0],
    [3, 5],
    [256, 0],
    [257, 1],
    [512, 0],
    [900, 400],
    [undefined, 2000],
  ]) {
    const cursor = resolver.query(POINTS, { projection: ["time"], sortOrder: "time DESC", limit, offset });
    const expected = Array.from({ length: 1000 }, (_, n) => ({ time: 999 - n }))
      .slice(offset)
      .slice(0, limit);
    expect([[...cursor], cursor.toArray(), cursor.count(), cursor.first()]).toEqual([
      expected,
      expected,
      expected.length,
      expected[0] ?? null,
    ]);
  }
});

test("keyset pages add up to the whole, in any order, with ties and nulls", () => {
  const { resolver } = open();
  const cell = fc.option(fc.integer({ min: 0, max: 2 }), { freq: 3 });
  const term = (column) => fc.constantFrom(column, `${column} desc`);
  const rows = fc.array(fc.record({ whole: cell, real: cell }), { maxLength: 20, size: "max" });
  const order = fc
    .tuple(term("whole"), term("real"), fc.nat(2))
    .map(([a, b, count]) => [a, b].slice(0, count));
  fc.assert(
    fc.property(rows, order, fc.integer({ min: 1, max: 4 }), (values, sortOrder, limit) => {
      resolver.delete(SAMPLES);
      resolver.bulkInsert(SAMPLES, values);
      const paged = [];
      while (paged.length <= values.length) {
        const page = resolver.query(SAMPLES, { sortOrder, limit, after: paged.at(-1) }).toArray();
        if (page.length === 0) break;
        paged.push(...page);
      }
      expect(paged).toEqual(resolver.query(SAMPLES, { sortOrder }).toArray());
    }),
    seeded(300),
  );
  expectError(
    () => resolver.query(SAMPLES, { sortOrder: "real", after: { id: 1n } }),
    "invalid-argument",
    /lacks real/,
  );
});

describe("streaming", () => {
  test("gives each row once while the loop inserts, moves and deletes rows", () => {
    const { resolver } = openWithPoints(1000);
    const seen = [];
    for (const { id, time } of resolver.query(`${TRACKS}/1/points`, { sortOrder: "time" })) {
      seen.push(time);
      resolver.update(`${POINTS}/${id}`, { time: time + 10_000 });
      resolver.insert(`${TRACKS}/1/points`, { time: time + 20_000 });
      if (time !== 0) continue;
      resolver.delete(POINTS, { selection: { time: 900 } });
      resolver.update(POINTS, { trackId: 2 }, { selection: { time: 901 } });
    }
    expect(seen).toEqual(Array.from({ length: 1000 }, (_, n) => n).filter((n) => n !== 900 && n !== 901));
  });

  test("reads as it goes, and holds no lock when abandoned", () => {
    const { resolver, database } = openWithPoints(1000, {}, temporaryFile());
    const rows = resolver.query(POINTS)[Symbol.iterator]();
    rows.next();
    resolver.update(POINTS, { altitude: -1 });
    expect(database.prepare("PRAGMA wal_checkpoint(TRUNCATE)").all()).toEqual([
      { busy: 0, log: 0, checkpointed: 0 },
    ]);
    expect([...rows].at(-1).altitude).toBe(-1);
  });
});

describe("views", () => {
  const spatial = {
    setup: `
      CREATE VIRTUAL TABLE IF NOT EXISTS spans USING rtree(id, low, high);
      CREATE TRIGGER IF NOT EXISTS span_added AFTER INSERT ON points
      BEGIN INSERT INTO spans VALUES (new.id, new.time, new.time); END`,
    views: {
      within: {
        sql: `SELECT points.*, ':text?' AS label FROM spans JOIN points USING (id) -- :comment
              WHERE high >= :from AND low <= :to;`,
        parameters: { from: "real", to: "real" },
        columns: { id: "integer", time: "integer", label: "text" },
        tables: ["points"],
      },
      buckets: {
        sql: "SELECT trackId, time / :step AS bucket, count(*) AS points FROM points GROUP BY 1, 2",
        parameters: { step: "integer" },
        columns: { trackId: "integer", bucket: "integer", points: "integer" },
      },
    },
    routes: {
      tracks: "tracks",
      "tracks/:trackId/points": "points",
      "within/:from/:to": "within",
      "buckets/:trackId/:step": "buckets",
    },
  };

  test("bind their parameters, and take selections, order and streaming", () => {
    const { resolver, provider } = openWithPoints(1000, spatial);
    const within = provider.uri("within/:from/:to", { from: 99.5, to: 800 });
    const rows = [...resolver.query(within, { selection: { time: { ne: 800 } }, sortOrder: "time desc" })];
    expect([rows.length, rows[0], rows.at(-1).time]).toEqual([
      700,
      { id: 800, time: 799, label: ":text?" },
      100,
    ]);
    expect(pluck(resolver.query("content://hikes/buckets/1/400", { sortOrder: "bucket" }), "points")).toEqual(
      [400, 400, 200],
    );
    expectError(() => resolver.delete(within), "unsupported-operation", /read-only/);
  });

  test("tell their observers when their tables change, and triggers add nothing to counts", () => {
    const { resolver } = openWithPoints(1, spatial);
    let calls = 0;
    resolver.observe("content://hikes/within/0/9", () => calls++);
    resolver.insert(TRACKS, { name: "three" });
    expect(
      resolver.bulkInsert(`${TRACKS}/1/points`, [{ time: 0 }, { time: 5 }], { onConflict: "ignore" }),
    ).toBe(1);
    expect(calls).toBe(1);
  });
});
