import { ZipPassThrough } from "fflate";
import { TrackError } from "../error.js";

export interface ByteReader {
  write(bytes: Uint8Array): void;
  end(): void;
}

/** fflate offers its CRC-32 only through an entry of a zip being written. */
export function createChecksum(): { add(bytes: Uint8Array): void; finish(): number } {
  const entry = new ZipPassThrough("");
  entry.ondata = () => {};
  return {
    add: (bytes) => entry.push(bytes),
    finish() {
      entry.push(new Uint8Array(0), true);
      return entry.crc >>> 0;
    },
  };
}

export const damagedArchive = (cause?: unknown) =>
  new TrackError("malformed", "The archive is damaged.", { cause });
export const cutOffArchive = (cause?: unknown) =>
  new TrackError("truncated", "The archive is cut off.", { cause });

/** A deflate block holds at most 64 KiB that give nothing yet. fflate copies all such bytes again at each push. */
const MAX_BARREN_BYTES = 262_144;

interface Inflater {
  ondata(bytes: Uint8Array, isLast: boolean): void;
  push(bytes: Uint8Array, isLast: boolean): void;
}

/** Returns the function that feeds one of fflate's streams. Its faults come as a `TrackError`. */
export function feeding(
  inflater: Inflater,
  onBytes: (bytes: Uint8Array) => void,
  faultAtEnd: typeof damagedArchive,
): Inflater["push"] {
  let barrenBytes = 0;
  inflater.ondata = (bytes) => {
    if (bytes.length > 0) barrenBytes = 0;
    onBytes(bytes);
  };
  return (packed, isLast) => {
    barrenBytes += packed.length;
    if (barrenBytes > MAX_BARREN_BYTES) throw damagedArchive();
    try {
      inflater.push(packed, isLast);
    } catch (error) {
      // What `onBytes` throws passes through. Only fflate's errors have a number for a code.
      if (typeof (error as { code?: unknown }).code !== "number") throw error;
      throw isLast ? faultAtEnd(error) : damagedArchive(error);
    }
  };
}
