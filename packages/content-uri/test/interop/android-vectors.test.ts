import { expect, test } from "vitest";
import { sharedJson } from "../../../../test/support/shared-data.js";
import {
  checkContentUri,
  describeUri,
  getDocumentId,
  getTreeDocumentId,
  parseUri,
  tryParseId,
  UriMatcher,
} from "../../src/index.js";

/** Where Android finds other values, because it compares names encoded. */
const DECODED_NAMES = {
  "document:///content://com.android.externalstorage.documents/tree/0000-0000%253A?/": { "/": [""] },
  "content://例え.provider/写真?名=値#片": { 名: ["値"] },
  "content://a/b?a+b=1": { "a+b": ["1"] },
  "content://a/b?a%20b=1": { "a b": ["1"] },
  "content://a/b?a%20b=1&a+b=2": { "a b": ["1"], "a+b": ["2"] },
  "content://a/b?k[]=1&k[]=2": { "k[]": ["1", "2"] },
  "content://a/b?%78=1&x=2": { x: ["1", "2"] },
  "content://a/b?a.b-c_d*=1&t~=2": { "a.b-c_d*": ["1"], "t~": ["2"] },
};

test.each(sharedJson("content-uri", "parse.json"))("parses $uri", ({ uri: text, query, id, ...parts }) => {
  const uri = parseUri(text);
  expect({ ...uri }).toMatchObject(parts);
  expect(uri.toString()).toBe(text);
  expect(tryParseId(text)?.toString() ?? null).toBe(id);
  expect(uri.isOpaque).toBe(query === null);
  if (query === null) return;
  const found = uri.getQueryParameterNames().map((name) => [name, uri.getQueryParameters(name)]);
  expect(found).toEqual(Object.entries(DECODED_NAMES[text] ?? query));
});

test.each(sharedJson("content-uri", "match.json"))("matches $uri", ({ patterns, uri, index }) => {
  const matcher = new UriMatcher();
  for (const [code, [authority, path]] of patterns.entries()) matcher.add(authority, path, code);
  expect(matcher.match(uri) ?? -1).toBe(index);
  expect(matcher.match(parseUri(uri)) ?? -1).toBe(index);
});

test.each(sharedJson("content-uri", "documents.json"))("reads the ids of $uri", (vector) => {
  const { uri } = vector;
  const { volume = null, relativePath = null } = describeUri(uri).target ?? {};
  const ids = { treeId: getTreeDocumentId(uri), documentId: getDocumentId(uri) };
  expect({ uri, authority: parseUri(uri).authority, ...ids, volume, relativePath }).toEqual(vector);
});

test("of the URIs quoted in bug reports, the strict form refuses just the damaged ones", () => {
  const reported = sharedJson("content-uri", "parse.json").slice(0, 69);
  const refused = reported.flatMap(({ uri }) =>
    checkContentUri(uri).map(({ code }) => `${code} ${uri.split("/").slice(3).join("/")}`),
  );
  expect(refused).toEqual([
    "extra-segments tree/primary:Movies/VLC",
    "extra-segments tree/primary%3ADocuments/doc.pdf",
    "encoded-twice tree/C60F-FE0B%253A",
    "extra-segments document/primary:Download/somefile.gif",
    "extra-segments document/raw:/storage/emulated/0/Download/a.pdf",
    "extra-segments document/msf:27/report.pdf",
    "bad-authority acc%3D1%3Bdoc%3D3179",
    "wrong-scheme tree/C60F-FE0B%253A#/",
    "wrong-scheme content://com.android.externalstorage.documents/tree/0000-0000%253A?/",
  ]);
});
