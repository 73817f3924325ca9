import { checkUriPart } from "../checks.js";

const REPLACEMENT = "\ufffd";
const PERCENT = 37;

/** The value of a hex digit, or a negative number that stays negative when shifted and or-ed. */
function hexValue(code: number): number {
  if (code >= 48 && code <= 57) return code - 48;
  const lower = code | 32;
  return lower >= 97 && lower <= 102 ? lower - 87 : -1;
}

/** Java's decoder: each longest prefix of a sequence, and each encoded surrogate, gives one U+FFFD. */
function decodeUtf8(bytes: number[]): string {
  let text = "";
  for (let at = 0; at < bytes.length; ) {
    const lead = bytes[at++]!;
    if (lead < 0xc2 || lead > 0xf4) {
      text += lead < 0x80 ? String.fromCharCode(lead) : REPLACEMENT;
      continue;
    }
    let missing = lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3;
    let point = lead & (0x3f >> missing);
    // The second byte's range rules out overlong forms and points beyond U+10FFFF.
    let lowest = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
    let highest = lead === 0xf4 ? 0x8f : 0xbf;
    for (; missing > 0 && at < bytes.length && bytes[at]! >= lowest && bytes[at]! <= highest; missing--) {
      point = (point << 6) | (bytes[at++]! & 0x3f);
      lowest = 0x80;
      highest = 0xbf;
    }
    text += missing > 0 || (point >= 0xd800 && point <= 0xdfff) ? REPLACEMENT : String.fromCodePoint(point);
  }
  return text;
}

/** Handles every escape, the damaged ones as Android does. */
function decodeAnyEscapes(text: string, plusAsSpace: boolean): string {
  let decoded = "";
  let bytes: number[] = [];
  const append = (suffix: string) => {
    if (bytes.length > 0) {
      decoded += decodeUtf8(bytes);
      bytes = [];
    }
    decoded += suffix;
  };
  for (let at = 0; at < text.length; ) {
    if (text.charCodeAt(at) !== PERCENT) {
      const next = text.indexOf("%", at);
      const plain = text.slice(at, next < 0 ? text.length : next);
      append(plusAsSpace ? plain.replace(/\+/g, " ") : plain);
      at += plain.length;
      continue;
    }
    at++;
    let byte = 0;
    for (let digits = 0; digits < 2; digits++) {
      if (at === text.length) {
        append(REPLACEMENT);
        return decoded;
      }
      const digit = hexValue(text.charCodeAt(at++));
      if (digit < 0) {
        // Android swallows the stray character and still emits the digits read so far as a byte.
        append(REPLACEMENT);
        break;
      }
      byte = byte * 16 + digit;
    }
    bytes.push(byte);
  }
  append("");
  return decoded;
}

/** Decodes one part of a URI like `Uri.decode`: `+` stays, and bad escapes give U+FFFD instead of an error. */
export function decodeUriPart(text: string): string {
  checkUriPart(text);
  let decoded = "";
  let from = 0;
  for (let at = text.indexOf("%"); at >= 0; at = text.indexOf("%", from)) {
    const byte =
      at + 2 < text.length
        ? (hexValue(text.charCodeAt(at + 1)) << 4) | hexValue(text.charCodeAt(at + 2))
        : -1;
    if (byte < 0 || byte > 127) return decoded + decodeAnyEscapes(text.slice(from), false);
    decoded += text.slice(from, at) + String.fromCharCode(byte);
    from = at + 3;
  }
  return from === 0 ? text : decoded + text.slice(from);
}

export function decodeFormValue(text: string): string {
  return decodeAnyEscapes(text, true);
}
