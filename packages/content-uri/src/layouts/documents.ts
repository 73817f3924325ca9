import { checkString } from "../checks.js";
import { ContentUriError, show } from "../error.js";
import { buildContentUri } from "../uri/content-uri.js";
import { parseUri, type Uri, type UriLike } from "../uri/parse.js";
import { splitUserId } from "../uri/user-id.js";
import { classifyDocumentId, type DocumentTarget } from "./document-id.js";

export interface DocumentLayout {
  /** A `tree` is a bare grant, which cannot be queried; `children` lists a folder. */
  kind: "document" | "tree" | "children";
  treeId: string | null;
  documentId: string | null;
  /** What the document id refers to, or without one the tree id. */
  target: DocumentTarget;
  /** Segments that Android ignores. They mean that the URI was decoded too early, or had a name appended. */
  extraSegments: string[];
}

/** The granted folder's id, under any authority, or `null`. */
export function getTreeDocumentId(uri: UriLike): string | null {
  const [layout, treeId = null] = parseUri(uri).pathSegments;
  return layout === "tree" ? treeId : null;
}

/** The document's id, under any authority, or `null`. A bare tree URI has none. */
export function getDocumentId(uri: UriLike): string | null {
  const { pathSegments } = parseUri(uri);
  const at = pathSegments[0] === "tree" ? 2 : 0;
  return pathSegments[at] === "document" ? (pathSegments[at + 1] ?? null) : null;
}

export function readDocumentLayout(uri: Uri): DocumentLayout | null {
  const treeId = getTreeDocumentId(uri);
  const documentId = getDocumentId(uri);
  const id = documentId ?? treeId;
  if (id === null || uri.scheme !== "content" || !uri.authority) return null;
  const rest = uri.pathSegments.slice(treeId !== null && documentId !== null ? 4 : 2);
  const isListing = documentId !== null && rest.length === 1 && rest[0] === "children";
  return {
    kind: documentId === null ? "tree" : isListing ? "children" : "document",
    treeId,
    documentId,
    target: classifyDocumentId(splitUserId(uri).authority!, id),
    extraSegments: isListing ? [] : rest,
  };
}

/** Refuses a damaged URI, from which the URI of some other folder would follow. */
function requireLayout(uri: Uri): DocumentLayout {
  const layout = readDocumentLayout(uri);
  if (layout?.extraSegments.length === 0) return layout;
  const problem = layout ? "has segments after its id" : "is not a document or tree URI";
  throw new ContentUriError(
    "invalid-uri",
    `${show(uri.toString())} ${problem}. Pass the picker's URI unchanged.`,
  );
}

/** Stays inside the tree, if there is one, because that is what carries the grant. */
function relatedUri(uri: Uri, treeId: string | null, ...rest: string[]): Uri {
  return buildContentUri(uri.authority!, [...(treeId === null ? [] : ["tree", treeId]), "document", ...rest]);
}

export function buildDocumentUri(authority: string, documentId: string): Uri {
  return buildContentUri(authority, ["document", documentId]);
}

export function buildTreeDocumentUri(authority: string, treeId: string): Uri {
  return buildContentUri(authority, ["tree", treeId]);
}

/** A document inside a granted tree. Without `documentId`, the one that `treeUri` names, in a form that can be queried. */
export function buildDocumentUriUsingTree(treeUri: UriLike, documentId?: string): Uri {
  const uri = parseUri(treeUri);
  const layout = requireLayout(uri);
  if (layout.treeId === null) {
    throw new ContentUriError("invalid-uri", `${show(uri.toString())} has no tree. Use buildDocumentUri.`);
  }
  return relatedUri(uri, layout.treeId, documentId ?? layout.documentId ?? layout.treeId);
}

/** The URI that lists a folder: the document of `folderUri` when it has one, and only otherwise its tree. */
export function buildChildDocumentsUri(folderUri: UriLike): Uri {
  const uri = parseUri(folderUri);
  const { treeId, documentId } = requireLayout(uri);
  return relatedUri(uri, treeId, (documentId ?? treeId)!, "children");
}

/**
 * The document at a relative path such as `2024/hike.gpx` inside a folder. Gives `null` where ids are not paths, as
 * in cloud storage: list the children there, and pass the id found to `buildDocumentUriUsingTree`.
 */
export function buildDescendantUri(folderUri: UriLike, relativePath: string): Uri | null {
  if (
    checkString("relativePath", relativePath)
      .split("/")
      .some((name) => name === "" || name === "." || name === "..")
  ) {
    throw new ContentUriError(
      "invalid-argument",
      `${show(relativePath)} is not a path inside a folder. Leave out empty, "." and ".." names.`,
    );
  }
  const uri = parseUri(folderUri);
  const { treeId, documentId, target } = requireLayout(uri);
  if (target.kind !== "storage" && target.kind !== "raw-path") return null;
  const folderId = (documentId ?? treeId)!;
  const needsSlash = !folderId.endsWith("/") && (target.kind === "raw-path" || target.relativePath !== "");
  return relatedUri(uri, treeId, folderId + (needsSlash ? "/" : "") + relativePath);
}

export interface SameDocumentOptions {
  /** The Android user that a URI without a user id belongs to. Default: 0. */
  userId?: number;
}

/** Whether two URIs name one document, however they are encoded and through whichever tree. */
export function isSameDocument(a: UriLike, b: UriLike, options: SameDocumentOptions = {}): boolean {
  const { userId = 0 } = options;
  function identify(uri: Uri): string | null {
    const layout = readDocumentLayout(uri);
    if (!layout) return null;
    const owner = splitUserId(uri);
    const id = layout.documentId ?? layout.treeId;
    return JSON.stringify([owner.userId ?? userId, owner.authority, id, layout.extraSegments]);
  }
  const identity = identify(parseUri(a));
  return identity !== null && identity === identify(parseUri(b));
}
