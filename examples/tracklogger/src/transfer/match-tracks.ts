import { setImmediate } from "node:timers/promises";
import type { TrackPoint } from "@ediza/track";
import RBush, { type BBox } from "rbush";
import { readPages, toPoint } from "../store/points.js";
import type { Store } from "../store/store.js";
import { labelsOf, type StoredTrack } from "../store/tracks.js";
import { covers, NMEA_ROUNDING, toleranceBetween } from "./covers.js";

/** A `Date` reaches this far on either side of 1970. */
const ALL_TIME_MS = 8.64e15;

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

/** A track's spans of latitude (x) and time (y). A track without times could be from any. */
function spansOf({ bbox, startTime, endTime }: StoredTrack): BBox {
  const [, south = 0, , north = 0] = bbox ?? [];
  const { degrees, timeMs } = NMEA_ROUNDING;
  return {
    minX: south - degrees,
    maxX: north + degrees,
    minY: (startTime ?? -ALL_TIME_MS) - timeMs,
    maxY: (endTime ?? ALL_TIME_MS) + timeMs,
  };
}

/** Finds the stored tracks whose spans meet a given one's, oldest first, without a look at all the others. */
function indexSpans(stored: readonly StoredTrack[]): (incoming: StoredTrack) => StoredTrack[] {
  const index = new RBush<BBox & { track: StoredTrack }>();
  index.load(stored.map((track) => ({ ...spansOf(track), track })));
  return (incoming) =>
    index
      .search(spansOf(incoming))
      .map(({ track }) => track)
      .sort((a, b) => a.id - b.id);
}

interface Pass {
  outcome: "duplicate" | "replaces";
  considers(stored: StoredTrack, incoming: StoredTrack): boolean;
}

/** Equals go first, so that a short track does not take the stored copy of a longer one. */
const PASSES: Pass[] = [
  { outcome: "duplicate", considers: (stored, incoming) => stored.points === incoming.points },
  { outcome: "duplicate", considers: (stored, incoming) => stored.points > incoming.points },
  { outcome: "replaces", considers: (stored) => stored.device === null },
];

/** Pairs a file's tracks with stored ones. Each stored track counts once, so a file's own twins are both kept. */
export async function matchTracks(
  store: Store,
  { incoming, stored, onPage }: { incoming: StoredTrack[]; stored: StoredTrack[]; onPage(): void },
): Promise<Match[]> {
  const matches = incoming.map((track): Match => ({ incoming: track, outcome: "new" }));
  const candidatesFor = indexSpans(stored);
  const taken = new Set<StoredTrack>();
  for (const { outcome, considers } of PASSES) {
    for (const [index, track] of incoming.entries()) {
      if (matches[index]!.stored) continue;
      for (const candidate of candidatesFor(track)) {
        if (taken.has(candidate) || !considers(candidate, track)) continue;
        const [whole, part] = outcome === "replaces" ? [track, candidate] : [candidate, track];
        if (!mayHold(whole, part) || !(await holdsPoints(store, whole, part, onPage))) continue;
        matches[index] = { incoming: track, outcome, stored: candidate };
        taken.add(candidate);
        break;
      }
      if (index % 64 === 63) await setImmediate();
    }
  }
  return matches;
}
