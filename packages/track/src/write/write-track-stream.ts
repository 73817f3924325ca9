import { abortSignal, checkOptions, isIterable } from "../arguments.js";
import { invalidArgument } from "../error.js";
import { pointFields } from "../fields.js";
import type { TextFormat, TrackFormat, TrackStreamEvent } from "../model.js";
import { createEventWriter } from "./event-writer.js";
import { createKmzPacker } from "./kmz.js";
import { type WriteOptions, writeRules } from "./writer.js";

export interface WriteStreamOptions extends WriteOptions {
  signal?: AbortSignal;
}

/** What a stream is written from: any iterable of events, sync or async, such as a reader's. */
export type TrackEvents = AsyncIterable<TrackStreamEvent> | Iterable<TrackStreamEvent>;

const CHUNK_LENGTH = 65_536;
const MAX_HELD_POINTS = 50_000;

/**
 * Writes events as chunks of a file, in memory that does not grow with it. Events are taken only as fast as chunks
 * are. For GPX, give waypoints first, then routes, then tracks.
 *
 * @example
 * await pipeline(writeTrackStream(readTrackStream(createReadStream("log.nmea")), "gpx"), createWriteStream("log.gpx"));
 */
export function writeTrackStream(
  events: TrackEvents,
  format: TextFormat,
  options?: WriteStreamOptions,
): AsyncGenerator<string, void, undefined>;
export function writeTrackStream(
  events: TrackEvents,
  format: "kmz",
  options?: WriteStreamOptions,
): AsyncGenerator<Uint8Array, void, undefined>;
export function writeTrackStream(
  events: TrackEvents,
  format: TrackFormat,
  options?: WriteStreamOptions,
): AsyncGenerator<string | Uint8Array, void, undefined>;
export async function* writeTrackStream(
  events: TrackEvents,
  format: TrackFormat,
  options: WriteStreamOptions = {},
): AsyncGenerator<string | Uint8Array, void, undefined> {
  if (!isIterable(events) && !(Symbol.asyncIterator in Object(events)))
    throw invalidArgument("The events", "an iterable (for a document, use writeTrack)", events);
  const { signal, ...checked } = checkOptions(options, { ...writeRules(), signal: abortSignal() });
  const pack = format === "kmz" ? createKmzPacker() : undefined;
  const ready: string[] = [];
  let pieces: string[] = [];
  let length = 0;

  function out(text: string): void {
    pieces.push(text);
    length += text.length;
    if (length < CHUNK_LENGTH) return;
    ready.push(pieces.join(""));
    pieces = [];
    length = 0;
  }

  function* take(): Generator<string | Uint8Array> {
    for (const text of ready.splice(0)) {
      if (signal?.aborted) throw signal.reason;
      yield* pack ? pack(text, false) : [text];
    }
    if (signal?.aborted) throw signal.reason;
  }

  const writer = createEventWriter(format, out, {
    ...checked,
    fields: pointFields,
    maxHeldPoints: MAX_HELD_POINTS,
  });
  for await (const event of events) {
    writer.write(event);
    if (ready.length > 0 || signal?.aborted) yield* take();
  }
  writer.end();
  yield* take();
  const rest = pieces.join("");
  if (pack) yield* pack(rest, true);
  else if (rest !== "") yield rest;
}
