import { ContentUriError, show } from "../error.js";

const UNRESERVED = /^[\w!.~'()*-]*$/;
const NEEDS_ESCAPE = /[\ud800-\udbff][\udc00-\udfff]|[^\w!.~'()*-]/g;

/**
 * Encodes one part of a URI like `Uri.encode`. Letters, digits, `_-!.~'()*` and the characters of `allow` stay.
 * Half a surrogate pair becomes `%3F`, as in Java.
 */
export function encodeUriPart(text: string, { allow = "" }: { allow?: string } = {}): string {
  if (typeof text !== "string") {
    throw new ContentUriError("invalid-argument", `A part of a URI is a string, not ${show(text)}.`);
  }
  if (UNRESERVED.test(text)) return text;
  return text.replace(NEEDS_ESCAPE, (character) => {
    if (allow.includes(character)) return character;
    const isHalfPair = character.length === 1 && (character.charCodeAt(0) & 0xf800) === 0xd800;
    return encodeURIComponent(isHalfPair ? "?" : character);
  });
}
