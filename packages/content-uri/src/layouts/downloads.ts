import { checkOptions } from "../checks.js";
import { ContentUriError, show } from "../error.js";
import { buildContentUri } from "../uri/content-uri.js";
import { type IdLike, toInt64 } from "../uri/int64.js";
import type { Uri } from "../uri/parse.js";
import { parseRowId } from "./document-id.js";

export type DownloadCollection = "my_downloads" | "all_downloads" | "public_downloads";

export interface DownloadLayout {
  kind: "download";
  collection: DownloadCollection;
  /** Null for the whole collection. */
  id: bigint | null;
}

export interface DownloadUriOptions {
  id?: IdLike;
}

const isCollection = (name: unknown): name is DownloadCollection =>
  name === "my_downloads" || name === "all_downloads" || name === "public_downloads";

/** Reads a path of the `downloads` authority. */
export function readDownloadLayout([collection, ...rest]: readonly string[]): DownloadLayout | null {
  if (!isCollection(collection)) return null;
  const id = parseRowId(rest[0]);
  return rest.length > (id === null ? 0 : 1) ? null : { kind: "download", collection, id };
}

/** A collection of the download manager, or with `id` one download. */
export function buildDownloadUri(collection: DownloadCollection, options: DownloadUriOptions = {}): Uri {
  checkOptions(options, ["id"], "buildDownloadUri");
  if (!isCollection(collection)) {
    throw new ContentUriError(
      "invalid-argument",
      `A collection is my_downloads, all_downloads or public_downloads, not ${show(collection)}.`,
    );
  }
  const { id } = options;
  return buildContentUri("downloads", id === undefined ? [collection] : [collection, toInt64(id)]);
}
