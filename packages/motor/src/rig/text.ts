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
    // Node 20's decoder reads Windows-1252 as Latin-1, which differs in this range.
    const windows = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
    return fromCodes(bytes).replace(/[\x80-\x9f]/g, (character) => windows[character.charCodeAt(0) - 0x80]!);
  }
}
