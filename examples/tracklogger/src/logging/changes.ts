import { isDeepStrictEqual } from "node:util";
import type { DevicePosition, LiveEvents } from "../api.js";
import { readSettings } from "../store/settings.js";
import type { Store } from "../store/store.js";
import { getTrack, listTracks, type StoredTrack, summarize } from "../store/tracks.js";
import { listAlerts } from "./alerts.js";

export type Emit = <Name extends keyof LiveEvents>(name: Name, event: LiveEvents[Name]) => void;

export function latestPosition({ id, device, latest }: StoredTrack): DevicePosition | undefined {
  if (device === null || latest === null) return undefined;
  const { extras, ...fix } = latest;
  const battery = Number(extras?.battery);
  return { device, trackId: id, fix, ...(battery >= 0 && battery <= 100 ? { battery } : {}) };
}

/** Turns what the content provider's observers hear into live events, whoever made the change. */
export function observeChanges(store: Store, emit: Emit): void {
  const { resolver, uri } = store;

  const known = new Map(listTracks(store).map((track) => [track.id, track]));
  resolver.observe(uri("tracks"), () => {
    const rows = resolver.query(uri("tracks"), {
      projection: ["id", "revision"],
      selection: { hiddenBy: null },
    });
    const revisions = new Map(rows.toArray().map(({ id, revision }) => [id, revision]));
    const removed = [...known.keys()].filter((id) => !revisions.has(id));
    const changed = [...revisions.keys()]
      .filter((id) => known.get(id)?.revision !== revisions.get(id))
      .map((id) => getTrack(store, id));
    for (const id of removed) known.delete(id);
    for (const track of changed) {
      const position = latestPosition(track);
      const hasMoved = !isDeepStrictEqual(track.latest, known.get(track.id)?.latest);
      known.set(track.id, track);
      if (position && hasMoved) emit("position", position);
    }
    if (changed.length + removed.length > 0) emit("tracks", { changed: changed.map(summarize), removed });
  });

  resolver.observe(uri("places"), () => emit("places", {}));

  let lastAlert = listAlerts(store)[0]?.id;
  resolver.observe(uri("alerts"), () => {
    for (const alert of listAlerts(store, { after: lastAlert }).reverse()) {
      lastAlert = alert.id;
      emit("alert", alert);
    }
  });

  let settings = readSettings(store);
  resolver.observe(uri("settings"), () => {
    const previous = settings;
    settings = readSettings(store);
    if (!isDeepStrictEqual(settings, previous)) emit("settings", settings);
  });
}
