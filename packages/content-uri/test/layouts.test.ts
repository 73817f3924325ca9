import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as uris from "../src/index.js";
import { expectError, seeded, segmentText } from "./support.js";

const STORAGE = "content://com.android.externalstorage.documents";
const DOWNLOADS = "content://com.android.providers.downloads.documents";
const PHOTOS = "content://com.google.android.apps.photos.contentprovider";
const files = { authority: "com.example.files", roots: { all: "/data/app", root: "/data/app/cache/" } };

test.each([
  [uris.buildRootUri("a"), "a/root", { kind: "roots" }],
  [uris.buildRootUri("a", "r:"), "a/root/r%3A", { kind: "root", rootId: "r:" }],
  [uris.buildRecentDocumentsUri("a", "r"), "a/root/r/recent", { kind: "recent", rootId: "r" }],
  [
    uris.buildSearchDocumentsUri("a", "r", "x+ y"),
    "a/root/r/search?query=x%2B%20y",
    { kind: "search", query: "x+ y" },
  ],
  [uris.buildTreeDocumentUri("a", "t/"), "a/tree/t%2F", { kind: "tree", treeId: "t/", documentId: null }],
  [
    uris.buildDocumentUriUsingTree("content://10@a/tree/t"),
    "10@a/tree/t/document/t",
    { kind: "document", userId: 10 },
  ],
  [
    uris.buildChildDocumentsUri("content://a/document/d"),
    "a/document/d/children",
    { kind: "children", treeId: null },
  ],
  [uris.buildMediaStoreUri("images"), "media/external/images/media", { kind: "media-store", id: null }],
  [
    uris.buildMediaStoreUri("downloads", { id: 9, volume: "1A2B-3C4D" }),
    "media/1a2b-3c4d/downloads/9",
    { collection: "downloads", volume: "1a2b-3c4d", id: 9n },
  ],
  [
    uris.buildPhotoPickerUri(34),
    "media/picker/0/com.android.providers.media.photopicker/media/34",
    { kind: "photo-picker", mediaId: "34" },
  ],
  [
    uris.buildPhotoPickerUri("x-1", { provider: "cloud", pickerUserId: 10 }),
    "media/picker/10/cloud/media/x-1",
    { provider: "cloud", pickerUserId: 10 },
  ],
  [
    uris.buildDownloadUri("my_downloads", { id: 56n }),
    "downloads/my_downloads/56",
    { kind: "download", id: 56n },
  ],
  [
    uris.buildFileProviderUri("/data/app/cache/a/b #1.jpg", files),
    "com.example.files/root/a/b%20%231.jpg",
    { kind: "file-provider", rootName: "root", relativePath: "a/b #1.jpg" },
  ],
  [
    uris.buildFileProviderUri("/data/app/cache2/./a", files),
    "com.example.files/all/cache2/a",
    { rootName: "all" },
  ],
])("builds and describes %s", (uri, text, description) => {
  expect(String(uri)).toBe(`content://${text}`);
  expect(uris.describeUri(String(uri), { fileProviders: [files] })).toMatchObject(description);
  expect(uris.checkContentUri(uri)).toEqual([]);
});

test.each([
  [
    "content://com.android.providers.media.documents/document/video%3A77",
    { target: { kind: "media", type: "video", id: 77n } },
  ],
  ["content://com.example.FileSystemFileProvider/root/a", { kind: "file-provider", relativePath: "a" }],
  [
    `${PHOTOS}/0/1/content%3A%2F%2Fmedia%2Fexternal%2Ffile%2F1/ORIGINAL/NONE/1`,
    { source: { path: "/external/file/1" } },
  ],
  [`${PHOTOS}/0/1/file:%2F%2F%2Fa/b.jpg/ORIGINAL/1`, { kind: "content" }],
  ["content://media/external/audio/playlists/3/members", { kind: "content" }],
  ["content://media/external/images/media/x", { kind: "content" }],
  ["file:///a", { kind: "file" }],
  ["https://example.com/document/1", { kind: "other" }],
])("describes %s", (uri, description) => expect(uris.describeUri(uri)).toMatchObject(description));

test.each([
  [`${STORAGE}/tree/primary%3A`, "/storage/emulated/0"],
  [`${STORAGE}/document/home%3A10%3A30.txt`, "/storage/emulated/0/Documents/10:30.txt"],
  ["content://10@com.android.externalstorage.documents/document/primary%3Aa", "/storage/emulated/10/a"],
  [`${DOWNLOADS}/document/raw%3A%2Fstorage%2Fa.pdf`, "/storage/a.pdf"],
  [`${PHOTOS}/-1/1/file%3A%2F%2F%2Fsdcard%2Fa%2520b.jpg/ACTUAL/1`, "/sdcard/a b.jpg"],
  ["content://com.example.files/root/a%20b", "/data/app/cache/a b"],
  ["file:///sdcard/a%20b", "/sdcard/a b"],
  [`${STORAGE}/tree/131073%3A`, null],
  [`${STORAGE}/tree/C60F-FE0B%253A`, null],
  [`${STORAGE}/document/primary%3A..%2F..%2Fdata`, null],
  [`${STORAGE}/document/primary%3AC#.mp3`, null],
  ["content://com.example.files/root/..%2Fsecret", null],
  ["content://com.example.files/constructor/a", null],
  ["content://com.other.fileprovider/root/a", null],
  ["content://com.other.documents/document/primary%3Aa", null],
  ["file:///sdcard/Track #1.mp3", null],
  ["file:///android_asset/a", null],
  ["file://host/a", null],
])("the file path of %s is %s", (uri, path) =>
  expect(uris.getFilePath(uri, { fileProviders: [files] })).toBe(path),
);

