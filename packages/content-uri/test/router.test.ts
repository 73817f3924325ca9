import fc from "fast-check";
import { expect, test } from "vitest";
import * as z from "zod";
import { createRouter, parseUri } from "../src/index.js";
import { expectError, seeded, segmentText } from "./support.js";

const routes = {
  home: "",
  fresh: "n/new",
  byId: { path: "n/:id", params: { id: "integer" } },
  byLongId: { path: "n/:id", params: { id: "bigint" } },
  byColour: { path: "n/:colour", params: { colour: z.enum(["red", "blue"]) } },
  byName: "n/:name",
  edit: "n/:name/edit",
  files: "n/*path",
  spaced: "my files/50%",
  forecast: {
    path: "appwidgets/:id/forecast_at/:time",
    params: { id: z.coerce.number().int(), time: z.iso.date() },
  },
};

test("the most specific route wins, whatever the order", () => {
  const expected = {
    "": { name: "home", params: {} },
    "/n/new": { name: "fresh", params: {} },
    "//n/%6Eew/?x=/1#/2": { name: "fresh", params: {} },
    "/n/7": { name: "byId", params: { id: 7 } },
    "/n/9007199254740993": { name: "byLongId", params: { id: 9007199254740993n } },
    "/n/red": { name: "byColour", params: { colour: "red" } },
    "/n/0x1F": { name: "byName", params: { name: "0x1F" } },
    "/n/a%2Fb?c": { name: "byName", params: { name: "a/b" } },
    "/n/new/edit": { name: "edit", params: { name: "new" } },
    "/n/new/a%20b": { name: "files", params: { path: ["new", "a b"] } },
    "/my%20files/50%25": { name: "spaced", params: {} },
    "/appwidgets/3/forecast_at/2024-07-01": { name: "forecast", params: { id: 3, time: "2024-07-01" } },
    "/n": null,
    "/nn/new": null,
  };
  const entries = Object.entries(routes);
  fc.assert(
    fc.property(fc.shuffledSubarray(entries, { minLength: entries.length }), (shuffled) => {
      const router = createRouter("a.b", Object.fromEntries(shuffled));
      for (const [path, match] of Object.entries(expected)) {
        expect(router.match(`content://a.b${path}`)).toEqual(match);
        expect(router.match(parseUri(`content://10@a.b${path}`))).toEqual(match);
      }
    }),
    seeded(100),
  );
});

test("other schemes and authorities do not match", () => {
  const router = createRouter("a.b", routes);
  for (const uri of [
    "https://a.b/n/new",
    "content://axb/n/new",
    "content://a.bc/n/new",
    "content://a.b@c/n/new",
    "content:",
  ]) {
    expect(router.match(uri)).toBeNull();
  }
});

test("parse explains a miss", () => {
  const router = createRouter("a", routes);
  expectError(
    () => router.parse("content://a/appwidgets/3/forecast_at/noon"),
    "unknown-uri",
    /time .*"noon".*ISO date/,
  );
  expectError(() => router.parse("content://a/x"), "unknown-uri", /routes are home, fresh/);
  expectError(() => router.parse("content://b/n/1"), "unknown-uri", /content:\/\/a\./);
});

test("built URIs match back to their parameters", () => {
  const params = { id: "bigint", x: "real", on: "boolean" };
  const router = createRouter("a", { all: { path: ":id/:x/:on/:name/*rest", params } });
  const values = fc.record({
    id: fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
    x: fc.double({ noNaN: true, noDefaultInfinity: true }).map((x) => x + 0),
    on: fc.boolean(),
    name: segmentText,
    rest: fc.array(segmentText, { minLength: 1, maxLength: 3 }),
  });
  fc.assert(
    fc.property(values, (given) => {
      expect(router.match(String(router.build("all", given))).params).toEqual({ ...given });
    }),
    seeded(1000),
  );
});

test("build runs a zod codec backwards, and writes a transform's value as text", () => {
  const day = z.codec(z.iso.date(), z.date(), {
    decode: (text) => new Date(text),
    encode: (date) => date.toISOString().slice(0, 10),
  });
  const router = createRouter("a", {
    on: { path: ":day/:n", params: { day, n: z.string().transform(Number) } },
  });
  expect(String(router.build("on", { day: new Date(0), n: 5 }))).toBe("content://a/1970-01-01/5");
});

test("build refuses values that would not come back", () => {
  const router = createRouter("a", routes);
  expectError(() => router.build("byName", { name: "new" }), "invalid-argument", /would match "fresh"/);
  expectError(() => router.build("byName", { name: "" }), "invalid-argument", /empty/);
  expectError(() => router.build("byId", { id: 1.5 }), "invalid-argument", /whole number/);
  expectError(() => router.build("byId"), "invalid-argument", /required/);
  expectError(() => router.build("toString"), "invalid-argument", /no route/);
  const lossy = createRouter("a", {
    hex: { path: ":n", params: { n: z.string().transform((text) => Number.parseInt(text, 16)) } },
  });
  expectError(() => lossy.build("hex", { n: 16 }), "invalid-argument", /reads back as 22/);
  expectError(() => router.build("byName", { name: {} }), "invalid-argument", /reads back/);
});

test.each([
  [{ a: "n/:x", b: "n/:y" }, /same URIs/],
  [{ a: "n/#" }, /:name/],
  [{ a: ":x/:x" }, /twice/],
  [{ a: "*x/y" }, /last/],
  [{ a: ":x.jpg" }, /fills its segment/],
  [{ a: { path: ":x", params: { y: "integer" } } }, /no :y/],
  [{ a: { path: ":x", params: { x: "int" } } }, /"int"/],
])("refuses the routes %j", (bad, message) =>
  expectError(() => createRouter("a", bad), "invalid-route", message),
);
