import fc from "fast-check";
import { expect, test } from "vitest";
import {
  buildContentUri,
  buildDownloadUri,
  buildMediaStoreUri,
  buildSearchDocumentsUri,
  checkContentUri,
  createResolver,
  createRouter,
  describeUri,
  dirMimeType,
  getFilePath,
  matchesMimeType,
  parseContentUri,
  parseCursorMimeType,
  UriBuilder,
} from "../src/index.js";
import { expectError } from "./support.js";

const resolver = createResolver({ providers: [{ authority: "a", query: () => [] }] });

test.each([
  [() => buildContentUri("a", [Number.NaN]), /segment.*NaN/],
  [() => buildContentUri("a", [], { query: { at: new Date(0) } }), /"at".*Date/],
  [() => buildContentUri("a", [], { query: "b=1" }), /query is an object/],
  [() => buildContentUri("a", [], { b: 1 }), /no option "b"/],
  [() => buildDownloadUri("downloads"), /my_downloads/],
  [() => buildDownloadUri("my_downloads", 7), /takes an object with id/],
  [() => buildMediaStoreUri("images", 7), /takes an object with id/],
  [() => buildSearchDocumentsUri("a", "root"), /query is a string/],
  [() => new UriBuilder().appendEncodedPath(undefined), /not undefined/],
  [() => new UriBuilder().encodedQuery(undefined), /not undefined/],
  [() => dirMimeType(undefined), /subtype/],
  [() => createRouter("a", { b: null }), /Route "b"/],
  [() => resolver.applyBatch({ type: "delete" }), /array/],
  [() => resolver.transaction(() => {}), /an authority and a function/],
  [() => resolver.register(undefined), /authority/],
  [() => resolver.createClient("b", { permissions: "READ" }), /array/],
  [() => resolver.grantUriPermission("content://a"), /name is a string/],
  [() => resolver.revokeUriPermission("content://a", "b"), /takes an object with client/],
  [() => resolver.checkUriPermission("content://a", "rw"), /"read" or "write"/],
])("mistake %# is refused with its cause", (call, message) => expectError(call, "invalid-argument", message));

test("a picker's missing MIME type is no type", () => {
  expect([matchesMimeType(undefined, "*/*"), parseCursorMimeType(undefined)]).toEqual([false, null]);
});

test("the strict forms take a URI up to the limit and no longer", () => {
  const longest = "content://a/".padEnd(2 ** 20, "b");
  expect([checkContentUri(longest), resolver.query(longest).count()]).toEqual([[], 0]);
  expect(checkContentUri(`${longest}b`)).toMatchObject([{ code: "too-long" }]);
  expectError(() => parseContentUri(`${longest}b`), "limit-exceeded", /1048576/);
  expectError(() => resolver.query(`${longest}b`), "limit-exceeded", /1048576/);
});

test("no text makes a description throw, or a path climb out of its folder", () => {
  const start = fc.constantFrom(
    "content://com.android.externalstorage.documents/document/primary%3A",
    "content://com.android.providers.downloads.documents/tree/raw%3A%2F",
    "content://10@media/",
    "file:///",
  );
  const piece = fc.constantFrom(
    "a",
    "..",
    "/",
    "%2F",
    "%2E",
    "%00",
    "%",
    "#",
    "?",
    "document",
    "picker",
    "7",
  );
  const paths = new Set();
  fc.assert(
    fc.property(start, fc.array(piece), (prefix, pieces) => {
      const uri = prefix + pieces.join("");
      expect([describeUri(uri).kind, checkContentUri(uri)]).toEqual([expect.any(String), expect.any(Array)]);
      const path = getFilePath(uri);
      paths.add(path);
      expect(path ?? "").not.toMatch(/\/\.\.(\/|$)|\0/);
    }),
    { seed: 10, numRuns: 2000 },
  );
  expect(paths.size).toBeGreaterThan(50);
});
