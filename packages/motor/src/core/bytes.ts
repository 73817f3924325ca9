import { checkInteger } from "./check.js";

export const INT32_MIN = -2147483648;
export const INT32_MAX = 2147483647;

export function concat(first: Uint8Array, second: Uint8Array): Uint8Array {
  const joined = new Uint8Array(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}

/** An integer of one to four bytes, least significant first. */
export function readLittleEndian(bytes: ArrayLike<number>, offset: number, length: number, signed = false) {
  let value = 0;
  for (let i = length - 1; i >= 0; i--) value = value * 256 + bytes[offset + i]!;
  const span = 256 ** length;
  return signed && value >= span / 2 ? value - span : value;
}

export function littleEndian(value: number, length: number): number[] {
  const bytes: number[] = [];
  for (let i = 0; i < length; i++) bytes.push((value >>> (8 * i)) & 0xff);
  return bytes;
}

/** The names whose bits are set in `word`. `bits` maps each name to its bit number. */
export function namedBits<Name extends string>(word: number, bits: Readonly<Record<Name, number>>): Name[] {
  if (checkInteger("word", word, INT32_MIN, 0xffffffff) === 0) return [];
  return (Object.keys(bits) as Name[]).filter((name) => (word >>> bits[name]) & 1);
}

export function asciiBytes(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}
