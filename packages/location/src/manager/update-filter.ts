import { distanceBetween } from "../geodesy/geodesic.js";
import type { Reading } from "./slot.js";

/** A 1 Hz source asked for every 10 s must not slip to 11 s because one fix came a little early. */
const JITTER_SHARE = 0.1;
const MAX_JITTER_MS = 30_000;

/** One source's own times are exact, and thin a fast replay as they would the walk. Two sources' may disagree. */
function gapMs(last: Reading, next: Reading): number {
  return last.slot === next.slot ? next.fix.time - last.fix.time : next.receivedAt - last.receivedAt;
}

/** Whether `next` is due, given the last reading delivered to the same listener. */
export function isDue(
  last: Reading | undefined,
  next: Reading,
  minTimeMs: number,
  minDistance: number,
): boolean {
  if (!last) return true;
  if (last === next) return false;
  // After a clock is set back, waiting for it to catch up would lose every fix in between.
  if (Math.abs(gapMs(last, next)) < minTimeMs - Math.min(JITTER_SHARE * minTimeMs, MAX_JITTER_MS))
    return false;
  return minDistance === 0 || distanceBetween(last.fix, next.fix) > minDistance;
}
