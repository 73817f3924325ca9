import type { OpenCvModel } from "../../model/profile.js";
import type { ImageSize } from "../../model/size.js";
import { FreeCamera } from "../camera.js";
import { median } from "../median.js";
import { refuseCalibration } from "../result.js";
import { type Sightings, sharedSightings } from "../sightings.js";
import { thin } from "../thin.js";
import { alignRays } from "./align-rays.js";

/** The same points in two frames, as `[x, y, ...]`. */
interface FramePair {
  from: Float64Array;
  to: Float64Array;
  /** Median distance the points moved, in pixels. */
  motion: number;
}

const MIN_SHARED_POINTS = 8;
const FOCAL_LENGTHS_IN_DIAGONALS = [0.25, 0.33, 0.45, 0.62, 0.9, 1.5, 3];
/** How far the corners are pulled in or pushed out, as a share of their radius. */
const BENDS = [-0.4, -0.22, -0.1, -0.03, 0.04];
/** From the centre to a corner, in radians. A narrower lens is served as well by `brown`. */
const FISHEYE_HALF_FIELDS = [1, 1.15, 1.3, 1.5, 1.8, 2.2];

/** The distance in pixels below which the search takes two positions for the same. */
export function searchTolerance({ width, height }: ImageSize): number {
  return Math.max(0.3, Math.hypot(width, height) / 5000);
}

/** A coarse search for the lens under which a few pairs of frames differ by a rotation alone. */
export function findFirstLens(
  sightings: Sightings,
  size: ImageSize,
  options: { model?: OpenCvModel; focalLength?: number },
): FreeCamera {
  const pairs = choosePairs(sightings);
  const scored = candidates(size, options).map((camera) => ({ camera, cost: score(camera, pairs) }));
  return scored.reduce((best, other) => (other.cost < best.cost ? other : best)).camera;
}

function candidates(
  size: ImageSize,
  { model, focalLength }: { model?: OpenCvModel; focalLength?: number },
): FreeCamera[] {
  const corner = Math.hypot(size.width, size.height) / 2;
  const focalLengths = focalLength
    ? [focalLength]
    : FOCAL_LENGTHS_IN_DIAGONALS.map((share) => 2 * corner * share);
  const brown = focalLengths.flatMap((focal) =>
    BENDS.map((bend) => {
      const k1 = bend * (focal / corner) ** 2;
      // With this k2 the curve rises for ever, whatever k1 is.
      return FreeCamera.centred("brown", size, focal, [k1, 0.6 * k1 * k1]);
    }),
  );
  if (model === "brown") return brown;
  const wide = focalLength ? [focalLength] : FISHEYE_HALF_FIELDS.map((angle) => corner / angle);
  const fisheye = (
    model === "fisheye" ? [...wide, ...focalLengths] : wide.filter((focal) => focal <= corner)
  ).flatMap((focal) => [-0.04, 0, 0.08].map((k1) => FreeCamera.centred("fisheye", size, focal, [k1])));
  return model === "fisheye" ? fisheye : [...brown, ...fisheye];
}

function choosePairs(sightings: Sightings): FramePair[] {
  const frames = sightings.inFrame.flatMap((seen, frame) =>
    seen.length >= MIN_SHARED_POINTS ? [frame] : [],
  );
  const pairs = thin([...frames.keys()], 6).flatMap((start) => {
    const options: FramePair[] = [];
    for (let gap = 1; gap < frames.length; gap *= 2) {
      for (const other of [frames[start - gap], frames[start + gap]]) {
        const shared = other === undefined ? [] : sharedSightings(sightings, frames[start]!, other);
        const enough = Math.max(
          MIN_SHARED_POINTS,
          gap > 1 ? sightings.inFrame[frames[start]!]!.length / 4 : 0,
        );
        if (shared.length >= enough) options.push(toPair(sightings, thin(shared, 64)));
      }
    }
    // Not the very largest motion, which would single out a frame whose tracking failed.
    options.sort((a, b) => b.motion - a.motion);
    return options.slice(options.length >> 2).slice(0, 1);
  });
  if (pairs.length === 0) {
    refuseCalibration(
      `No two neighbouring frames share ${MIN_SHARED_POINTS} points.`,
      "Track more points, spread over the picture.",
    );
  }
  return pairs;
}

function toPair({ pixels }: Sightings, shared: readonly [number, number][]): FramePair {
  const from = new Float64Array(2 * shared.length);
  const to = new Float64Array(2 * shared.length);
  const motions = new Float64Array(shared.length);
  for (const [index, [first, second]] of shared.entries()) {
    from.set(pixels.subarray(2 * first, 2 * first + 2), 2 * index);
    to.set(pixels.subarray(2 * second, 2 * second + 2), 2 * index);
    motions[index] = Math.hypot(to[2 * index]! - from[2 * index]!, to[2 * index + 1]! - from[2 * index + 1]!);
  }
  return { from, to, motion: median(motions) };
}

function score(camera: FreeCamera, pairs: readonly FramePair[]): number {
  const lens = camera.toLens();
  const tolerance = searchTolerance(lens);
  // A pixel that this candidate cannot see takes part as a wrong match.
  const toRays = (pixels: Float64Array) => lens.pixelsToRays(pixels).map((value) => value || 0);
  let cost = 0;
  for (const { from, to } of pairs) {
    const rays = toRays(from);
    const rotation = alignRays(rays, toRays(to), tolerance / camera.focalLength, 10);
    if (!rotation) return Infinity;
    const landed = lens.raysToPixels(rays, { rotation });
    for (let at = 0; at < to.length; at += 2) {
      const miss = (landed[at]! - to[at]!) ** 2 + (landed[at + 1]! - to[at + 1]!) ** 2;
      cost += Math.log((Number.isNaN(miss) ? lens.width ** 2 : miss) + tolerance ** 2);
    }
  }
  return cost;
}
