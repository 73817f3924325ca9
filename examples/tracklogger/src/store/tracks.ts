import type { Box, Labels, TrackDocument, TrackFormat, TrackPoint } from "@ediza/track";
import type { TrackSummary } from "../api.js";
import { TrackloggerError } from "../failure.js";
import { present } from "../values.js";
import { joinBoxes } from "./boxes.js";
import type { Row } from "./schema.js";
import type { Store } from "./store.js";

/** Where an imported track or place came from. */
export interface Origin {
  format: TrackFormat;
  file?: string;
  document?: Pick<TrackDocument, "name" | "description">;
}

export type TimedPoint = TrackPoint & { time: number };

export interface StoredTrack extends Row<"tracks"> {
  kind: "track" | "route";
  labels: Labels;
  origin: Origin | null;
  latest: TimedPoint | null;
  bbox: Box | null;
}

/** The `hiddenBy` of a track that waits to be deleted. */
export const DISCARDED = 0;

/** Whole tracks, oldest first: all, or those that `filter` describes. */
export function listTracks(
  { resolver, uri }: Store,
  filter: { device?: string; finishedAt?: null } = {},
): StoredTrack[] {
  const selection = { hiddenBy: null, ...filter };
  return resolver.query(uri("tracks"), { selection, sortOrder: "id" }).toArray() as StoredTrack[];
}

export function getTrack({ resolver, uri }: Store, id: number): StoredTrack {
  const track = resolver.query(uri("tracks/:id", { id }), { selection: { hiddenBy: null } }).first();
  if (!track) throw new TrackloggerError("not-found", `There is no track ${id}.`);
  return track as StoredTrack;
}

export function saveTrack({ resolver, uri }: Store, { id, revision, ...values }: StoredTrack): void {
  resolver.update(uri("tracks/:id", { id }), { ...values, revision: revision + 1 });
}

export function changeTrack(
  store: Store,
  id: number,
  change: { name?: string; recording?: false },
): StoredTrack {
  return store.transaction(() => {
    const track = getTrack(store, id);
    track.title = change.name ?? track.title;
    if (change.recording === false && track.device !== null) {
      // No later than now, or one position from a wrong clock would keep it open.
      track.finishedAt ??= Math.min(track.latest?.time ?? 0, Date.now());
    }
    saveTrack(store, track);
    return track;
  });
}

/** Hides a track at once. `sweep` deletes it in steps, so that a long one does not hold up logging. */
export function discardTrack(store: Store, id: number): void {
  store.transaction(() => saveTrack(store, { ...getTrack(store, id), hiddenBy: DISCARDED }));
}

/** As they are exported. */
export function labelsOf({ labels, title }: StoredTrack): Labels {
  return title === null ? labels : { ...labels, name: title };
}

export function summarize(track: StoredTrack): TrackSummary {
  const { id, kind, device, origin, points, distance, bbox, startTime, endTime } = track;
  const { name, description } = labelsOf(track);
  return {
    id,
    kind,
    name: name || origin?.document?.name || origin?.file || `${kind === "route" ? "Route" : "Track"} ${id}`,
    recording: device !== null && track.finishedAt === null,
    points,
    distance,
    ...present({ description, device, bbox, startTime, endTime }),
  };
}

/** Widens a track's box and time span to hold more points. */
export function extendTrack(track: StoredTrack, points: readonly TrackPoint[]): void {
  for (const { longitude, latitude, time } of points) {
    track.bbox = joinBoxes(track.bbox, [longitude, latitude, longitude, latitude]);
    if (time === undefined) continue;
    track.startTime = Math.min(track.startTime ?? time, time);
    track.endTime = Math.max(track.endTime ?? time, time);
  }
  track.points += points.length;
}
