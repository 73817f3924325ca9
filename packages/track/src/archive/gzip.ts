import { Gunzip } from "fflate";
import { type ByteReader, createChecksum, cutOffArchive, damagedArchive, feeding } from "./packed-file.js";

export const isGzip = (head: Uint8Array) => head[0] === 0x1f && head[1] === 0x8b;

/** A checksum and a size. fflate checks neither, and can miss that a file is cut off. */
const TRAILER_BYTES = 8;

/** Unpacks a gzip file into `file` as it arrives. Of several members, the last is checked against its trailer. */
export function createGzipReader(file: ByteReader): ByteReader {
  const trailer = new Uint8Array(TRAILER_BYTES);
  const gunzip = new Gunzip();
  let checksum = createChecksum();
  let size = 0;
  gunzip.onmember = () => {
    checksum = createChecksum();
    size = 0;
  };

  function onBytes(bytes: Uint8Array): void {
    checksum.add(bytes);
    size += bytes.length;
    file.write(bytes);
  }

  const push = feeding(gunzip, onBytes, cutOffArchive);
  return {
    write(chunk) {
      const tail = chunk.subarray(-TRAILER_BYTES);
      trailer.copyWithin(0, tail.length).set(tail, TRAILER_BYTES - tail.length);
      // A copy, since fflate keeps a view of what it has not used and the caller may reuse its buffer.
      push(new Uint8Array(chunk), false);
    },
    end() {
      push(new Uint8Array(0), true);
      const view = new DataView(trailer.buffer);
      if (view.getUint32(4, true) !== size >>> 0) throw cutOffArchive();
      if (view.getUint32(0, true) !== checksum.finish()) throw damagedArchive();
      file.end();
    },
  };
}
