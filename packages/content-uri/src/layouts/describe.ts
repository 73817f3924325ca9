import { checkArray } from "../checks.js";
import { parseUri, type Uri, type UriLike } from "../uri/parse.js";
import { splitUserId } from "../uri/user-id.js";
import { type DocumentLayout, readDocumentLayout } from "./documents.js";
import { type DownloadLayout, readDownloadLayout } from "./downloads.js";
import { type FileProviderConfig, type FileProviderLayout, readFileProviderLayout } from "./file-provider.js";
import { type MediaLayout, readMediaLayout } from "./media.js";
import { type RootLayout, readRootLayout } from "./roots.js";

type Layout =
  | DocumentLayout
  | RootLayout
  | MediaLayout
  | DownloadLayout
  | FileProviderLayout
  /** Google Photos nests the URI of its source in one segment. */
  | { kind: "google-photos"; source: Uri }
  /** A `file:` URI, a content URI of no known layout, or anything else. */
  | { kind: "file" | "content" | "other" };

/** Narrows on `kind`. `authority` is without the user id. */
export type UriDescription = Layout & { authority: string | null; userId: number | null };

export interface DescribeOptions {
  /** Your own FileProviders. Others are recognised only when their authority ends in "fileprovider". */
  fileProviders?: readonly FileProviderConfig[];
}

const GOOGLE_PHOTOS = "com.google.android.apps.photos.contentprovider";

function readGooglePhotosLayout([, , nested = "", size = ""]: readonly string[]): Layout | null {
  // When the nested URI was decoded too early, its own path follows in place of a word such as ORIGINAL.
  return /^\w+:./.test(nested) && /^[A-Z_]*$/.test(size)
    ? { kind: "google-photos", source: parseUri(nested) }
    : null;
}

function readLayout(uri: Uri, authority: string, { fileProviders = [] }: DescribeOptions): Layout | null {
  const { pathSegments } = uri;
  if (authority === "media") return readMediaLayout(pathSegments);
  if (authority === "downloads") return readDownloadLayout(pathSegments);
  if (authority === GOOGLE_PHOTOS) return readGooglePhotosLayout(pathSegments);
  // Before the document layouts, since a FileProvider's root is often named "root" or "document".
  if (
    checkArray("fileProviders", fileProviders).some((config) => config.authority === authority) ||
    /file[._]?provider$/i.test(authority)
  ) {
    return readFileProviderLayout(pathSegments);
  }
  return readDocumentLayout(uri) ?? readRootLayout(uri);
}

/** Says what a URI names, from its text alone. It never throws on text. */
export function describeUri(uri: UriLike, options: DescribeOptions = {}): UriDescription {
  const parsed = parseUri(uri);
  const owner = splitUserId(parsed);
  if (parsed.scheme === "file") return { kind: "file", ...owner };
  if (parsed.scheme !== "content" || !owner.authority) return { kind: "other", ...owner };
  return { ...(readLayout(parsed, owner.authority, options) ?? { kind: "content" }), ...owner };
}
