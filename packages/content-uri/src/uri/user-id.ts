import { ContentUriError, show } from "../error.js";
import { parseUri, type Uri, type UriLike } from "./parse.js";

const MAX_USER_ID = 2 ** 31 - 1;

/** Splits `10@media` into user 10 and the provider `media`. `userId` is `null` unless a number precedes the `@`. */
export function splitUserId(uri: UriLike): { userId: number | null; authority: string | null } {
  const { authority } = parseUri(uri);
  const at = authority?.lastIndexOf("@") ?? -1;
  if (authority === null || at < 0) return { userId: null, authority };
  const prefix = authority.slice(0, at);
  const isUserId = /^-?\d+$/.test(prefix) && Math.abs(Number(prefix)) <= MAX_USER_ID;
  return { userId: isUserId ? Number(prefix) : null, authority: authority.slice(at + 1) };
}

/** Sets the user id, or removes it when `userId` is `null`. The rest of the text is untouched. */
export function withUserId(uri: UriLike, userId: number | null): Uri {
  const parsed = parseUri(uri);
  if (userId !== null && !(Number.isInteger(userId) && userId >= 0 && userId <= MAX_USER_ID)) {
    throw new ContentUriError("invalid-argument", `A user id is a whole number from 0, not ${show(userId)}.`);
  }
  if (userId === null && !parsed.authority?.includes("@")) return parsed;
  const text = parsed.toString();
  if (parsed.encodedAuthority === null) {
    throw new ContentUriError("invalid-uri", `${show(text)} has no authority to put a user id before.`);
  }
  const start = text.indexOf(":") + 3;
  const oldPrefix = /^[\s\S]*(?:@|%40)/.exec(parsed.encodedAuthority)?.[0] ?? "";
  const prefix = userId === null ? "" : `${userId}@`;
  return parseUri(text.slice(0, start) + prefix + text.slice(start + oldPrefix.length));
}
