import { Inflate } from "fflate";
import { quote, TrackError } from "../error.js";
import { type ByteReader, createChecksum, damagedArchive, feeding } from "./packed-file.js";
import { createZipSplitter, type EntryReader, type ZipEntry } from "./zip-entries.js";

export const isZip = (head: Uint8Array) =>
  head[0] === 0x50 && head[1] === 0x4b && head[2]! < 6 && head[3]! < 7;

const STORED = 0;
const DEFLATED = 8;

const isTrackFile = (name: string) =>
  /\.(kml|gpx|geojson)$/i.test(name) && !/(^|\/)(__MACOSX\/|\._)/.test(name);

function unpack({ name, method, isEncrypted }: ZipEntry, file: ByteReader): EntryReader {
  if (isEncrypted || (method !== STORED && method !== DEFLATED)) {
    const how = isEncrypted ? "encrypted" : "packed in another way than deflate";
    throw new TrackError("unknown-format", `The archive's ${quote(name)} is ${how}. Unpack it first.`);
  }
  const checksum = createChecksum();

  function onBytes(bytes: Uint8Array): void {
    checksum.add(bytes);
    file.write(bytes);
  }

  const push = method === STORED ? onBytes : feeding(new Inflate(), onBytes, damagedArchive);
  return {
    write: (packed) => push(packed, false),
    end(crc) {
      push(new Uint8Array(0), true);
      if (checksum.finish() !== crc) throw damagedArchive();
      file.end();
    },
  };
}

/** Unpacks each track file of a zip archive, as it arrives, into a reader from `openFile`. */
export function createZipReader(openFile: () => ByteReader): ByteReader {
  let hasTrackFile = false;
  let isWorkbook = false;
  const splitter = createZipSplitter((entry) => {
    isWorkbook ||= entry.name.startsWith("xl/") || entry.name === "content.xml";
    if (!isTrackFile(entry.name)) return undefined;
    hasTrackFile = true;
    return unpack(entry, openFile());
  });
  return {
    write: splitter.write,
    end() {
      splitter.end();
      if (hasTrackFile) return;
      throw new TrackError(
        "unknown-format",
        isWorkbook
          ? "The file is a spreadsheet workbook. Save it as CSV."
          : "The zip archive holds no KML, GPX or GeoJSON file.",
      );
    },
  };
}
