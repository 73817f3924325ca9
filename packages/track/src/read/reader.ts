import { createGzipReader, isGzip } from "../archive/gzip.js";
import type { ByteReader } from "../archive/packed-file.js";
import { createZipReader, isZip } from "../archive/zip.js";
import { invalidArgument, overLimit, TrackError, withRemedy } from "../error.js";
import type { TextFormat, TrackStreamEvent } from "../model.js";
import type { Limits, ReadOptions } from "./options.js";
import { Sink } from "./sink.js";
import { createTextReader, type TextReader } from "./text.js";
import { fromXmlError } from "./xml.js";

/** A file or a part of one: bytes in any encoding, or text. */
export type TrackInput = string | Uint8Array | ArrayBuffer;

/** Input is read a slice at a time, and events are handed over between slices. */
const SLICE_LENGTH = 65_536;
/** Deflate can expand a thousandfold. */
const PACKED_SLICE_LENGTH = 4096;
const SIGNATURE_BYTES = 4;

function toChunk(input: TrackInput): string | Uint8Array {
  if (typeof input === "string") return input;
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  if (Object.prototype.toString.call(input) === "[object ArrayBuffer]") return new Uint8Array(input);
  throw invalidArgument("The input", "a file's contents, as a string, Uint8Array or ArrayBuffer", input);
}

export interface Reader {
  write(input: TrackInput): Generator<TrackStreamEvent>;
  end(): Generator<TrackStreamEvent>;
  /** True once `recover` has given up on the rest of the input. */
  readonly stopped: boolean;
}

/** Bytes in, events out: unpacks, decodes and parses, and turns damage into a warning under `recover`. */
export function createReader(options: ReadOptions, limits: Limits): Reader {
  const sink = new Sink(limits);
  let archive: ByteReader | undefined;
  let file: TextReader | undefined;
  let signature: number[] | undefined = [];
  let announced = false;
  let size = 0;
  let unpackedSize = 0;
  let stopped = false;
  let heldSurrogate = "";

  function onFormat(format: TextFormat): void {
    if (!announced) sink.emit({ type: "format", format: sink.inZip && format === "kml" ? "kmz" : format });
    announced = true;
  }

  function openFile(): TextReader {
    file = createTextReader(sink, options, onFormat);
    return file;
  }

  function openUnpackedFile(): ByteReader {
    const { write, end } = openFile();
    return {
      write(bytes) {
        unpackedSize += bytes.length;
        if (unpackedSize > limits.maxBytes)
          throw overLimit("The unpacked size in bytes", limits.maxBytes, "maxBytes");
        write(bytes);
      },
      end,
    };
  }

  function open(): void {
    const head = Uint8Array.from(signature ?? []);
    signature = undefined;
    sink.inZip = isZip(head);
    if (sink.inZip) archive = createZipReader(openUnpackedFile);
    else if (isGzip(head)) archive = createGzipReader(openUnpackedFile());
    (archive ?? openFile()).write(head);
  }

  function writeSlice(slice: string | Uint8Array): void {
    if (typeof slice === "string") {
      if (signature) open();
      if (archive) throw invalidArgument("An archive", "passed as bytes", slice);
      const text = heldSurrogate + slice;
      heldSurrogate = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : "";
      file!.write(heldSurrogate ? text.slice(0, -1) : text);
    } else if (!signature) (archive ?? file!).write(slice);
    else if (signature.push(...slice) >= SIGNATURE_BYTES) open();
  }

  /** Runs a step and yields its events, those that precede a fault included. */
  function* attempt(step: () => void): Generator<TrackStreamEvent> {
    try {
      step();
    } catch (thrown) {
      const error = fromXmlError(thrown);
      const isDamage =
        error instanceof TrackError && (error.code === "truncated" || error.code === "malformed");
      if (isDamage && options.recover) file?.salvage();
      yield* sink.drain();
      if (!isDamage || sink.isEmpty) throw error;
      if (!options.recover) throw withRemedy(error, { option: "recover", values: [true] });
      stopped = true;
      sink.warnOnce("damaged", `${error.reason} Only what comes before was read.`, ...error.remedies);
    }
    yield* sink.drain();
  }

  return {
    *write(input) {
      const chunk = toChunk(input);
      size += chunk.length;
      if (size > limits.maxBytes) throw overLimit("The file's size in bytes", limits.maxBytes, "maxBytes");
      for (let start = 0; start < chunk.length && !stopped; ) {
        const end = start + (signature ? SIGNATURE_BYTES : archive ? PACKED_SLICE_LENGTH : SLICE_LENGTH);
        const slice = typeof chunk === "string" ? chunk.slice(start, end) : chunk.subarray(start, end);
        yield* attempt(() => writeSlice(slice));
        start = end;
      }
    },
    *end() {
      if (!stopped) {
        yield* attempt(() => {
          if (signature) open();
          (archive ?? file!).end();
        });
      }
      sink.finish();
      yield* sink.drain();
    },
    get stopped() {
      return stopped;
    },
  };
}
