import { setImmediate } from "node:timers/promises";
import type { TrackPoint } from "@ediza/track";
import { readPages, toPoint } from "../store/points.js";
import type { Store } from "../store/store.js";
import { labelsOf, type StoredTrack } from "../store/tracks.js";
import { covers, toleranceBetween } from "./covers.js";

/** What becomes of a file's track: it is new, a stored one holds all of it, or it holds all of a stored one. */
export type Match =
  | { incoming: StoredTrack; outcome: "new"; stored?: undefined }
  | { incoming: StoredTrack; outcome: "duplicate" | "replaces"; stored: StoredTrack };

/** Judges from the summaries alone. Without times, a part of a line is another line: a shorter way round. */
function mayHold(whole: StoredTrack, part: StoredTrack): boolean {
  if (whole.kind !== part.kind || whole.points < part.points) return false;
  const { degrees, timeMs } = toleranceBetween(whole.origin, part.origin);
  if (part.startTime === null || part.endTime === null) {
    if (whole.points !== part.points) return false;
  } else if (
    (whole.startTime ?? Infinity) > part.startTime + timeMs ||
    (whole.endTime ?? -Infinity) < part.endTime - timeMs
  ) {
    return false;
  }
  if (part.bbox && !(whole.bbox![1] < part.bbox[1] + degrees && whole.bbox![3] > part.bbox[3] - degrees))
    return false;
  return covers(whole.labels, part.labels) || covers(labelsOf(whole), part.labels);
}

/** Whether every point of `part` comes, in order, in `whole`. */
async function holdsPoints(
  store: Store,
  whole: StoredTrack,
  part: StoredTrack,
  onPage: () => void,
): Promise<boolean> {
  const tolerance = toleranceBetween(whole.origin, part.origin);
  const wanted = (function* (): Generator<TrackPoint, undefined> {
    for (const page of readPages(store, part)) yield* page.map(toPoint);
  })();
  let point = wanted.next().value;
  const from =
    whole.device !== null && part.startTime !== null
      ? Math.floor(part.startTime - tolerance.timeMs)
      : undefined;
  let spare = whole.points - part.points;
  for (const page of readPages(store, whole, { from })) {
    for (const row of page) {
      if (!point) return true;
      if (covers(toPoint(row), point, tolerance)) point = wanted.next().value;
      else if (--spare < 0) return false;
    }
    onPage();
    await setImmediate();
  }
  return !point;
}

/** Pairs a file's tracks with stored ones. Each stored track counts once, so a file's own twins are both kept. */
export async function matchTracks(
  store: Store,
  { incoming, stored, onPage }: { incoming: StoredTrack[]; stored: StoredTrack[]; onPage(): void },
): Promise<Match[]> {
  const matches = incoming.map((track): Match => ({ incoming: track, outcome: "new" }));
  const unmatched = new Set(stored);
  // Equals go first, so that a short track does not take the stored copy of a longer one.
  for (const pass of ["equal", "duplicate", "replaces"] as const) {
    for (const [index, { incoming: track, outcome }] of matches.entries()) {
      if (outcome !== "new") continue;
      for (const candidate of unmatched) {
        if (
          pass === "replaces"
            ? candidate.device !== null
            : (pass === "equal") !== (candidate.points === track.points)
        ) {
          continue;
        }
        const [whole, part] = pass === "replaces" ? [track, candidate] : [candidate, track];
        if (!mayHold(whole, part) || !(await holdsPoints(store, whole, part, onPage))) continue;
        matches[index] = {
          incoming: track,
          outcome: pass === "replaces" ? pass : "duplicate",
          stored: candidate,
        };
        unmatched.delete(candidate);
        break;
      }
      if (index % 64 === 63) await setImmediate();
    }
  }
  return matches;
}
