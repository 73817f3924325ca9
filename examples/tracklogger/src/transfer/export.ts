import { setImmediate } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { type TrackFormat, type TrackPoint, type TrackStreamEvent, writeTrackStream } from "@ediza/track";
import type { TimeRange } from "../api.js";
import { listPlaces, toWaypoint } from "../store/places.js";
import { isBreak, type PointRow, readPages, toPoint } from "../store/points.js";
import type { Store } from "../store/store.js";
import { getTrack, labelsOf, listTracks, type StoredTrack } from "../store/tracks.js";

export interface ExportOptions extends TimeRange {
  /** Default: all. */
  trackIds?: readonly number[];
}

async function* lineEvents(
  store: Store,
  track: StoredTrack,
  range: TimeRange,
): AsyncGenerator<TrackStreamEvent> {
  const start: TrackStreamEvent = { type: track.kind, labels: labelsOf(track) };
  if (track.points === 0 && (range.from ?? range.to) === undefined) yield start;
  let previous: PointRow | undefined;
  for (const page of readPages(store, track, range)) {
    if (!previous) yield start;
    let points: TrackPoint[] = [];
    for (const row of page) {
      if (track.kind === "track" && isBreak(track, previous, row)) {
        if (points.length > 0) yield { type: "points", points };
        points = [];
        yield { type: "segment" };
      }
      points.push(toPoint(row));
      previous = row;
    }
    yield { type: "points", points };
    await setImmediate();
  }
  // Throws if it was deleted meanwhile, rather than pass a part off as the whole.
  getTrack(store, track.id);
}

/** The chunks of a file. Without a choice of tracks or times it holds the places too. */
export function exportTracks(store: Store, format: TrackFormat, { trackIds, from, to }: ExportOptions = {}) {
  const tracks = trackIds ? [...new Set(trackIds)].map((id) => getTrack(store, id)) : listTracks(store);
  const places = (trackIds ?? from ?? to) === undefined ? listPlaces(store) : [];
  const [document, ...others] = [...tracks, ...places].map(({ origin }) => origin?.document);

  async function* events(): AsyncGenerator<TrackStreamEvent> {
    if (document && others.every((other) => isDeepStrictEqual(other, document))) {
      yield { type: "document", labels: document };
    }
    for (const place of places) yield { type: "waypoint", point: toWaypoint(place) };
    for (const kind of ["route", "track"]) {
      for (const track of tracks) if (track.kind === kind) yield* lineEvents(store, track, { from, to });
    }
  }
  return writeTrackStream(events(), format, { creator: "Ediza tracklogger" });
}
