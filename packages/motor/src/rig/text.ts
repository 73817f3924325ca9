import { MotorError } from "../core/error.js";

function fromCodes(codes: ArrayLike<number>): string {
  return Array.from(codes, (code) => String.fromCharCode(code)).join("");
}

/** JSON starts with an ASCII character, so its zero byte shows UTF-16 even without a byte-order mark. */
export function decodeJsonText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  const bigEndian = (first === 0xfe && second === 0xff) || first === 0;
  if (bigEndian || (first === 0xff && second === 0xfe) || second === 0) {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    return fromCodes(Array.from({ length: bytes.length >> 1 }, (_, i) => view.getUint16(2 * i, !bigEndian)));
  }
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return fromWindows1252(fromCodes(bytes));
  }
}

/** Western text has no long runs of accents, no UTF-8 sequences and none of the bytes that lead in Shift JIS. */
const NOT_WESTERN = /[\x80-\xff]{3}|[\xc2-\xc5][\x80-\xbf]|[\x81\x83\x8d\x8f\x90\x9d]/;

function fromWindows1252(latin1: string): string {
  const doubt = latin1.search(NOT_WESTERN);
  if (doubt >= 0) {
    const line = latin1.slice(0, doubt).split("\n").length;
    const message = `Line ${line} of the rig is in an unknown code page. Save the file as UTF-8.`;
    throw new MotorError("invalid-rig", message);
  }
  // Node 20's decoder reads Windows-1252 as Latin-1, which differs in this range.
  const windows = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
  return latin1.replace(/[\x80-\x9f]/g, (character) => windows[character.charCodeAt(0) - 0x80]!);
}
