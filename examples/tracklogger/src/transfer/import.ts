import { setImmediate } from "node:timers/promises";
import {
  type ReadOptions,
  readTrackStream,
  type TrackPoint,
  type TrackSource,
  type TrackWarning,
} from "@ediza/track";
import type { ImportCounts, ImportReport, ImportWarning } from "../api.js";
import { checkLimit } from "../failure.js";
import { joinBoxes } from "../store/boxes.js";
import type { Store } from "../store/store.js";
import { discardTrack, getTrack, listTracks, type Origin, saveTrack } from "../store/tracks.js";
import { present } from "../values.js";
import { type Match, matchTracks } from "./match-tracks.js";
import { mergePlaces } from "./merge-places.js";
import { toRemedies } from "./options.js";
import { createStaging, type Staging } from "./staging.js";

const MAX_LINES = 20_000;
const MAX_WAYPOINTS = 100_000;
/** Waypoints and labels wait in memory until the whole file has been read. */
const MAX_HELD_CHARACTERS = 64 * 2 ** 20;

export interface ImportOptions extends ReadOptions {
  /** The file's name. */
  name?: string;
  signal?: AbortSignal;
}

function toWarning({ code, reason, line, remedies }: TrackWarning): ImportWarning {
  return { code, message: reason, line, remedies: toRemedies(remedies) };
}

async function stage(
  source: TrackSource,
  staging: Staging,
  origin: Origin,
  { name: _, ...options }: ImportOptions,
) {
  const waypoints: TrackPoint[] = [];
  const warnings: ImportWarning[] = [];
  let lines = 0;
  let heldCharacters = 0;
  const hold = <Value>(value: Value) => {
    heldCharacters += JSON.stringify(value).length;
    checkLimit("The file", heldCharacters, MAX_HELD_CHARACTERS, "characters of waypoints and track names");
    return value;
  };

  for await (const event of readTrackStream(source, options)) {
    if (event.type === "format") origin.format = event.format;
    else if (event.type === "document") origin.document = { ...origin.document, ...event.labels };
    else if (event.type === "warning") warnings.push(toWarning(event.warning));
    else if (event.type === "segment") staging.startSegment();
    else if (event.type === "waypoint")
      checkLimit("The file", waypoints.push(hold(event.point)), MAX_WAYPOINTS, "waypoints");
    else if (event.type === "points") {
      staging.addPoints(event.points);
      // A KML or GeoJSON line arrives all at once, and requests must be answered meanwhile.
      if (event.points.length > 1000) await setImmediate();
    } else {
      checkLimit("The file", ++lines, MAX_LINES, "tracks and routes");
      staging.startLine(event.type, hold(event.labels ?? {}));
    }
  }
  return { tracks: staging.finish(), waypoints, warnings };
}

function publish(store: Store, matches: readonly Match[], origin: Origin): void {
  for (const { incoming, outcome, stored } of matches) {
    if (outcome === "duplicate") continue;
    const title = stored ? getTrack(store, stored.id).title : null;
    if (stored) discardTrack(store, stored.id);
    saveTrack(store, { ...incoming, origin, title, hiddenBy: null });
  }
}

function countLines(matches: readonly Match[]) {
  const added: ImportCounts = { tracks: 0, routes: 0, points: 0, places: 0 };
  const duplicates = { ...added };
  for (const { incoming, outcome, stored } of matches) {
    const known = Math.min(incoming.points, stored?.points ?? 0);
    (outcome === "new" ? added : duplicates)[`${incoming.kind}s`]++;
    added.points += incoming.points - known;
    duplicates.points += known;
  }
  return { added, duplicates };
}

/** Stores what a file holds and the database lacks: all of that, or none. Call `sweep` afterwards, either way. */
export async function importTracks(
  store: Store,
  source: TrackSource,
  options: ImportOptions = {},
): Promise<ImportReport> {
  const origin: Origin = { format: "gpx", ...present({ file: options.name }) };
  const staging = createStaging(store, origin);
  try {
    const { tracks: incoming, waypoints, warnings } = await stage(source, staging, origin, options);
    for (const track of incoming) track.origin = origin;
    for (;;) {
      options.signal?.throwIfAborted();
      const stored = listTracks(store);
      const matches = await matchTracks(store, { incoming, stored, onPage: staging.keepAlive });
      const places = store.transaction(() => {
        // Another import may have finished meanwhile, perhaps of the same file.
        if (String(listTracks(store).map(({ id }) => id)) !== String(stored.map(({ id }) => id)))
          return undefined;
        staging.touch();
        publish(store, matches, origin);
        return mergePlaces(store, waypoints, origin);
      });
      if (places === undefined) continue;

      const { added, duplicates } = countLines(matches);
      let bbox = incoming.map((track) => track.bbox).reduce(joinBoxes, null);
      for (const { longitude, latitude } of waypoints)
        bbox = joinBoxes(bbox, [longitude, latitude, longitude, latitude]);
      return {
        format: origin.format,
        added: { ...added, places },
        duplicates: { ...duplicates, places: waypoints.length - places },
        trackIds: matches.map((match) => (match.outcome === "duplicate" ? match.stored : match.incoming).id),
        ...present({ bbox }),
        warnings,
      };
    }
  } finally {
    try {
      staging.close();
    } catch {
      // On a full disk even this fails. The import then counts as abandoned after a while.
    }
  }
}
