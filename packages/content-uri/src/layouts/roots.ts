import { checkString } from "../checks.js";
import { buildContentUri } from "../uri/content-uri.js";
import type { Uri } from "../uri/parse.js";

export type RootLayout =
  | { kind: "roots" }
  | { kind: "root" | "recent"; rootId: string }
  | { kind: "search"; rootId: string; query: string | null };

export function readRootLayout(uri: Uri): RootLayout | null {
  const [layout, rootId, listing, extra] = uri.pathSegments;
  if (layout !== "root" || extra !== undefined) return null;
  if (rootId === undefined) return { kind: "roots" };
  if (listing === undefined) return { kind: "root", rootId };
  if (listing === "search") return { kind: "search", rootId, query: uri.getQueryParameter("query") };
  return listing === "recent" ? { kind: "recent", rootId } : null;
}

/** One root of a documents provider, or without `rootId` the list of them. */
export function buildRootUri(authority: string, rootId?: string): Uri {
  return buildContentUri(authority, rootId === undefined ? ["root"] : ["root", rootId]);
}

export function buildRecentDocumentsUri(authority: string, rootId: string): Uri {
  return buildContentUri(authority, ["root", rootId, "recent"]);
}

export function buildSearchDocumentsUri(authority: string, rootId: string, query: string): Uri {
  return buildContentUri(authority, ["root", rootId, "search"], {
    query: { query: checkString("query", query) },
  });
}
