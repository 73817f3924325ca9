import { computed, effect, signal, untracked } from "@preact/signals";
import { onConnect, onEvent } from "../service/connection.js";
import { createRefresher } from "../service/refresher.js";
import { request } from "../service/request.js";
import type { LiveEvents, ProfilePoint, TrackDetails, TrackSummary } from "../service/types.js";
import { screen } from "../ui/navigation.js";

/** The service measures a whole track for its details, so a growing one is not asked for at every position. */
const DETAILS_PAUSE_MS = 3_000;

/** Newest first. Undefined until the service has answered. */
export const tracks = signal<TrackSummary[] | undefined>(undefined);
export const selectedId = computed(() => (screen.value?.kind === "track" ? screen.value.id : undefined));
export const selected = computed(() => tracks.value?.find(({ id }) => id === selectedId.value));

const loaded = signal<TrackDetails | undefined>(undefined);
/** Of the selected track. */
export const details = computed(() =>
  loaded.value?.track.id === selectedId.value ? loaded.value : undefined,
);
/** Where on the profile the user points, which the map marks. */
export const pointedAt = signal<ProfilePoint | undefined>(undefined);

export function applyChanges({ changed, removed }: LiveEvents["tracks"]): void {
  const updates = new Map(changed.map((track) => [track.id, track]));
  const gone = new Set(removed);
  const kept = (tracks.value ?? []).filter(({ id }) => !gone.has(id));
  const known = new Set(kept.map(({ id }) => id));
  const added = changed.filter(({ id }) => !known.has(id)).reverse();
  tracks.value = [...added, ...kept.map((track) => updates.get(track.id) ?? track)];
}

export function startTracks(): void {
  const refreshList = createRefresher(async () => {
    tracks.value = (await request("GET /api/tracks")).tracks;
  });
  onConnect(async () => refreshList());
  onEvent("tracks", (changes) => {
    if (tracks.value) applyChanges(changes);
    else refreshList();
  });

  effect(() => {
    const id = selectedId.value;
    pointedAt.value = undefined;
    if (id === undefined) return undefined;
    const refresh = createRefresher(async () => {
      if (selected.peek()?.id !== id) return;
      const reply = await request("GET /api/tracks/:id", { id });
      if (selectedId.peek() === id) loaded.value = reply;
    }, DETAILS_PAUSE_MS);
    return untracked(() => selected.subscribe((track) => track && refresh()));
  });
}
