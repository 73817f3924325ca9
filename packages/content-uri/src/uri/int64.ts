import { ContentUriError, show } from "../error.js";

/** The zero of every run of decimal digits in the Basic Multilingual Plane, which is what Java accepts. */
const ZEROS = [
  0x30, 0x660, 0x6f0, 0x7c0, 0x966, 0x9e6, 0xa66, 0xae6, 0xb66, 0xbe6, 0xc66, 0xce6, 0xd66, 0xde6, 0xe50,
  0xed0, 0xf20, 0x1040, 0x1090, 0x17e0, 0x1810, 0x1946, 0x19d0, 0x1a80, 0x1a90, 0x1b50, 0x1bb0, 0x1c40,
  0x1c50, 0xa620, 0xa8d0, 0xa900, 0xa9d0, 0xa9f0, 0xaa50, 0xabf0, 0xff10,
];
const MAX_DIGITS = 19;

export const fitsInt64 = (value: bigint) => BigInt.asIntN(64, value) === value;

/** Java's `Long.parseLong`, with `null` where it throws. */
export function parseInt64(text: string): bigint | null {
  const start = text[0] === "-" || text[0] === "+" ? 1 : 0;
  if (start === text.length) return null;
  let digits = "";
  for (let at = start; at < text.length; at++) {
    const code = text.charCodeAt(at);
    const zero = ZEROS.find((candidate) => code >= candidate && code < candidate + 10);
    if (zero === undefined || digits.length === MAX_DIGITS) return null;
    if (digits !== "" || code > zero) digits += code - zero;
  }
  const value = BigInt((text[0] === "-" ? "-" : "") + (digits || "0"));
  return fitsInt64(value) ? value : null;
}

/** An id as a caller may hold it. Above 2^53 only a bigint or a string is exact. */
export type IdLike = bigint | number | string;

export function toInt64(id: IdLike): bigint {
  const value = typeof id === "number" && !Number.isSafeInteger(id) ? null : parseInt64(String(id));
  if (value !== null) return value;
  throw new ContentUriError(
    "invalid-id",
    `An id is a 64-bit whole number, as a bigint or string above 2^53, not ${show(id)}.`,
  );
}
