import { median } from "../median.js";
import type { Sightings } from "../sightings.js";

/** How far each sighting is trusted. Every scale is a median of squared misses, in square pixels. */
export interface Trust {
  readonly weights: Float64Array;
  readonly scale: number;
  readonly frameScales: Float64Array;
  /** 1 for a track whose point stands still. */
  readonly still: Uint8Array;
}

// No tracker is better than this, and without a floor, exact data would make outliers of rounding errors.
const MIN_SCALE = 0.03 ** 2;
const MOVING_TRACK_RATIO = 9;
const FAILED_FRAME_RATIO = 100;
const HARMLESS_FRAME_SCALE = 2 ** 2;
/** Two points fix a rotation; the third shows whether they were right. */
export const MIN_FRAME_POINTS = 3;
/** In scales. For Gaussian noise this is Tukey's usual cut at 4.7 standard deviations. */
const BLUNDER_RATIO = 16;

/**
 * Points go wrong in three ways, and each has its own factor: a whole track moves (a cloud), a whole frame is
 * poor (blur), or one sighting is a blunder.
 */
export function weigh(sightings: Sightings, misses: Float64Array, wasStill?: Uint8Array): Trust {
  const { track, trackCount, trackStart, inFrame } = sightings;
  const scratch = new Float64Array(misses.length);
  const scale = Math.max(
    MIN_SCALE,
    median(scratch, gatherRange(misses, 0, misses.length, track, wasStill, scratch)) || 0,
  );
  const scaleOf = (count: number, needed: number) =>
    count >= needed ? Math.max(scale, median(scratch, count)) : Infinity;
  const trackScales = new Float64Array(trackCount).map((_, index) =>
    scaleOf(gatherRange(misses, trackStart[index]!, trackStart[index + 1]!, track, undefined, scratch), 2),
  );
  const still = Uint8Array.from(trackScales, (trackScale) =>
    Number(trackScale <= MOVING_TRACK_RATIO * scale),
  );
  const frameScales = Float64Array.from(inFrame, (seen) =>
    scaleOf(gatherFrame(misses, seen, track, still, scratch), 1),
  );
  return {
    weights: toWeights(sightings, misses, scale, trackScales, frameScales),
    scale,
    frameScales,
    still,
  };
}

/** Copies the finite misses of still tracks to `out`, and counts them. */
function gatherRange(
  misses: Float64Array,
  first: number,
  end: number,
  track: Int32Array,
  still: Uint8Array | undefined,
  out: Float64Array,
): number {
  let count = 0;
  for (let at = first; at < end; at++) {
    if (misses[at]! < Infinity && still?.[track[at]!] !== 0) out[count++] = misses[at]!;
  }
  return count;
}

function gatherFrame(
  misses: Float64Array,
  seen: Int32Array,
  track: Int32Array,
  still: Uint8Array,
  out: Float64Array,
): number {
  let count = 0;
  for (let index = 0; index < seen.length; index++) {
    if (still[track[seen[index]!]!]) out[count++] = misses[seen[index]!]!;
  }
  return count;
}

/** A rejected track or frame keeps a trace of weight, so that it follows the solution and can return. */
function toWeights(
  { track, frame }: Sightings,
  misses: Float64Array,
  scale: number,
  trackScales: Float64Array,
  frameScales: Float64Array,
): Float64Array {
  const weights = new Float64Array(misses.length);
  for (let at = 0; at < misses.length; at++) {
    const trackScale = trackScales[track[at]!]!;
    const frameScale = frameScales[frame[at]!]!;
    const closeness = 1 - misses[at]! / (BLUNDER_RATIO * Math.max(trackScale, frameScale));
    if (closeness > 0)
      weights[at] = closeness * closeness * fade(trackScale / scale) * fade(frameScale / scale);
  }
  return weights;
}

function fade(ratio: number): number {
  return 1 / (1 + ((ratio - 1) / 2) ** 2);
}

/** 1 for each sighting of a still point that is no blunder, in a frame that is not far worse than the rest. */
export function findInliers(
  { track, inFrame }: Sightings,
  misses: Float64Array,
  { still, scale, frameScales }: Trust,
): Uint8Array {
  const inliers = new Uint8Array(misses.length);
  for (const [frame, seen] of inFrame.entries()) {
    const frameScale = frameScales[frame]!;
    if (frameScale > Math.max(HARMLESS_FRAME_SCALE, FAILED_FRAME_RATIO * scale)) continue;
    const agreeing = seen.filter((at) => still[track[at]!] === 1 && misses[at]! < BLUNDER_RATIO * frameScale);
    if (agreeing.length >= MIN_FRAME_POINTS) for (const at of agreeing) inliers[at] = 1;
  }
  return inliers;
}

export function weightedCost(misses: Float64Array, weights: Float64Array): number {
  let cost = 0;
  // The cap lets a faint sighting leave the field of view without vetoing the step.
  for (let at = 0; at < misses.length; at++) cost += weights[at]! * Math.min(misses[at]!, 1e8);
  return cost;
}

export function rms(misses: Float64Array, inliers: Uint8Array): number {
  let sum = 0;
  let count = 0;
  for (let at = 0; at < misses.length; at++) {
    if (!inliers[at] || misses[at] === Infinity) continue;
    sum += misses[at]!;
    count++;
  }
  return Math.sqrt(sum / count);
}
