import { strFromU8 } from "fflate";
import { type ByteReader, cutOffArchive, damagedArchive } from "./packed-file.js";

export interface ZipEntry {
  name: string;
  /** 0 is stored, and 8 deflated. */
  method: number;
  isEncrypted: boolean;
}

/** Takes an entry's packed bytes, and then the CRC-32 that they must unpack to. */
export interface EntryReader {
  write(packed: Uint8Array): void;
  end(crc: number): void;
}

const ENTRY_SIGNATURE = 0x04034b50;
const DIRECTORY_SIGNATURE = 0x02014b50;
const END_SIGNATURE = 0x06054b50;
const HEADER_BYTES = 30;
const ENCRYPTED_FLAG = 1;
const DESCRIPTOR_FLAG = 8;
const ZIP64_FIELD = 1;
const ZIP64_MARK = 0xffffffff;

/** The forms of a data descriptor, with 64 or 32 bits and with or without a signature. `sizeAt` counts from the end. */
const DESCRIPTORS = [
  { length: 24, sizeAt: 16 },
  { length: 20, sizeAt: 16 },
  { length: 16, sizeAt: 8 },
  { length: 12, sizeAt: 8 },
] as const;
/** The longest descriptor, and the signature after it. */
const LOOKAHEAD_BYTES = 28;

interface OpenEntry {
  reader: EntryReader | undefined;
  crc: number;
  /** Of the packed bytes. Undefined when only a descriptor after them tells. */
  size: number | undefined;
  passed: number;
}

function zip64Size(view: DataView, from: number, to: number): number {
  for (let at = from; at + 20 <= to; at += 4 + view.getUint16(at + 2, true)) {
    if (view.getUint16(at, true) === ZIP64_FIELD)
      return view.getUint32(at + 12, true) + 2 ** 32 * view.getUint32(at + 16, true);
  }
  throw damagedArchive();
}

/**
 * Splits a zip archive into its entries as it arrives. `openEntry` returns undefined to skip one.
 *
 * fflate's `Unzip` ends a streamed entry at the first four bytes that look like a signature, which about one in 1,400
 * packed megabytes holds by chance. Here the size in the descriptor must agree too.
 */
export function createZipSplitter(openEntry: (entry: ZipEntry) => EntryReader | undefined): ByteReader {
  let bytes = new Uint8Array(0);
  let view = new DataView(bytes.buffer);
  let at = 0;
  let open: OpenEntry | undefined;
  let sawDirectory = false;

  function pass(entry: OpenEntry, count: number): void {
    entry.reader?.write(bytes.subarray(at, at + count));
    entry.passed += count;
    at += count;
  }

  // Each of these steps returns false when it needs more bytes.

  function readHeader(): boolean {
    if (bytes.length - at < 4) return false;
    const signature = view.getUint32(at, true);
    sawDirectory = signature === DIRECTORY_SIGNATURE || signature === END_SIGNATURE;
    if (!sawDirectory && signature !== ENTRY_SIGNATURE) throw damagedArchive();
    if (sawDirectory || bytes.length - at < HEADER_BYTES) return false;
    const nameEnd = at + HEADER_BYTES + view.getUint16(at + 26, true);
    const end = nameEnd + view.getUint16(at + 28, true);
    if (end > bytes.length) return false;
    const flags = view.getUint16(at + 6, true);
    const size = flags & DESCRIPTOR_FLAG ? undefined : view.getUint32(at + 18, true);
    open = {
      reader: openEntry({
        name: strFromU8(bytes.subarray(at + HEADER_BYTES, nameEnd)),
        method: view.getUint16(at + 8, true),
        isEncrypted: (flags & ENCRYPTED_FLAG) !== 0,
      }),
      crc: view.getUint32(at + 14, true),
      size: size === ZIP64_MARK ? zip64Size(view, nameEnd, end) : size,
      passed: 0,
    };
    at = end;
    return true;
  }

  function readSized(entry: OpenEntry, size: number): boolean {
    pass(entry, Math.min(size - entry.passed, bytes.length - at));
    if (entry.passed < size) return false;
    open = undefined;
    entry.reader?.end(entry.crc);
    return true;
  }

  function readUpToDescriptor(entry: OpenEntry): boolean {
    for (let next = at; next + 4 <= bytes.length; next++) {
      const signature = view.getUint32(next, true);
      if (signature !== ENTRY_SIGNATURE && signature !== DIRECTORY_SIGNATURE) continue;
      for (const { length, sizeAt } of DESCRIPTORS) {
        const count = next - length - at;
        if (count < 0 || view.getUint32(next - sizeAt, true) !== (entry.passed + count) >>> 0) continue;
        pass(entry, count);
        at = next;
        open = undefined;
        entry.reader?.end(view.getUint32(next - sizeAt - 4, true));
        return true;
      }
    }
    pass(entry, Math.max(0, bytes.length - at - LOOKAHEAD_BYTES));
    return false;
  }

  const step = () =>
    !open ? readHeader() : open.size === undefined ? readUpToDescriptor(open) : readSized(open, open.size);

  return {
    write(chunk) {
      if (sawDirectory) return;
      const rest = bytes.subarray(at);
      bytes = new Uint8Array(rest.length + chunk.length);
      bytes.set(rest);
      bytes.set(chunk, rest.length);
      view = new DataView(bytes.buffer);
      at = 0;
      while (step());
    },
    end() {
      if (!sawDirectory) throw cutOffArchive();
    },
  };
}
