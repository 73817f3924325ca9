import { Zip, ZipDeflate, zipSync } from "fflate";
import { TrackError } from "../error.js";

const ENTRY = "doc.kml";
/** A fixed date makes the same track give the same bytes. Zip dates are local, so this one names no zone. */
const MODIFIED = "2000-01-01T00:00:00";

export function packKmz(kml: string): Uint8Array {
  return zipSync({ [ENTRY]: new TextEncoder().encode(kml) }, { mtime: MODIFIED });
}

/** A zip archive gives sizes in 32 bits, and fflate writes no other kind. */
const MAX_ENTRY_BYTES = 2 ** 32 - 2;

/** Returns the function that takes the next part of the KML and gives the archive's next bytes. */
export function createKmzPacker(maxBytes = MAX_ENTRY_BYTES): (kml: string, isLast: boolean) => Uint8Array[] {
  const encoder = new TextEncoder();
  const chunks: Uint8Array[] = [];
  let size = 0;
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    if (chunk.length > 0) chunks.push(chunk);
  });
  const entry = new ZipDeflate(ENTRY);
  entry.mtime = MODIFIED;
  zip.add(entry);
  return (kml, isLast) => {
    const bytes = encoder.encode(kml);
    size += bytes.length;
    if (size > maxBytes) {
      throw new TrackError(
        "limit-exceeded",
        `A KMZ holds at most ${maxBytes} bytes of KML. Write KML instead.`,
        { limit: "maxOutputSize" },
      );
    }
    entry.push(bytes, isLast);
    if (isLast) zip.end();
    return chunks.splice(0);
  };
}
