import { parseUri, type Uri, type UriLike } from "../uri/parse.js";
import { type DescribeOptions, describeUri } from "./describe.js";
import { namesAlong } from "./file-provider.js";

export interface FilePathOptions extends DescribeOptions {
  /** The Android user that the app runs as, for URIs that name none. Default: 0. */
  userId?: number;
}

/** The serial of a FAT or exFAT card, that of an NTFS drive, or a UUID. */
const CARD_ID = /^(?:[\da-f]{4}-[\da-f]{4}|[\da-f]{16}|[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12})$/i;

function volumeFolder(volume: string, userId: number): string | null {
  if (volume === "primary") return `/storage/emulated/${userId}`;
  if (volume === "home") return `/storage/emulated/${userId}/Documents`;
  return CARD_ID.test(volume) ? `/storage/${volume}` : null;
}

/** Another app chose `relativePath`, so one that could leave the folder gives no path. */
function inside(folder: string | null, relativePath: string): string | null {
  if (folder === null || relativePath.includes("\0") || relativePath.split("/").includes("..")) return null;
  return `/${namesAlong(`${folder}/${relativePath}`).join("/")}`;
}

function pathOfFileUri({ scheme, authority, path, encodedQuery, fragment }: Uri): string | null {
  const isLocal = scheme === "file" && (!authority || authority === "localhost");
  // An unencoded "#" or "?" in a file's name cuts the path short.
  if (!isLocal || !path || encodedQuery !== null || fragment !== null) return null;
  return /^\/android_(?:asset|res)(?:\/|$)/.test(path) ? null : inside("/", path);
}

/**
 * The file path that a URI holds, or `null` when it holds none: MediaStore, the photo picker, cloud storage and other
 * apps' FileProviders never do. A path is no permission; under scoped storage only the URI may open the file.
 */
export function getFilePath(uri: UriLike, options: FilePathOptions = {}): string | null {
  const parsed = parseUri(uri);
  const description = describeUri(parsed, options);
  switch (description.kind) {
    case "file":
      return pathOfFileUri(parsed);
    case "google-photos":
      return pathOfFileUri(description.source);
    case "file-provider": {
      const { roots = {} } =
        options.fileProviders?.find(({ authority }) => authority === description.authority) ?? {};
      const root = Object.entries(roots).find(([name]) => name === description.rootName);
      return root ? inside(root[1], description.relativePath) : null;
    }
    case "document":
    case "tree":
    case "children": {
      const { target, extraSegments, userId } = description;
      if (extraSegments.length > 0 || parsed.fragment !== null) return null;
      if (target.kind === "raw-path") return inside("/", target.path);
      if (target.kind !== "storage") return null;
      const owner = userId !== null && userId >= 0 ? userId : (options.userId ?? 0);
      return inside(volumeFolder(target.volume, owner), target.relativePath);
    }
    default:
      return null;
  }
}
