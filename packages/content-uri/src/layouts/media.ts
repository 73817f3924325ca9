import { checkOptions, checkString } from "../checks.js";
import { ContentUriError, show } from "../error.js";
import { buildContentUri } from "../uri/content-uri.js";
import { type IdLike, toInt64 } from "../uri/int64.js";
import type { Uri } from "../uri/parse.js";
import { parseRowId } from "./document-id.js";

export type MediaCollection = "images" | "video" | "audio" | "file" | "downloads";

export type MediaLayout =
  /** `id` is null for the whole collection. */
  | { kind: "media-store"; volume: string; collection: MediaCollection; id: bigint | null }
  /** A cloud provider's `mediaId` need not be a number. */
  | { kind: "photo-picker"; pickerUserId: number; provider: string; mediaId: string };

function collectionSegments(collection: string | undefined): string[] | null {
  if (collection === "images" || collection === "video" || collection === "audio")
    return [collection, "media"];
  return collection === "file" || collection === "downloads" ? [collection] : null;
}

function readPickerLayout([
  ,
  user = "",
  provider = "",
  media,
  mediaId,
  extra,
]: readonly string[]): MediaLayout | null {
  if (!/^\d{1,9}$/.test(user) || media !== "media" || mediaId === undefined || extra !== undefined)
    return null;
  return { kind: "photo-picker", pickerUserId: Number(user), provider, mediaId };
}

/** Reads a path of the `media` authority. */
export function readMediaLayout(segments: readonly string[]): MediaLayout | null {
  const [volume = "", ...path] = segments;
  if (volume === "picker" || volume === "picker_get_content") return readPickerLayout(segments);
  const expected = collectionSegments(path[0]);
  if (!expected?.every((segment, index) => segment === path[index])) return null;
  const rest = path.slice(expected.length);
  const id = parseRowId(rest[0]);
  if (rest.length > (id === null ? 0 : 1)) return null;
  return { kind: "media-store", volume, collection: path[0] as MediaCollection, id };
}

export interface MediaStoreUriOptions {
  id?: IdLike;
  /** A card's id is lower-cased. Default: `external`. */
  volume?: string;
}

/** A MediaStore collection, or with `id` one row. */
export function buildMediaStoreUri(collection: MediaCollection, options: MediaStoreUriOptions = {}): Uri {
  checkOptions(options, ["id", "volume"], "buildMediaStoreUri");
  const { id, volume = "external" } = options;
  const segments = collectionSegments(collection);
  if (!segments) {
    throw new ContentUriError(
      "invalid-argument",
      `A collection is images, video, audio, file or downloads, not ${show(collection)}.`,
    );
  }
  return buildContentUri("media", [
    checkString("volume", volume).toLowerCase(),
    ...segments,
    ...(id === undefined ? [] : [toInt64(id)]),
  ]);
}

export interface PhotoPickerUriOptions {
  /** The authority of a cloud provider. Default: the device's own. */
  provider?: string;
  /** Default: 0. */
  pickerUserId?: number;
}

/** An item of the photo picker. Only URIs that the picker returned are readable. */
export function buildPhotoPickerUri(mediaId: IdLike, options: PhotoPickerUriOptions = {}): Uri {
  checkOptions(options, ["provider", "pickerUserId"], "buildPhotoPickerUri");
  const { provider = "com.android.providers.media.photopicker", pickerUserId = 0 } = options;
  const id = typeof mediaId === "string" ? mediaId : toInt64(mediaId);
  return buildContentUri("media", ["picker", toInt64(pickerUserId), provider, "media", id]);
}
