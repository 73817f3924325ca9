import { checkOptions, isRecord } from "../arguments.js";
import { invalidArgument, TrackError } from "../error.js";
import { type PointField, pointFields } from "../fields.js";
import type { TextFormat, TrackDocument, TrackFormat, TrackStreamEvent } from "../model.js";
import { createEventWriter } from "./event-writer.js";
import { packKmz } from "./kmz.js";
import { type WriteOptions, writeRules } from "./writer.js";

/** Characters: a little under the longest string that V8 can make. */
const MAX_OUTPUT_LENGTH = 500_000_000;

/** A track, a list of points or GeoJSON in its place would give an empty file. */
function isDocument(value: unknown): boolean {
  if (!isRecord(value)) return false;
  const hasList = "tracks" in value || "routes" in value || "waypoints" in value;
  return hasList || Object.keys(value).every((key) => key === "name" || key === "description");
}

function* eventsOf(document: Partial<TrackDocument>): Generator<TrackStreamEvent> {
  yield { type: "document", labels: document };
  for (const point of listOf("waypoints", document.waypoints ?? [])) yield { type: "waypoint", point };
  for (const route of listOf("routes", document.routes ?? [])) {
    yield { type: "route", labels: route };
    yield { type: "points", points: listOf("A route's points", route?.points) };
  }
  for (const track of listOf("tracks", document.tracks ?? [])) {
    yield { type: "track", labels: track };
    for (const points of listOf("A track's segments", track?.segments)) {
      yield { type: "segment" };
      yield { type: "points", points: listOf("Each segment", points) };
    }
  }
}

function listOf<T>(name: string, value: T[]): T[] {
  if (!Array.isArray(value)) throw invalidArgument(name, "a list", value);
  return value;
}

function fieldsIn(events: TrackStreamEvent[]): PointField[] {
  const lists = events.map((event) =>
    event.type === "points" ? event.points : event.type === "waypoint" ? [event.point] : [],
  );
  const seen = new Set<string>();
  for (const points of lists) {
    for (const point of points)
      for (const key in point) if ((point[key as PointField] ?? null) !== null) seen.add(key);
  }
  return pointFields().filter((field) => seen.has(field));
}

/**
 * Writes a document as text, to be saved as UTF-8, or as the bytes of a KMZ.
 *
 * @example
 * writeTrack({ tracks: [{ name: "Ascent", segments: [fixes] }] }, "gpx");
 */
export function writeTrack(
  document: Partial<TrackDocument>,
  format: TextFormat,
  options?: WriteOptions,
): string;
export function writeTrack(
  document: Partial<TrackDocument>,
  format: "kmz",
  options?: WriteOptions,
): Uint8Array;
export function writeTrack(
  document: Partial<TrackDocument>,
  format: TrackFormat,
  options?: WriteOptions,
): string | Uint8Array;
export function writeTrack(
  document: Partial<TrackDocument>,
  format: TrackFormat,
  options: WriteOptions = {},
): string | Uint8Array {
  if (!isDocument(document))
    throw invalidArgument("The document", "an object with tracks, routes or waypoints", document);
  const events = [...eventsOf(document)];
  const pieces: string[] = [];
  let length = 0;

  function out(text: string): void {
    pieces.push(text);
    length += text.length;
    if (length <= MAX_OUTPUT_LENGTH) return;
    const reason = `The file would have more than ${MAX_OUTPUT_LENGTH} characters. Use writeTrackStream.`;
    throw new TrackError("limit-exceeded", reason, { limit: "maxOutputSize" });
  }

  const writer = createEventWriter(format, out, {
    ...checkOptions(options, writeRules()),
    fields: () => fieldsIn(events),
    maxHeldPoints: Number.POSITIVE_INFINITY,
  });
  for (const event of events) writer.write(event);
  writer.end();
  const text = pieces.join("");
  return format === "kmz" ? packKmz(text) : text;
}
