import { type Codec, carrying, decodeWindows1252 } from "./codecs.js";

const leadLength = (byte: number) => (byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : byte >= 0xc2 ? 2 : 0);

/** Length of the valid multi-byte sequence at `at`, or 0. */
function sequenceLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at]!;
  const length = lead > 0xf4 ? 0 : leadLength(lead);
  for (let next = 1; next < length; next++) if (((bytes[at + next] ?? 0) & 0xc0) !== 0x80) return 0;
  const second = bytes[at + 1] ?? 0;
  const overlong = (lead === 0xe0 && second < 0xa0) || (lead === 0xf0 && second < 0x90);
  const notScalar = (lead === 0xed && second > 0x9f) || (lead === 0xf4 && second > 0x8f);
  return overlong || notScalar ? 0 : length;
}

function wholeLength(bytes: Uint8Array): number {
  for (let back = 1; back <= 3 && back <= bytes.length; back++) {
    const byte = bytes[bytes.length - back]!;
    if ((byte & 0xc0) !== 0x80) return leadLength(byte) > back ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}

/** Calls `onStray` for each byte outside a valid sequence, and counts the multi-byte sequences. */
function scan(bytes: Uint8Array, onStray: (at: number) => void): number {
  let sequences = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at]! < 0x80) continue;
    const length = sequenceLength(bytes, at);
    if (length === 0) onStray(at);
    else {
      sequences++;
      at += length - 1;
    }
  }
  return sequences;
}

/**
 * Reads UTF-8, and a byte that is not UTF-8 as Windows-1252. Once such bytes outnumber the valid sequences the
 * text is evidently in another encoding, and the codec from `createFallback`, if it gives one, reads the rest.
 */
export function utf8Codec(createFallback: (sawUtf8: boolean) => Codec | undefined): Codec {
  // Not `fatal`: that takes a path several times slower in Node, and some runtimes lack it.
  const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });
  let fallback: Codec | undefined;
  let sequences = 0;
  let strays = 0;

  function decodeMixed(bytes: Uint8Array): string {
    const pieces: string[] = [];
    let start = 0;
    scan(bytes, (at) => {
      pieces.push(utf8.decode(bytes.subarray(start, at)), decodeWindows1252(bytes.subarray(at, at + 1)));
      start = at + 1;
    });
    return pieces.join("") + utf8.decode(bytes.subarray(start));
  }

  const decodeWhole = (bytes: Uint8Array): string => {
    if (fallback) return fallback.decode(bytes, false);
    const text = utf8.decode(bytes);
    if (!text.includes("\ufffd")) {
      sequences += Math.ceil((bytes.length - text.length) / 2);
      return text;
    }
    sequences += scan(bytes, () => strays++);
    if (strays > sequences) fallback = createFallback(sequences > 0);
    return fallback ? fallback.decode(bytes, false) : decodeMixed(bytes);
  };

  const decode = carrying(wholeLength, decodeWhole);
  return {
    get encoding() {
      return fallback?.encoding ?? "utf-8";
    },
    decode: (bytes, last) =>
      decode(bytes, last) + (last && fallback ? fallback.decode(new Uint8Array(0), true) : ""),
  };
}
