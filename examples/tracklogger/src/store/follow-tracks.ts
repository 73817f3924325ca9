import { tryParseId } from "@ediza/content-uri";
import type { Store } from "./store.js";
import { getTrack, listTracks, type StoredTrack } from "./tracks.js";

export interface TrackChanges {
  /** `before` is absent for a new one. */
  changed: { track: StoredTrack; before?: StoredTrack }[];
  removed: number[];
}

export type FollowedTracks = ReturnType<typeof followTracks>;

/** Keeps up with the whole tracks, and tells listeners of each commit that changes any. */
export function followTracks(store: Store) {
  const listeners: ((changes: TrackChanges) => void)[] = [];
  const { resolver, uri } = store;
  const known = new Map(listTracks(store).map((track) => [track.id, track]));

  resolver.observe(uri("tracks"), ({ uris }) => {
    // A change to many rows, or by another process, names none.
    const named = uris.map((uri) => tryParseId(uri));
    const ids = named.includes(null) ? undefined : named.map(Number);
    const selection = { hiddenBy: null, ...(ids && { id: { in: ids } }) };
    const rows = resolver.query(uri("tracks"), { projection: ["id", "revision"], selection }).toArray();

    const present = new Set(rows.map(({ id }) => id));
    const changed = rows
      .filter(({ id, revision }) => known.get(id)?.revision !== revision)
      .map(({ id }) => ({ track: getTrack(store, id), before: known.get(id) }));
    const removed = (ids ?? [...known.keys()]).filter((id) => !present.has(id) && known.delete(id));
    for (const { track } of changed) known.set(track.id, track);
    if (changed.length + removed.length > 0) for (const listener of listeners) listener({ changed, removed });
  });
  return {
    ids: () => [...known.keys()],
    onChange: (listener: (changes: TrackChanges) => void) => void listeners.push(listener),
  };
}
