import fc from "fast-check";
import { expect, test } from "vitest";
import { expectError, seeded, wellFormedText } from "../support.js";
import { open, pluck, SAMPLES, TRACKS } from "./hikes.js";

test("every type comes back exactly, with no extra fields, by every way of reading", () => {
  const { resolver } = open();
  const row = fc.record({
    whole: fc.option(fc.maxSafeInteger()),
    long: fc.option(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)),
    real: fc.option(fc.double({ noNaN: true, noDefaultInfinity: true }).map((x) => x + 0)),
    order: fc.option(wellFormedText.filter((text) => !text.includes("\0"))),
    blob: fc.option(fc.uint8Array()),
    flag: fc.option(fc.boolean()),
    json: fc
      .jsonValue({ stringUnit: "binary", maxDepth: 2 })
      .map((value) => JSON.parse(JSON.stringify(value))),
  });
  fc.assert(
    fc.property(row, (values) => {
      const { uri, id } = resolver.insert(SAMPLES, values);
      const { json, ...comparable } = values;
      const cursor = resolver.query(uri, { selection: comparable });
      for (const read of [cursor.first(), cursor.toArray()[0], [...cursor][0]])
        expect(read).toStrictEqual({ id, ...values });
    }),
    seeded(300),
  );
});

test("ids use all 64 bits, and are never reused", () => {
  const { resolver } = open();
  resolver.insert(SAMPLES, { id: 2n ** 62n });
  resolver.delete(SAMPLES);
  const { id, uri } = resolver.insert(SAMPLES, {});
  expect([id, String(uri)]).toEqual([2n ** 62n + 1n, `${SAMPLES}/4611686018427387905`]);
  expect(resolver.query(`${SAMPLES}/${id - 1n}`).count()).toBe(0);
  resolver.bulkInsert(SAMPLES, Array(600).fill({}));
  expect(new Set(pluck(resolver.query(SAMPLES), "id")).size).toBe(601);
});

test.each([
  [{ whole: 1.5 }, /samples.whole takes a whole number/],
  [{ whole: 2 ** 53 }, /below 2\^53/],
  [{ whole: "1" }, /not "1"/],
  [{ whole: new Date(0) }, /Date/],
  [{ long: 2n ** 63n }, /64-bit/],
  [{ real: Number.NaN }, /finite/],
  [{ real: true }, /not true/],
  [{ order: 1 }, /string/],
  [{ order: "a\0b" }, /NUL/],
  [{ order: "\ud800" }, /surrogate/],
  [{ blob: [1] }, /Uint8Array/],
  [{ flag: 1 }, /true or false/],
  [{ json: { at: new Date(0) } }, /"at" is an instance of Date/],
  [{ json: [Number.NaN] }, /NaN/],
  [{ json: new Map() }, /Map/],
])("refuses %o, which would not come back", (values, message) => {
  const { resolver } = open();
  expectError(() => resolver.insert(SAMPLES, values), "invalid-value", message);
  expectError(() => resolver.bulkInsert(SAMPLES, [{}, values]), "invalid-value", /^Row 1: /);
  expectError(() => resolver.update(SAMPLES, values), "invalid-value", message);
  expect(resolver.query(SAMPLES).count()).toBe(0);
});

test("fills defaults, and names missing and unknown columns", () => {
  const { resolver } = open();
  const { uri } = resolver.insert(TRACKS, { name: "a", done: undefined });
  expect(resolver.query(uri).first()).toEqual({ id: 1, name: "a", note: null, done: false });
  expectError(() => resolver.insert(TRACKS, {}), "invalid-value", /tracks.name is required/);
  expectError(() => resolver.insert(TRACKS, { name: null }), "invalid-value", /not null/);
  expectError(() => resolver.insert(TRACKS, { name: "b", nmae: "c" }), "unknown-column", /"nmae".*id, name/);
  expectError(() => resolver.insert(TRACKS, [{ name: "b" }]), "invalid-argument", /Array/);
});

test("an integer that another program stored is refused rather than rounded", () => {
  const { resolver, database } = open();
  database.exec("INSERT INTO samples (whole) VALUES (9007199254740993)");
  expectError(() => resolver.query(SAMPLES).first(), "invalid-value", /"bigint"/);
});

test("a generator may reuse its row and its buffer", () => {
  const { resolver } = open();
  function* rows() {
    const row = { blob: Buffer.alloc(3).subarray(1, 2) };
    for (row.blob[0] = 1; row.blob[0] < 4; row.blob[0]++) yield row;
  }
  resolver.bulkInsert(SAMPLES, rows());
  expect(pluck(resolver.query(SAMPLES), "blob").map((blob) => [...blob])).toEqual([[1], [2], [3]]);
});

test("a required JSON column holds null as JSON", () => {
  const { resolver } = open({
    tables: { samples: { columns: { json: "json" } } },
    routes: { samples: "samples" },
  });
  resolver.insert(SAMPLES, { json: null });
  expect(resolver.query(SAMPLES).toArray()).toEqual([{ id: 1, json: null }]);
});
