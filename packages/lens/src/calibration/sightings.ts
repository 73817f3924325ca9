import { refuse } from "../checks.js";
import { LensError } from "../error.js";

/**
 * One still point through consecutive frames. Either a pixel for each frame, with null where it was not seen,
 * or `[x, y, x, y, ...]` from `firstFrame` on, with NaN where it was not seen.
 */
export type PointTrack =
  | readonly (ArrayLike<number> | null | undefined)[]
  | { readonly firstFrame?: number; readonly points: ArrayLike<number> };

/** Every sighting of a point in a frame, ordered by track and then by frame. */
export interface Sightings {
  readonly count: number;
  readonly trackCount: number;
  readonly frameCount: number;
  /** Track t owns the sightings from `trackStart[t]` up to `trackStart[t + 1]`. */
  readonly trackStart: Int32Array;
  readonly track: Int32Array;
  readonly frame: Int32Array;
  readonly pixels: Float64Array;
  /** The sightings in each frame. */
  readonly inFrame: readonly Int32Array[];
}

const MAX_FRAMES = 100_000;

/** A point seen only once says nothing, so its track is left empty. */
export function collectSightings(tracks: readonly PointTrack[]): Sightings {
  if (!Array.isArray(tracks))
    throw new LensError("invalid-argument", "tracks must be an array with one entry for each point.");
  const flat = tracks.map(flatten);
  const capacity = flat.reduce((sum, { points }) => sum + points.length / 2, 0);
  const frameCount = flat.reduce(
    (most, { firstFrame, points }) => Math.max(most, firstFrame + points.length / 2),
    0,
  );
  if (frameCount > MAX_FRAMES) {
    throw new LensError(
      "limit-exceeded",
      `The tracks span ${frameCount} frames; the limit is ${MAX_FRAMES}.`,
    );
  }
  const trackStart = new Int32Array(tracks.length + 1);
  const track = new Int32Array(capacity);
  const frame = new Int32Array(capacity);
  const pixels = new Float64Array(2 * capacity);
  let count = 0;
  for (const [index, { firstFrame, points }] of flat.entries()) {
    for (let at = 0; at < points.length; at += 2) {
      if (!Number.isFinite(points[at]) || !Number.isFinite(points[at + 1])) {
        // JSON turns NaN into null. Text, as from a CSV file, must not pass for a point that was not seen.
        const odd = [points[at], points[at + 1]].find((value) => typeof (value ?? 0) !== "number");
        if (odd !== undefined) refuse(`A coordinate of track ${index}`, odd, "a number");
        continue;
      }
      track[count] = index;
      frame[count] = firstFrame + at / 2;
      pixels[2 * count] = points[at]!;
      pixels[2 * count++ + 1] = points[at + 1]!;
    }
    if (count - trackStart[index]! === 1) count--;
    trackStart[index + 1] = count;
  }
  const inFrame: number[][] = Array.from({ length: frameCount }, () => []);
  for (let sighting = 0; sighting < count; sighting++) inFrame[frame[sighting]!]!.push(sighting);
  return {
    count,
    trackCount: tracks.length,
    frameCount,
    trackStart,
    track,
    frame,
    pixels: pixels.subarray(0, 2 * count),
    inFrame: inFrame.map((list) => new Int32Array(list)),
  };
}

function flatten(track: PointTrack, index: number): { firstFrame: number; points: ArrayLike<number> } {
  if (Array.isArray(track)) {
    if (track.every((pixel) => pixel === null || pixel === undefined || pixel.length === 2)) {
      const unseen = [Number.NaN, Number.NaN];
      return {
        firstFrame: 0,
        points: Array.from(track, (pixel) => (pixel ? [pixel[0], pixel[1]] : unseen)).flat(),
      };
    }
  } else if (typeof track === "object" && track !== null && "points" in track) {
    const { firstFrame = 0, points } = track;
    const isFlat = points?.length % 2 === 0 && (typeof points[0] !== "object" || points[0] === null);
    if (isFlat && Number.isInteger(firstFrame) && firstFrame >= 0) return { firstFrame, points };
  }
  throw new LensError(
    "invalid-argument",
    `Track ${index} must be a list of [x, y] or null, or { firstFrame, points: [x, y, x, y, ...] }.`,
  );
}

/** Pairs of sightings, `[inFirst, inSecond]`, of the points that two frames share. */
export function sharedSightings(
  { inFrame, track }: Sightings,
  first: number,
  second: number,
): [number, number][] {
  const others = inFrame[second]!;
  const pairs: [number, number][] = [];
  let at = 0;
  for (const sighting of inFrame[first]!) {
    while (at < others.length && track[others[at]!]! < track[sighting]!) at++;
    if (at < others.length && track[others[at]!] === track[sighting]) pairs.push([sighting, others[at]!]);
  }
  return pairs;
}
