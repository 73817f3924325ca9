import type { WideEncoding } from "./detect.js";

/** Decodes one encoding. It keeps an unfinished character for the next call, unless this one is the `last`. */
export interface Codec {
  readonly encoding: string;
  decode(bytes: Uint8Array, last: boolean): string;
}

export function concatenate(first: Uint8Array, second: Uint8Array): Uint8Array {
  if (first.length === 0) return second;
  const joined = new Uint8Array(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}

/** Makes a codec from a function of whole characters. `wholeLength` says where the last of them ends. */
export function carrying(
  wholeLength: (bytes: Uint8Array) => number,
  decodeWhole: (bytes: Uint8Array) => string,
): Codec["decode"] {
  let carried = new Uint8Array(0);
  return (chunk, last) => {
    const bytes = concatenate(carried, chunk);
    const end = last ? bytes.length : wholeLength(bytes);
    // A copy, since the caller may reuse its buffer.
    carried = new Uint8Array(bytes.subarray(end));
    return decodeWhole(bytes.subarray(0, end));
  };
}

/** Few enough to pass as arguments on any runtime. */
const CODES_PER_CALL = 4096;

function fromCodePoints(count: number, codeAt: (index: number) => number): string {
  const pieces: string[] = [];
  for (let start = 0; start < count; start += CODES_PER_CALL) {
    const codes: number[] = [];
    const end = Math.min(count, start + CODES_PER_CALL);
    for (let index = start; index < end; index++) codes.push(codeAt(index));
    pieces.push(String.fromCodePoint(...codes));
  }
  return pieces.join("");
}

const WINDOWS_1252_FROM_0X80 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** Node 20's TextDecoder reads this code page as ISO-8859-1, which loses the euro sign and curly quotes. */
export function decodeWindows1252(bytes: Uint8Array): string {
  return fromCodePoints(bytes.length, (index) => {
    const byte = bytes[index]!;
    return byte >= 0x80 && byte < 0xa0 ? WINDOWS_1252_FROM_0X80.charCodeAt(byte - 0x80) : byte;
  });
}

/** Hermes has no UTF-16 decoder, and no runtime has one for UTF-32. */
function wideCodec(encoding: WideEncoding): Codec {
  const width = encoding.startsWith("utf-16") ? 2 : 4;
  const littleEndian = encoding.endsWith("le");
  const wholeLength = (bytes: Uint8Array) => {
    const end = bytes.length - (bytes.length % width);
    const endsInHighSurrogate = width === 2 && ((bytes[end - (littleEndian ? 1 : 2)] ?? 0) & 0xfc) === 0xd8;
    return endsInHighSurrogate ? end - 2 : end;
  };
  const decode = carrying(wholeLength, (bytes) => {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    return fromCodePoints(Math.floor(bytes.length / width), (index) => {
      const code =
        width === 2 ? view.getUint16(index * 2, littleEndian) : view.getUint32(index * 4, littleEndian);
      return code > 0x10ffff ? 0xfffd : code;
    });
  });
  return { encoding, decode };
}

export const isWide = (encoding: string): encoding is WideEncoding => /^utf-(16|32)/.test(encoding);

export function codecFor(encoding: string): Codec {
  if (isWide(encoding)) return wideCodec(encoding);
  if (encoding === "windows-1252") return { encoding, decode: decodeWindows1252 };
  const decoder = new TextDecoder(encoding);
  return { encoding, decode: (bytes, last) => decoder.decode(bytes, { stream: !last }) };
}
