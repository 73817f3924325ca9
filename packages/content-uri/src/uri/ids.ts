import { ContentUriError, show } from "../error.js";
import { UriBuilder } from "./builder.js";
import { type IdLike, parseInt64, toInt64 } from "./int64.js";
import { parseUri, type Uri, type UriLike } from "./parse.js";

/** The last segment as a signed 64-bit number, or `null` when it is none, as with `msf:24` or `raw:…`. */
export function tryParseId(uri: UriLike): bigint | null {
  const { lastPathSegment } = parseUri(uri);
  return lastPathSegment === null ? null : parseInt64(lastPathSegment);
}

function requireId(uri: UriLike): bigint {
  const id = tryParseId(uri);
  if (id !== null) return id;
  throw new ContentUriError(
    "invalid-id",
    `${show(String(uri))} does not end in a 64-bit number. Use tryParseId, or describeUri for a document.`,
  );
}

/** `ContentUris.parseId`: -1 when there is no segment, and an `invalid-id` error when the last is not a number. */
export function parseId(uri: UriLike): bigint {
  return parseUri(uri).lastPathSegment === null ? BigInt(-1) : requireId(uri);
}

/** Appends an id to the path, and keeps the query and fragment. */
export function withAppendedId(uri: UriLike, id: IdLike): Uri {
  return new UriBuilder(uri).appendEncodedPath(String(toInt64(id))).build();
}

/** Removes the last segment, which must be an id. Like Android, it encodes the other segments afresh. */
export function removeId(uri: UriLike): Uri {
  const parsed = parseUri(uri);
  requireId(parsed);
  const builder = new UriBuilder(parsed).path(null);
  for (const segment of parsed.pathSegments.slice(0, -1)) builder.appendPath(segment);
  return builder.build();
}
