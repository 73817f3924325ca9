import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  checkContentUri,
  decodeUriPart,
  describeUri,
  encodeUriPart,
  getFilePath,
  parseId,
  parseUri,
  removeId,
  splitUserId,
  tryParseId,
  withAppendedId,
  withUserId,
} from "../src/index.js";
import { awkwardText, expectError, seeded, wellFormedText } from "./support.js";

describe("parseUri", () => {
  test("gives every part, decoded and encoded", () => {
    expect(parseUri("content://u%40:p@h%2Ex:080/a%2Fb//c?q=%26#f%20")).toMatchObject({
      scheme: "content",
      authority: "u@:p@h.x:080",
      userInfo: "u@:p",
      host: "h.x",
      port: 80,
      path: "/a/b//c",
      encodedPath: "/a%2Fb//c",
      pathSegments: ["a/b", "c"],
      lastPathSegment: "c",
      query: "q=&",
      encodedQuery: "q=%26",
      fragment: "f ",
      schemeSpecificPart: "//u@:p@h.x:080/a/b//c?q=&",
      isOpaque: false,
      isRelative: false,
    });
  });

  test.each([
    ["content://a:port", { host: "a:port", port: -1 }],
    ["content://a:", { host: "a", port: -1 }],
    ["content://a:2147483648", { host: "a", port: -1 }],
    ["content://a\\b/c", { authority: "a", pathSegments: ["\\b", "c"] }],
    ["content://a?#", { path: "", query: "", fragment: "", lastPathSegment: null }],
    ["content://a#f?x", { query: null, fragment: "f?x" }],
    ["/sdcard/10:30.jpg", { scheme: "/sdcard/10", isOpaque: true, path: null }],
    ["a/b", { scheme: null, authority: null, host: null, isRelative: true, path: "a/b" }],
  ])("reads %s", (text, parts) => expect(parseUri(text)).toMatchObject(parts));

  test("reads query parameters as Android's three getters do, with names compared decoded", () => {
    const uri = parseUri("content://a?q=a+b%2B&q=2&k[]=1&a%20b=1&off=FALSE&zero=0&bare&");
    expect(uri.getQueryParameterNames()).toEqual(["q", "k[]", "a b", "off", "zero", "bare"]);
    expect(uri.getQueryParameters("q")).toEqual(["a+b+", "2"]);
    expect(["q", "k[]", "a b", "none"].map((name) => uri.getQueryParameter(name))).toEqual([
      "a b+",
      "1",
      "1",
      null,
    ]);
    expect(["off", "zero", "bare", "none"].map((name) => uri.getBooleanQueryParameter(name, true))).toEqual([
      false,
      false,
      true,
      true,
    ]);
    expectError(() => parseUri("mailto:a?b=1").getQueryParameters("b"), "opaque-uri", /mailto:a/);
  });

  test("compares and serializes by text", () => {
    const uri = parseUri("content://a/%41");
    expect([uri.equals("content://a/%41"), uri.equals("content://a/A")]).toEqual([true, false]);
    expect(JSON.stringify({ uri })).toBe('{"uri":"content://a/%41"}');
    expect(parseUri(uri)).toBe(uri);
  });

  test.each([null, undefined, 5, {}, new URL("content://a")])("refuses %s, which is not text", (value) => {
    expectError(() => parseUri(value), "invalid-uri");
  });

  test("never throws on text, and keeps it untouched", () => {
    fc.assert(
      fc.property(awkwardText, (text) => {
        const uri = parseUri(text);
        for (const read of [tryParseId, splitUserId, describeUri, getFilePath, checkContentUri]) read(uri);
        const optional = (before, part, after = "") => (part === null ? "" : before + part + after);
        const body = uri.isOpaque
          ? uri.encodedSchemeSpecificPart
          : optional("//", uri.encodedAuthority) + uri.encodedPath + optional("?", uri.encodedQuery);
        expect(optional("", uri.scheme, ":") + body + optional("#", uri.encodedFragment)).toBe(text);
        expect(uri.toString()).toBe(text);
      }),
      seeded(5000),
    );
  });

  test("reads megabytes of segments, escapes and parameters", () => {
    const uri = parseUri(`content://a${"/%C3%A9%zz".repeat(200_000)}?${"k=1&".repeat(200_000)}`);
    expect([uri.pathSegments.length, uri.getQueryParameters("k").length]).toEqual([200_000, 200_000]);
  });
});

