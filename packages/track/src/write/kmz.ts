import { Zip, ZipDeflate, zipSync } from "fflate";

const ENTRY = "doc.kml";
/** A fixed date makes the same track give the same bytes. Zip dates are local, so this one names no zone. */
const MODIFIED = "2000-01-01T00:00:00";

export function packKmz(kml: string): Uint8Array {
  return zipSync({ [ENTRY]: new TextEncoder().encode(kml) }, { mtime: MODIFIED });
}

/** Returns the function that takes the next part of the KML and gives the archive's next bytes. */
export function createKmzPacker(): (kml: string, isLast: boolean) => Uint8Array[] {
  const encoder = new TextEncoder();
  const chunks: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    if (chunk.length > 0) chunks.push(chunk);
  });
  const entry = new ZipDeflate(ENTRY);
  entry.mtime = MODIFIED;
  zip.add(entry);
  return (kml, isLast) => {
    entry.push(encoder.encode(kml), isLast);
    if (isLast) zip.end();
    return chunks.splice(0);
  };
}
