import { expect, test } from "vitest";
import {
  buildChildDocumentsUri,
  buildDescendantUri,
  buildDocumentUri,
  buildMediaStoreUri,
  checkContentUri,
  describeUri,
  getDocumentId,
  getFilePath,
  isSameDocument,
  parseUri,
  splitUserId,
  tryParseId,
} from "../src/index.js";

const STORAGE = "content://com.android.externalstorage.documents";
const DOWNLOADS = "content://com.android.providers.downloads.documents";

test("the text stays as granted, and decoding all of it is diagnosed", () => {
  const picked = `${STORAGE}/document/primary%3aDownload%2fa.pdf`;
  expect([parseUri(picked).toString(), getDocumentId(picked)]).toEqual([picked, "primary:Download/a.pdf"]);
  const damaged = decodeURIComponent(picked);
  expect(getDocumentId(damaged)).toBe("primary:Download");
  expect(checkContentUri(damaged)).toMatchObject([{ code: "extra-segments" }]);
  expect(getFilePath(damaged)).toBeNull();
});

test.each([
  ["raw%3A%2Fstorage%2Fa.pdf", { kind: "raw-path", path: "/storage/a.pdf" }, null],
  ["msf%3A24", { kind: "media", type: "file", id: 24n }, null],
  ["msd%3A29", { kind: "media", type: "folder", id: 29n }, null],
  ["downloads", { kind: "downloads-root" }, null],
  ["197", { kind: "download", id: 197n }, 197n],
])("the Downloads id %s is classified before any number is read", (id, target, number) => {
  expect(describeUri(`${DOWNLOADS}/document/${id}`).target).toEqual(target);
  expect(tryParseId(`${DOWNLOADS}/document/${id}`)).toBe(number);
});

test("a file in a tree is named by its own document id", () => {
  const tree = `${STORAGE}/tree/primary%3ADocuments`;
  expect(String(buildDescendantUri(tree, "doc.pdf"))).toBe(`${tree}/document/primary%3ADocuments%2Fdoc.pdf`);
  expect(checkContentUri(`${tree}/doc.pdf`)[0].message).toContain("buildDescendantUri");
});

test("listing a subfolder lists that folder, not the granted one", () => {
  const tree = `${STORAGE}/tree/primary%3ADCIM`;
  const subfolder = `${tree}/document/primary%3ADCIM%2FCamera`;
  expect(String(buildChildDocumentsUri(subfolder))).toBe(`${subfolder}/children`);
  expect(String(buildChildDocumentsUri(tree))).toBe(`${tree}/document/primary%3ADCIM/children`);
});

test("a stored tree is the same document as the picked one", () => {
  const stored = `${STORAGE}/tree/primary%3AX`;
  expect(isSameDocument(stored, `${stored}/document/primary:X`)).toBe(true);
  expect(isSameDocument(stored, `${stored}/document/primary%3AX%2FY`)).toBe(false);
  expect(isSameDocument(stored, `${DOWNLOADS}/tree/primary%3AX`)).toBe(false);
});

test("a tree is recognised under any authority", () => {
  expect(describeUri(`${DOWNLOADS}/tree/downloads`)).toMatchObject({ kind: "tree", treeId: "downloads" });
  expect(describeUri("content://org.nextcloud.documents/tree/ab%2F1/document/ab%2F2")).toMatchObject({
    kind: "document",
    documentId: "ab/2",
    target: { kind: "opaque" },
  });
});

test("a path is right on a card, and null where the id holds none", () => {
  expect(getFilePath(`${STORAGE}/document/1A2B-3C4D%3ADCIM%2Fa.jpg`)).toBe("/storage/1A2B-3C4D/DCIM/a.jpg");
  expect(getFilePath(`${DOWNLOADS}/document/msf%3A24`)).toBeNull();
  expect(getFilePath("content://media/external/images/media/331")).toBeNull();
});

test("a user id does not defeat an authority check", () => {
  expect(splitUserId("content://0@media/external/file/1")).toEqual({ userId: 0, authority: "media" });
  expect(describeUri("content://10@media/external/file/1")).toMatchObject({
    kind: "media-store",
    authority: "media",
    userId: 10,
  });
});

test("#, ? and % in a name, and ids above 2^53, survive", () => {
  const id = "primary:Music/C# 100%?.mp3";
  expect(getDocumentId(String(buildDocumentUri("a", id)))).toBe(id);
  expect(describeUri(buildMediaStoreUri("file", { id: "9007199254740993" })).id).toBe(9007199254740993n);
});
