import { invalidArgument } from "../error.js";
import { type PointField, pointFields } from "../fields.js";
import type { TextFormat, TrackDocument, TrackFormat, TrackStreamEvent } from "../model.js";
import { createEventWriter } from "./event-writer.js";
import { packKmz } from "./kmz.js";
import type { WriteOptions } from "./writer.js";

function* eventsOf(document: Partial<TrackDocument>): Generator<TrackStreamEvent> {
  yield { type: "document", labels: document };
  for (const point of document.waypoints ?? []) yield { type: "waypoint", point };
  for (const route of document.routes ?? []) {
    yield { type: "route", labels: route };
    yield { type: "points", points: listOf("A route's points", route.points) };
  }
  for (const track of document.tracks ?? []) {
    yield { type: "track", labels: track };
    for (const points of listOf("A track's segments", track.segments)) {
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
  if (
    typeof document !== "object" ||
    document === null ||
    Array.isArray(document) ||
    "segments" in document
  ) {
    throw invalidArgument("The document", "an object with tracks, routes or waypoints", document);
  }
  const events = [...eventsOf(document)];
  const pieces: string[] = [];
  const writer = createEventWriter(format, (text) => pieces.push(text), {
    ...options,
    fields: () => fieldsIn(events),
    maxHeldPoints: Number.POSITIVE_INFINITY,
  });
  for (const event of events) writer.write(event);
  writer.end();
  const text = pieces.join("");
  return format === "kmz" ? packKmz(text) : text;
}
