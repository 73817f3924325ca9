import { abortSignal, checkOptions, notNegative, ofType } from "../arguments.js";
import { invalidArgument } from "../error.js";
import type { TrackStreamEvent } from "../model.js";
import { MEBI, type ReadOptions, readRules, resolveLimits } from "./options.js";
import { createReader, type TrackInput } from "./reader.js";

/** The part of a web `ReadableStream` that is used. Safari's cannot be iterated. */
export interface WebStream {
  getReader(): {
    read(): Promise<{ done: boolean; value?: TrackInput | undefined }>;
    cancel(): Promise<void>;
  };
}

/** Chunks that may end anywhere: a Node stream, a web stream or any iterable. A whole file will do too. */
export type TrackSource = AsyncIterable<TrackInput> | Iterable<TrackInput> | WebStream | TrackInput;

export interface ReadProgress {
  /** Bytes read so far; characters, if the chunks are strings. */
  done: number;
  /** The `totalBytes` option. */
  total: number | undefined;
}

export interface ReadStreamOptions extends ReadOptions {
  signal?: AbortSignal;
  /** Called after each chunk. */
  onProgress?(progress: ReadProgress): void;
  /** The size of the source, if you know it. */
  totalBytes?: number;
}

type Chunks = {
  next(): Promise<IteratorResult<TrackInput>> | IteratorResult<TrackInput>;
  return?(): unknown;
};

function chunksOf(source: TrackSource): Chunks {
  if (typeof source !== "object" || source === null || "byteLength" in source)
    return [source][Symbol.iterator]();
  if ("getReader" in source) {
    const reader = source.getReader();
    return {
      next: () => reader.read() as Promise<IteratorResult<TrackInput>>,
      return: () => reader.cancel(),
    };
  }
  if (Symbol.asyncIterator in source) return source[Symbol.asyncIterator]();
  if (Symbol.iterator in source) return source[Symbol.iterator]();
  throw invalidArgument("The source", "a stream or an iterable of chunks (for a File, its stream())", source);
}

/** Rejects as soon as `signal` aborts, even if the source has stalled. */
function unlessAborted<T>(pending: Promise<T> | T, signal: AbortSignal | undefined): Promise<T> | T {
  if (!signal) return pending;
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal.reason);
    signal.addEventListener("abort", abort, { once: true });
    Promise.resolve(pending)
      .then(resolve, reject)
      .finally(() => signal.removeEventListener("abort", abort));
  });
}

/**
 * Reads what `readTrack` reads, as events and in memory that does not grow with the file. The source is read only
 * as fast as events are taken, and is closed when the loop ends.
 *
 * @example
 * for await (const event of readTrackStream(createReadStream("year.gpx"))) {
 *   if (event.type === "points") store(event.points);
 * }
 */
export async function* readTrackStream(
  source: TrackSource,
  options: ReadStreamOptions = {},
): AsyncGenerator<TrackStreamEvent, void, undefined> {
  const { signal, onProgress, totalBytes, ...checked } = checkOptions(options, {
    ...readRules(),
    signal: abortSignal(),
    onProgress: ofType("function"),
    totalBytes: notNegative(),
  });
  const reader = createReader(checked, resolveLimits(checked.limits, 65_536 * MEBI));
  const chunks = chunksOf(source);
  let done = 0;
  const checkSignal = () => {
    if (signal?.aborted) throw signal.reason;
  };
  try {
    while (!reader.stopped) {
      checkSignal();
      const next = await unlessAborted(chunks.next(), signal);
      if (next.done) break;
      for (const event of reader.write(next.value)) {
        yield event;
        checkSignal();
      }
      done += typeof next.value === "string" ? next.value.length : next.value.byteLength;
      onProgress?.({ done, total: totalBytes });
    }
  } finally {
    // A stalled source finishes closing only when its pending read does, so an abort does not wait for it.
    const closing = Promise.resolve(chunks.return?.()).catch(() => undefined);
    if (!signal?.aborted) await closing;
  }
  for (const event of reader.end()) {
    yield event;
    checkSignal();
  }
}
