import { setImmediate } from "node:timers/promises";
import type { Store } from "./store.js";
import type { StoredTrack } from "./tracks.js";

/** An import that has not written for this long was killed. */
const ABANDONED_MS = 600_000;
const STEP_POINTS = 16_384;
const SHORT_TRACK_POINTS = 256;

/** Deletes discarded tracks and what dead imports left, in transactions short enough for logging to go on. */
export async function sweep(store: Store, { signal }: { signal?: AbortSignal } = {}): Promise<void> {
  const { resolver, uri } = store;
  const hidden = { hiddenBy: { gte: 0 } };
  if (resolver.query(uri("tracks"), { selection: hidden }).count() === 0) return;
  const garbage = store.transaction(() => {
    resolver.delete(uri("imports"), { selection: { touchedAt: { lt: Date.now() - ABANDONED_MS } } });
    const running = new Set(Array.from(resolver.query(uri("imports")), ({ id }) => id));
    const tracks = resolver.query(uri("tracks"), { selection: hidden }).toArray() as StoredTrack[];
    return tracks.filter(({ hiddenBy }) => !running.has(hiddenBy!));
  });

  const isShort = ({ points }: StoredTrack) => points <= SHORT_TRACK_POINTS;
  for (const { id } of garbage.filter((track) => !isShort(track))) {
    const points = uri("points/:trackId", { trackId: id });
    for (;;) {
      signal?.throwIfAborted();
      const cut = resolver
        .query(points, { projection: ["sequence"], sortOrder: "sequence", offset: STEP_POINTS })
        .first();
      if (!cut) break;
      resolver.delete(points, { selection: { sequence: { lte: cut.sequence } } });
      await setImmediate();
    }
    resolver.delete(uri("tracks/:id", { id }));
  }

  const short = garbage.filter(isShort).map(({ id }) => id);
  while (short.length > 0) {
    signal?.throwIfAborted();
    resolver.delete(uri("tracks"), {
      selection: { id: { in: short.splice(0, STEP_POINTS / SHORT_TRACK_POINTS) } },
    });
    await setImmediate();
  }
}
