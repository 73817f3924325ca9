import { expect, test } from "vitest";
import { underMemoryCap } from "../../../../test/support/memory-cap.js";

const SET_UP = `
  const uris = require("@ediza/content-uri");
  const { createSqliteProvider } = require("@ediza/content-uri/sqlite");
  const provider = createSqliteProvider(new (require("libsql"))(":memory:"), {
    authority: "a", version: 1, tables: { t: { columns: { n: "integer" } } }, routes: { t: "t" },
  });
  const resolver = uris.createResolver({ providers: [provider] });
  const huge = "content://a" + "/t".repeat(20e6);
  let deep = {};
  for (let level = 0; level < 1e5; level++) deep = { $not: deep };`;

test.each([
  ["uris.parseContentUri(huge)", /1048576/],
  ["resolver.query(huge)", /1048576/],
  ['resolver.query("content://a/t", { selection: deep })', /16 levels/],
  ['resolver.delete("content://a/t", { selection: { n: { in: Array(1e6).fill(1) } } })', /32766/],
])("%s is refused in a heap of 128 MB", (call, message) => {
  expect(underMemoryCap(`${SET_UP} ${call};`, { heapMb: 128 })).toMatchObject({
    code: "limit-exceeded",
    message: expect.stringMatching(message),
  });
});

test("parseUri reads ten times the longest URI that Android passes, in a heap of 256 MB", () => {
  const body =
    'return require("@ediza/content-uri").parseUri("content://a" + "/%C3%A4".repeat(1.5e6)).pathSegments.length;';
  expect(underMemoryCap(body)).toEqual({ value: 1.5e6 });
});
