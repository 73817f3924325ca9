import { ContentUriError } from "../error.js";
import { parseUri, type Uri, type UriLike } from "./parse.js";

/** Characters. Android passes at most 1 MiB from one process to another. */
const MAX_LENGTH = 2 ** 20;

export const TOO_LONG = `The URI has more than ${MAX_LENGTH} characters, which no provider on Android can receive.`;

export const isTooLong = (uri: UriLike) =>
  (typeof uri === "string" ? uri : parseUri(uri).toString()).length > MAX_LENGTH;

/** `parseUri`, which takes any text, behind a limit that is checked before the text is cut into segments. */
export function parseBoundedUri(uri: UriLike): Uri {
  if (isTooLong(uri)) throw new ContentUriError("limit-exceeded", TOO_LONG);
  return parseUri(uri);
}
