import fc from "fast-check";
import { expect, test } from "vitest";
import { buildContentUri, parseUri, UriMatcher } from "../src/index.js";
import { expectError, seeded } from "./support.js";

const matcherOf = (...paths) =>
  paths.reduce((matcher, path, code) => matcher.add("a", path, code), new UriMatcher());

test("the first pattern added wins, with no backtracking", () => {
  const matcher = matcherOf("n/*/x", "n/new/y", "m/#", "m/*");
  const paths = ["n/new/x", "n/new/y", "m/007", "m/%31", "m/-1", "m"];
  expect(paths.map((path) => matcher.match(`content://a/${path}`))).toEqual([
    0,
    undefined,
    2,
    2,
    3,
    undefined,
  ]);
});

test("takes any value but those that mean no match", () => {
  expect(new UriMatcher("root").add("a", null, false).match("content://a/?x")).toBe(false);
  expect(new UriMatcher("root").match("mailto:a")).toBe("root");
  expectError(() => new UriMatcher().add("a", "b", -1), "invalid-route");
  expectError(() => new UriMatcher().add("a", "b"), "invalid-route");
});

test("lists unreachable patterns with their cause", () => {
  expect(
    matcherOf("n/*", "n/#", "m/#", "m/0/x", "m/x", "k", "/k/", "a//b", "").findUnreachable(),
  ).toMatchObject([
    { path: "n/#", reason: "shadowed", by: { path: "n/*" } },
    { path: "m/0/x", reason: "shadowed", by: { path: "m/#" } },
    { path: "k", reason: "replaced", by: { path: "/k/" } },
    { path: "a//b", reason: "empty-segment", by: null },
    { path: "", reason: "empty-segment" },
  ]);
});

const pattern = fc.array(fc.constantFrom("a", "ab", "1", "*", "#", "a%", "a.b", "a?"), {
  minLength: 1,
  maxLength: 3,
});
const patterns = fc.array(pattern, { maxLength: 8 });
const build = (list) =>
  list.reduce(
    (matcher, [authority, ...path], code) => matcher.add(authority, path.join("/") || null, code),
    new UriMatcher(),
  );

/** The rule stated over lists instead of a tree. */
function matchByFiltering(list, parts) {
  let alive = list.map((tokens, code) => ({ tokens, code }));
  for (const [level, part] of parts.entries()) {
    const fits = (token) => token === "*" || (token === "#" ? /^\d*$/.test(part) : token === part);
    const chosen = alive
      .map(({ tokens }) => tokens[level])
      .find((token) => token !== undefined && fits(token));
    alive = alive.filter(({ tokens }) => chosen !== undefined && tokens[level] === chosen);
  }
  return alive.findLast(({ tokens }) => tokens.length === parts.length)?.code;
}

test("matching raw text agrees with matching decoded segments", () => {
  const piece = fc.constantFrom(
    "a",
    "ab",
    "1",
    "%31",
    "%61",
    "a%25",
    "a%",
    "a.b",
    "axb",
    "a%3F",
    "a?",
    "a#",
    "",
    "a\\",
    "*",
    "%23",
  );
  fc.assert(
    fc.property(patterns, fc.array(piece, { minLength: 1, maxLength: 4 }), (list, pieces) => {
      const text = `content://${pieces.join("/")}`;
      const { authority, pathSegments } = parseUri(text);
      expect(build(list).match(text)).toBe(matchByFiltering(list, [authority, ...pathSegments]));
    }),
    seeded(10_000),
  );
});

test("a pattern is listed as unreachable exactly when its most neutral URI misses it", () => {
  fc.assert(
    fc.property(patterns, (list) => {
      const matcher = build(list);
      const missed = list.flatMap((tokens, code) => {
        const [authority, ...path] = tokens.map((token) => ({ "*": "fresh", "#": "999" })[token] ?? token);
        return matcher.match(buildContentUri(authority, path)) === code ? [] : code;
      });
      expect(matcher.findUnreachable().map(({ value }) => value)).toEqual(missed);
    }),
    seeded(2000),
  );
});
