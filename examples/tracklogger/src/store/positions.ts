import { rebuildPieces } from "./pieces.js";
import { toRow } from "./points.js";
import type { Store } from "./store.js";
import { extendTrack, getTrack, listTracks, type StoredTrack, saveTrack, type TimedPoint } from "./tracks.js";

/** A position this far ahead of our clock came from a wrong one, and must not hide those that follow. */
const MAX_CLOCK_LEAD_MS = 3_600_000;

export interface Position {
  point: TimedPoint;
  /** Logging was off before it. */
  startsSegment?: boolean;
}

export interface Stored {
  added: Set<Position>;
  /** Those that moved the device on, oldest first, as opposed to late arrivals. */
  news: TimedPoint[];
}

function startTrack(store: Store, device: string): StoredTrack {
  const { id } = store.resolver.insert(store.uri("tracks"), {
    kind: "track",
    device,
    labels: { name: device },
  });
  return getTrack(store, id!);
}

/** Stores a device's positions, all or none, leaving out those that it has with the same time and place. */
export function storePositions(store: Store, device: string, positions: readonly Position[]): Stored {
  const { resolver, uri } = store;
  return store.transaction(() => {
    const tracks = listTracks(store, { device });
    const sequences = new Map<StoredTrack, number[]>();
    const stored: Stored = { added: new Set(), news: [] };

    for (const position of positions.toSorted((a, b) => a.point.time - b.point.time)) {
      const { point, startsSegment = false } = position;
      const { time, latitude, longitude } = point;
      const isStoredIn = ({ id, startTime, endTime }: StoredTrack) =>
        time >= (startTime ?? Infinity) &&
        time <= (endTime ?? -Infinity) &&
        resolver
          .query(uri("points/:trackId", { trackId: id }), {
            selection: { sequence: time, latitude, longitude },
          })
          .count() > 0;
      if (tracks.some(isStoredIn)) continue;

      let track = tracks.find(({ finishedAt }) => time <= (finishedAt ?? Infinity));
      if (!track) {
        track = startTrack(store, device);
        tracks.push(track);
      }
      resolver.insert(uri("points/:trackId", { trackId: track.id }), toRow(point, time, startsSegment));
      extendTrack(track, [point]);
      if (!sequences.has(track)) sequences.set(track, []);
      sequences.get(track)!.push(time);
      stored.added.add(position);

      const latest = track.latest?.time ?? -Infinity;
      if (time >= latest || latest > Date.now() + MAX_CLOCK_LEAD_MS) {
        track.latest = point;
        stored.news.push(point);
      }
    }

    for (const [track, added] of sequences) {
      rebuildPieces(store, track, added);
      saveTrack(store, track);
    }
    return stored;
  });
}
