import { Gunzip, Unzip, UnzipInflate } from "fflate";
import { overLimit, TrackError } from "../error.js";
import type { TextReader } from "./text.js";

export const isZip = (head: Uint8Array) =>
  head[0] === 0x50 && head[1] === 0x4b && head[2]! < 6 && head[3]! < 7;
export const isGzip = (head: Uint8Array) => head[0] === 0x1f && head[1] === 0x8b;

export interface ArchiveReader {
  write(chunk: Uint8Array): void;
  end(): void;
}

const isTrackEntry = (name: string) =>
  /\.(kml|gpx|geojson)$/i.test(name) && !/(^|\/)(__MACOSX\/|\._)/.test(name);

/** Unpacks a zip or gzip file as it arrives, and gives each track file in it to a reader from `openFile`. */
export function createArchiveReader(
  kind: "zip" | "gzip",
  maxBytes: number,
  openFile: () => TextReader,
): ArchiveReader {
  let unpackedBytes = 0;
  let files = 0;
  let isWorkbook = false;
  // fflate catches what its listeners throw, so they only queue their work.
  let queued: (() => void)[] = [];

  function receive(reader: TextReader | undefined, bytes: Uint8Array, isLast: boolean): void {
    queued.push(() => {
      unpackedBytes += bytes.length;
      if (unpackedBytes > maxBytes) throw overLimit("The unpacked size in bytes", maxBytes, "maxBytes");
      reader?.write(bytes);
      if (isLast) reader?.end();
    });
  }

  function failure(cause: unknown, isLast: boolean): TrackError {
    return isLast
      ? new TrackError("truncated", `The ${kind} archive is cut off.`, { cause })
      : new TrackError(
          "malformed",
          `The ${kind} archive is damaged, encrypted or packed in an unknown way.`,
          { cause },
        );
  }

  let unfinished = 0;
  let fault: unknown;

  function createUnzip(): Unzip {
    const unzip = new Unzip((entry) => {
      isWorkbook ||= entry.name.startsWith("xl/") || entry.name === "content.xml";
      const reader = isTrackEntry(entry.name) ? openFile() : undefined;
      if (reader) files++;
      unfinished++;
      entry.ondata = (error, bytes, isLast) => {
        fault ??= error ?? undefined;
        if (fault) return;
        if (isLast) unfinished--;
        receive(reader, bytes, isLast);
      };
      // Pictures are unpacked too, and dropped: fflate would keep in memory an entry that is not started.
      entry.start();
    });
    unzip.register(UnzipInflate);
    return unzip;
  }

  function createGunzip(): Pick<Gunzip, "push"> {
    const reader = openFile();
    files++;
    let memberBytes = 0;
    // The last four bytes give the unpacked size. fflate does not check them, and can miss that a file is cut off.
    let trailer = 0;
    const gunzip = new Gunzip((bytes, isLast) => {
      memberBytes += bytes.length;
      if (isLast && memberBytes >>> 0 !== trailer >>> 0)
        fault ??= new Error("The size in the trailer is wrong.");
      else receive(reader, bytes, isLast);
    });
    gunzip.onmember = () => {
      memberBytes = 0;
    };
    return {
      push(chunk, isLast) {
        for (const byte of chunk.subarray(-4)) trailer = (trailer >>> 8) | (byte << 24);
        gunzip.push(chunk, isLast);
      },
    };
  }

  const unpacker = kind === "zip" ? createUnzip() : createGunzip();

  function push(chunk: Uint8Array, isLast: boolean): void {
    try {
      unpacker.push(chunk, isLast);
    } catch (error) {
      fault ??= error;
    }
    const work = queued;
    queued = [];
    for (const step of work) step();
    if (fault || (isLast && unfinished > 0)) throw failure(fault, isLast);
  }

  return {
    // A copy, since fflate keeps a view of what it has not used and the caller may reuse its buffer.
    write: (chunk) => push(new Uint8Array(chunk), false),
    end() {
      push(new Uint8Array(0), true);
      if (files > 0) return;
      throw new TrackError(
        "unknown-format",
        isWorkbook
          ? "The file is a spreadsheet workbook. Save it as CSV."
          : "The zip archive holds no KML, GPX or GeoJSON file.",
      );
    },
  };
}
