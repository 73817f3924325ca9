import type { TrackPoint } from "@ediza/track";
import type { TimeRange } from "../api.js";
import { present } from "../values.js";
import type { Row } from "./schema.js";
import type { Store } from "./store.js";
import type { StoredTrack } from "./tracks.js";

/** A device that is silent for longer than this starts a new segment. */
const MAX_GAP_MS = 3_600_000;
const PAGE_POINTS = 2048;

export type PointRow = Omit<Row<"points">, "id" | "trackId">;
/** Where a point stands in its track. Points of one instant keep the order in which they arrived. */
export type PointKey = Pick<Row<"points">, "sequence" | "id">;
export const POINT_ORDER = ["sequence", "id"] as const;

export function toRow(point: TrackPoint, sequence: number, startsSegment: boolean): PointRow {
  const { latitude, longitude, time, altitude, speed, bearing, accuracy, ...more } = point;
  return {
    sequence,
    startsSegment,
    latitude,
    longitude,
    time: time ?? null,
    altitude: altitude ?? null,
    speed: speed ?? null,
    bearing: bearing ?? null,
    accuracy: accuracy ?? null,
    more: Object.keys(more).length > 0 ? more : null,
  };
}

export function toPoint(row: PointRow): TrackPoint {
  const point: TrackPoint = { latitude: row.latitude, longitude: row.longitude };
  if (row.time !== null) point.time = row.time;
  if (row.altitude !== null) point.altitude = row.altitude;
  if (row.speed !== null) point.speed = row.speed;
  if (row.bearing !== null) point.bearing = row.bearing;
  if (row.accuracy !== null) point.accuracy = row.accuracy;
  return row.more === null ? point : Object.assign(point, row.more);
}

type Step = Pick<PointRow, "sequence" | "startsSegment">;

/** Whether recording stopped between two neighbouring points. */
export function isBreak(track: StoredTrack, previous: Step | undefined, point: Step): boolean {
  if (!previous || point.startsSegment) return true;
  return track.device !== null && point.sequence - previous.sequence > MAX_GAP_MS;
}

/** A track's points in order, a page at a time. No lock is held between pages. */
export function* readPages(
  { resolver, uri }: Store,
  track: StoredTrack,
  { from, to, after }: TimeRange & { after?: PointKey } = {},
): Generator<Row<"points">[], void> {
  const points = uri("points/:trackId", { trackId: track.id });
  // A device's sequence is its time, and has an index.
  const column = track.device === null ? "time" : "sequence";
  const selection = (from ?? to) === undefined ? {} : { [column]: present({ gte: from, lte: to }) };
  for (let last = after; ; ) {
    const options = { selection, sortOrder: POINT_ORDER, limit: PAGE_POINTS, after: last };
    const page = resolver.query(points, options).toArray();
    if (page.length > 0) yield page;
    if (page.length < PAGE_POINTS) return;
    last = page.at(-1);
  }
}
