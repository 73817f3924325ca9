import type { Box } from "@ediza/track";
import { computed } from "@preact/signals";
import { warnUnlessUnreachable } from "../service/connection.js";
import { request } from "../service/request.js";
import { stored } from "../storage/stored.js";
import { details, tracks } from "./tracks.js";

/** Pixels along the track's longer side: about 2 m each on a day's hike. */
const DETAIL = 8192;
/** Degrees around the track, so that a straight one has a box. */
const MARGIN = 0.001;
/** The browser's storage holds about 5 MB in all. */
const MAX_CHARACTERS = 500_000;

/** The track that was opened last. A walker's planned route must not vanish with the service. */
export const keptTrack = stored("track", null);

async function keep(id: number, [west, south, east, north]: Box) {
  const [across, up] = [((east - west + 360) % 360) + 2 * MARGIN, north - south + 2 * MARGIN];
  const box = [west - MARGIN, Math.max(-90, south - MARGIN), east + MARGIN, Math.min(90, north + MARGIN)];
  const width = Math.ceil(DETAIL * Math.min(1, across / up));
  const view = await request("GET /api/view", { query: { bbox: box.join(","), width, tracks: String(id) } });
  const [track] = view.tracks;
  if (track && track.lines.join().length <= MAX_CHARACTERS) keptTrack.value = track;
}

export function startKeepingTrack(): void {
  computed(() => details.value?.track.id).subscribe((id) => {
    const bbox = details.peek()?.statistics.bbox;
    if (id !== undefined && bbox) keep(id, bbox).catch(warnUnlessUnreachable);
  });
  tracks.subscribe((list) => {
    if (list && !list.some(({ id }) => id === keptTrack.peek()?.id)) keptTrack.value = null;
  });
}