describe("the codec", () => {
  test.each([
    ["a+%EF%BB%BF", "a+\ufeff"],
    ["%zz", "\ufffd\0z"],
    ["%2z", "\ufffd\x02"],
    ["%41%", "A\ufffd"],
    ["%C3%", "\ufffd\ufffd"],
    ["%C0%80", "\ufffd\ufffd"],
    ["%F0%9F%93x", "\ufffdx"],
    ["%F4%90%80%80", "\ufffd".repeat(4)],
    ["%ED%A0%80", "\ufffd"],
  ])("decodes %s", (text, decoded) => expect(decodeUriPart(text)).toBe(decoded));

  test("encodes all but the unreserved and the allowed", () => {
    expect(encodeUriPart("aZ9_-!.~'()* /:é📷\ud800", { allow: "/" })).toBe(
      "aZ9_-!.~'()*%20/%3A%C3%A9%F0%9F%93%B7%3F",
    );
  });

  test("round-trips, and agrees with the platform on well-formed text", () => {
    fc.assert(
      fc.property(wellFormedText, (text) => {
        expect(encodeUriPart(text)).toBe(encodeURIComponent(text));
        expect(decodeUriPart(encodeUriPart(text))).toBe(text);
      }),
      seeded(2000),
    );
  });
});

describe("ids", () => {
  test("every 64-bit id survives being appended, read and removed", () => {
    fc.assert(
      fc.property(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), (id) => {
        const uri = withAppendedId("content://a/b?x=1#f", id);
        expect([String(uri), parseId(uri), String(removeId(uri))]).toEqual([
          `content://a/b/${id}?x=1#f`,
          id,
          "content://a/b?x=1#f",
        ]);
      }),
      seeded(500),
    );
  });

  test("reads a sign, leading zeros and the digits of every script", () => {
    expect(tryParseId(`content://a/+${"0".repeat(40)}7`)).toBe(7n);
    for (let code = 0x80; code < 0x10000; code++) {
      const character = String.fromCharCode(code);
      if ((tryParseId(`/${character}`) !== null) !== /\p{Nd}/u.test(character))
        expect.fail(code.toString(16));
    }
    expect(tryParseId("content://a/４२")).toBe(42n);
  });

  test("refuses what is no id", () => {
    expect(parseId("content://a")).toBe(-1n);
    expect(tryParseId("content://a/9223372036854775808")).toBeNull();
    expectError(() => parseId("content://a/b"), "invalid-id");
    expectError(() => removeId("content://a"), "invalid-id");
    for (const id of [2 ** 53, 1.5, 2n ** 63n, "1/2", undefined]) {
      expectError(() => withAppendedId("content://a", id), "invalid-id");
    }
  });
});

test("user ids are split off, set and removed without touching the rest", () => {
  expect(splitUserId("content://10%40media/x")).toEqual({ userId: 10, authority: "media" });
  expect(splitUserId("content://me@media/x")).toEqual({ userId: null, authority: "media" });
  expect(String(withUserId("content://0@media//a%2fb?#", 10))).toBe("content://10@media//a%2fb?#");
  expect(String(withUserId("content://10%40media/a@b", null))).toBe("content://media/a@b");
  expectError(() => withUserId("content://media", -1), "invalid-argument");
  expectError(() => withUserId("mailto:a", 0), "invalid-uri");
});
