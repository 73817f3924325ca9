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

/** Reads a path of the `downloads` authority. */
export function readDownloadLayout([collection, ...rest]: readonly string[]): DownloadLayout | null {
  if (collection !== "my_downloads" && collection !== "all_downloads" && collection !== "public_downloads")
    return null;
  const id = parseRowId(rest[0]);
  return rest.length > (id === null ? 0 : 1) ? null : { kind: "download", collection, id };
}

/** A collection of the download manager, or with `id` one download. */
export function buildDownloadUri(collection: DownloadCollection, { id }: { id?: IdLike } = {}): Uri {
  return buildContentUri("downloads", id === undefined ? [collection] : [collection, toInt64(id)]);
}
