import { isDeepStrictEqual } from "node:util";
import type { DevicePosition, LiveEvents } from "../api.js";
import type { FollowedTracks } from "../store/follow-tracks.js";
import { readSettings } from "../store/settings.js";
import type { Store } from "../store/store.js";
import { type StoredTrack, summarize } from "../store/tracks.js";
import { listAlerts } from "./alerts.js";

export type Emit = <Name extends keyof LiveEvents>(name: Name, event: LiveEvents[Name]) => void;

export function latestPosition({ id, device, latest }: StoredTrack): DevicePosition | undefined {
  if (device === null || latest === null) return undefined;
  const { extras, ...fix } = latest;
  const battery = Number(extras?.battery);
  return { device, trackId: id, fix, ...(battery >= 0 && battery <= 100 ? { battery } : {}) };
}

/** Turns what the content provider's observers hear into live events, whoever made the change. */
export function observeChanges(store: Store, tracks: FollowedTracks, emit: Emit): void {
  const { resolver, uri } = store;

  tracks.onChange(({ changed, removed }) => {
    for (const { track, before } of changed) {
      const position = latestPosition(track);
      if (position && !isDeepStrictEqual(track.latest, before?.latest)) emit("position", position);
    }
    emit("tracks", { changed: changed.map(({ track }) => summarize(track)), removed });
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
