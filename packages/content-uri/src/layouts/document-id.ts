import { parseInt64 } from "../uri/int64.js";

export const EXTERNAL_STORAGE = "com.android.externalstorage.documents";
export const DOWNLOADS = "com.android.providers.downloads.documents";
export const MEDIA_DOCUMENTS = "com.android.providers.media.documents";

/** What a document id of one of Android's own providers refers to. Every other id is `opaque`. */
export type DocumentTarget =
  /** `volume` is `primary`, `home` (the Documents folder) or a card's id such as `1A2B-3C4D`. */
  | { kind: "storage"; volume: string; relativePath: string }
  | { kind: "raw-path"; path: string }
  /** A row of MediaStore. `file` and `folder` are the `msf:` and `msd:` ids of Downloads. */
  | { kind: "media"; type: "image" | "video" | "audio" | "document" | "file" | "folder"; id: bigint }
  /** A row of the download manager. */
  | { kind: "download"; id: bigint }
  | { kind: "downloads-root" }
  | { kind: "opaque" };

export function parseRowId(text: string | undefined): bigint | null {
  return text !== undefined && /^\d+$/.test(text) ? parseInt64(text) : null;
}

/** `authority` is without a user id. */
export function classifyDocumentId(authority: string, documentId: string): DocumentTarget {
  const colon = documentId.indexOf(":");
  const prefix = colon < 0 ? null : documentId.slice(0, colon);
  const rest = documentId.slice(colon + 1);
  const id = parseRowId(rest);
  if (authority === EXTERNAL_STORAGE && prefix)
    return { kind: "storage", volume: prefix, relativePath: rest };
  if (authority === DOWNLOADS) {
    if (documentId === "downloads") return { kind: "downloads-root" };
    if (prefix === "raw" && rest[0] === "/") return { kind: "raw-path", path: rest };
    if (id !== null && prefix === null) return { kind: "download", id };
    if (id !== null && (prefix === "msf" || prefix === "msd")) {
      return { kind: "media", type: prefix === "msf" ? "file" : "folder", id };
    }
  }
  if (authority === MEDIA_DOCUMENTS && id !== null) {
    if (prefix === "image" || prefix === "video" || prefix === "audio" || prefix === "document") {
      return { kind: "media", type: prefix, id };
    }
  }
  return { kind: "opaque" };
}
