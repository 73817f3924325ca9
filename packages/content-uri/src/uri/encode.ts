import { checkString, checkUriPart } from "../checks.js";

export interface EncodeOptions {
  /** Further characters to leave as they are. */
  allow?: string;
}

const UNRESERVED = /^[\w!.~'()*-]*$/;
const NEEDS_ESCAPE = /[\ud800-\udbff][\udc00-\udfff]|[^\w!.~'()*-]/g;

/**
 * Encodes one part of a URI like `Uri.encode`. Letters, digits, `_-!.~'()*` and the characters of `allow` stay.
 * Half a surrogate pair becomes `%3F`, as in Java.
 */
export function encodeUriPart(text: string, options: EncodeOptions = {}): string {
  if (UNRESERVED.test(checkUriPart(text))) return text;
  const allow = checkString("allow", options.allow ?? "");
  return text.replace(NEEDS_ESCAPE, (character) => {
    if (allow.includes(character)) return character;
    const isHalfPair = character.length === 1 && (character.charCodeAt(0) & 0xf800) === 0xd800;
    return encodeURIComponent(isHalfPair ? "?" : character);
  });
}
