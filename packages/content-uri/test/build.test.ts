import fc from "fast-check";
import { expect, test } from "vitest";
import { buildContentUri, UriBuilder } from "../src/index.js";
import { expectError, seeded, segmentText, wellFormedText } from "./support.js";

const from = (text = "content://a") => new UriBuilder(text);

test.each([
  [from().appendPath("b/c d"), "content://a/b%2Fc%20d"],
  [from().path("b/c d"), "content://a/b/c%20d"],
  [from("content://a/b/").appendEncodedPath("c/d e"), "content://a/b/c/d e"],
  [from().authority("10@a:1"), "content://10%40a%3A1"],
  [from().encodedAuthority("10@a:1"), "content://10@a:1"],
  [from().appendQueryParameter("a b", "c&d+").appendQueryParameter("e", ""), "content://a?a%20b=c%26d%2B&e="],
  [from().query("a=1").fragment("#"), "content://a?a%3D1#%23"],
  [from("content://a/b?x=1#f").clearQuery(), "content://a/b#f"],
  [from("content://a/b?#"), "content://a/b"],
  [from("file:///a").appendPath("b"), "file:///a/b"],
  [from("").path("a/b"), "a/b"],
  [from("").scheme("file").path("a"), "file:/a"],
  [from("").scheme("tel").opaquePart("+1 2").fragment("f"), "tel:%2B1%202#f"],
  [from("mailto:a?b").appendPath("c"), "mailto:/c"],
])("UriBuilder gives %s", (builder, text) => expect(builder.build().toString()).toBe(text));

test("an opaque part needs a scheme, and a segment must be text", () => {
  expectError(() => from().appendPath(undefined), "invalid-argument");
  expectError(() => from("").opaquePart("a").build(), "invalid-uri");
});

test("whatever is built from parts parses back to them", () => {
  const parts = [fc.array(segmentText, { maxLength: 4 }), wellFormedText, wellFormedText, segmentText];
  fc.assert(
    fc.property(...parts, (segments, name, value, fragment) => {
      const uri = buildContentUri("10@a.b", segments, { query: { [name]: value }, fragment });
      expect(uri).toMatchObject({ authority: "10@a.b", pathSegments: segments, fragment });
      expect([uri.getQueryParameter(name), uri.getQueryParameters(name)]).toEqual([value, [value]]);
      const builder = segments.reduce(
        (built, segment) => built.appendPath(segment),
        from("content://10@a.b"),
      );
      expect(String(builder.appendQueryParameter(name, value).fragment(fragment))).toBe(String(uri));
    }),
    seeded(1000),
  );
});

test("buildContentUri takes numbers and repeated names, and refuses a segment that would vanish", () => {
  const uri = buildContentUri("a", ["b", 2n ** 60n], { query: { x: [1, 2], no: undefined, on: false } });
  expect(String(uri)).toBe("content://a/b/1152921504606846976?x=1&x=2&on=false");
  for (const segments of [["b", ""], [undefined], "b/c"])
    expectError(() => buildContentUri("a", segments), "invalid-argument");
  expectError(() => buildContentUri(""), "invalid-argument");
});