test("a URI without a user id belongs to the app's user", () => {
  const uri = `${STORAGE}/document/primary%3Aa`;
  expect(uris.getFilePath(uri, { userId: 11 })).toBe("/storage/emulated/11/a");
  expect(uris.isSameDocument(uri, uris.withUserId(uri, 10))).toBe(false);
  expect(uris.isSameDocument(uri, uris.withUserId(uri, 10), { userId: 10 })).toBe(true);
  expect(uris.isSameDocument("content://a/b", "content://a/b")).toBe(false);
});

test("descendants follow from ids that are paths, and only from those", () => {
  const idOf = (folder) => uris.getDocumentId(uris.buildDescendantUri(folder, "a/b:"));
  expect(idOf(`${STORAGE}/tree/primary%3A`)).toBe("primary:a/b:");
  expect(idOf(`${STORAGE}/tree/primary%3Ax%3A`)).toBe("primary:x:/a/b:");
  expect(idOf(`${DOWNLOADS}/tree/raw%3A%2Fx`)).toBe("raw:/x/a/b:");
  expect(uris.buildDescendantUri(`${DOWNLOADS}/tree/msd%3A1`, "a")).toBeNull();
  expectError(() => uris.buildDescendantUri(`${STORAGE}/tree/primary%3A`, "../a"), "invalid-argument");
});

test("builders refuse what would name the wrong thing", () => {
  expectError(
    () => uris.buildChildDocumentsUri(`${STORAGE}/tree/primary:Movies/VLC`),
    "invalid-uri",
    /after its id/,
  );
  expectError(() => uris.buildDocumentUriUsingTree(`${STORAGE}/document/a`, "b"), "invalid-uri", /no tree/);
  expectError(() => uris.buildFileProviderUri("/data/app/../other/a", files), "outside-root");
  expectError(() => uris.buildFileProviderUri("file:///data/app/a", files), "invalid-argument", /absolute/);
  expectError(() => uris.buildMediaStoreUri("image"), "invalid-argument");
});

test("any ids round-trip through a tree URI", () => {
  fc.assert(
    fc.property(segmentText, segmentText, (treeId, documentId) => {
      const uri = uris.buildDocumentUriUsingTree(uris.buildTreeDocumentUri("a", treeId), documentId);
      expect(uris.describeUri(String(uri))).toMatchObject({ kind: "document", treeId, documentId });
    }),
    seeded(500),
  );
});

describe("the strict form", () => {
  test.each([
    ["CONTENT://a", "wrong-scheme", /lower-case/],
    [" content://a", "wrong-scheme", /White space/],
    ["content%3A%2F%2Fa", "wrong-scheme", /Decode it once/],
    ["/sdcard/10:30.jpg", "wrong-scheme", /FileProvider/],
    ["https://a", "wrong-scheme", /"https"/],
    ["", "wrong-scheme", /no scheme/],
    ["content:/a/b", "bad-authority", /No provider/],
    ["content://a:80/b", "bad-authority", /"a:80"/],
    ["content://me@a", "bad-user-id", /number/],
    ["content://a/1\n", "unencoded-character", /index 13/],
    ["content://a/100%", "bad-escape", /index 15/],
    ["content://a/%E9", "bad-escape", /UTF-8/],
    ["content://a/b/../c", "bad-segment", /segment/],
    [`${STORAGE}/tree/primary%253Aa`, "encoded-twice", /twice/],
  ])("explains %j", (uri, code, message) => {
    expect(uris.checkContentUri(uri)).toEqual([{ code, message: expect.stringMatching(message) }]);
    expectError(() => uris.parseContentUri(uri), "invalid-uri", message);
  });

  test("accepts a user id, a trailing slash and an app's own document paths", () => {
    for (const uri of [
      "content://0@media/external/",
      "content://com.example/document/5/pages",
      "content://a/café",
    ]) {
      expect(uris.parseContentUri(uri).toString()).toBe(uri);
    }
  });
});

test("MIME types", () => {
  expect(uris.parseCursorMimeType(uris.dirMimeType("vnd.a.b"))).toEqual({ kind: "dir", subtype: "vnd.a.b" });
  expect(uris.itemMimeType("vnd.a.b")).toBe("vnd.android.cursor.item/vnd.a.b");
  expect(uris.parseCursorMimeType(uris.DIRECTORY_MIME_TYPE)).toBeNull();
  const filters = ["*/*", "text/*", "TEXT/plain", "text/html", "tex/*", "*/plain", "text"];
  expect(filters.filter((filter) => uris.matchesMimeType("Text/Plain ; charset=utf-8", filter))).toEqual(
    filters.slice(0, 3),
  );
  expect([uris.matchesMimeType("a/b", ["c/d", "a/*"]), uris.matchesMimeType(null, "*/*")]).toEqual([
    true,
    false,
  ]);
});
