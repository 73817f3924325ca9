import type { FootageTrack } from "../footage.js";
import type { Matrix } from "../math/rotation.js";
import { median } from "../math/statistics.js";
import { project } from "./jump.js";
import { alignAtLevel, cutAtLevel, type LevelPatch } from "./level-patch.js";
import { expectedError, fitsInside, type Pose } from "./patch.js";
import type { Plane } from "./plane.js";

/**
 * A point being followed. It is always compared with the frame in which it was first seen, so its errors do not
 * add up from frame to frame.
 */
export interface Feature {
  /** Finest first. The first fixes the place; the others lead the search to it. */
  patches: LevelPatch[];
  /** Where it was last seen, or is thought to be. */
  pose: Pose;
  firstFrame: number;
  lastFrame: number;
  /** `[x, y, ...]` from `firstFrame` to `lastFrame`. */
  points: number[];
  /** Frames in a row in which it should have been found and was not. */
  misses: number;
  /** The correlation of each sighting after the first. */
  correlations: number[];
}

export interface Sighting {
  /** Where the feature is, or should be if it was not found. */
  pose: Pose;
  /** 0 if it was not found. */
  correlation: number;
}

export const PATCH_RADIUS = 8;
export const SEARCH_LEVELS = 4;
const COARSE_RADIUS = 4;
const LEAST_CORRELATION = 0.68;

/** `finest` is the pyramid level that fixes its place. */
export function createFeature(
  pyramid: readonly Plane[],
  x: number,
  y: number,
  finest: number,
  frame: number,
): Feature | undefined {
  const pose = { x, y, a: 1, b: 0, c: 0, d: 1 };
  const fine = cutAtLevel(pyramid, finest, pose, PATCH_RADIUS, 6);
  if (!fine) return undefined;
  const feature = {
    patches: [fine],
    pose,
    firstFrame: frame,
    lastFrame: frame,
    points: [x, y],
    misses: 0,
    correlations: [],
  };
  for (let level = finest + 1; level < Math.min(SEARCH_LEVELS, pyramid.length); level++) {
    const coarse = cutAtLevel(pyramid, level, pose, COARSE_RADIUS, 2);
    if (coarse) feature.patches.push(coarse);
  }
  return isInView(feature, pose, pyramid[0]!) ? feature : undefined;
}

export function carryPose({ x, y, a, b, c, d }: Pose, homography: Matrix): Pose {
  const [toX, toY] = project(homography, x, y);
  const [rightX, rightY] = project(homography, x + a, y + c);
  const [downX, downY] = project(homography, x + b, y + d);
  return { x: toX, y: toY, a: rightX - toX, b: downX - toX, c: rightY - toY, d: downY - toY };
}

export function isInView({ patches }: Feature, pose: Pose, base: Plane): boolean {
  return fitsInside(pose, (PATCH_RADIUS + 1) << patches[0]!.level, base);
}

/** Looks for the feature from `guess`, starting at pyramid level `top`. Each level doubles the reach. */
export function searchFeature(
  { patches }: Feature,
  pyramid: readonly Plane[],
  guess: Pose,
  top: number,
): Sighting | undefined {
  const { x, y, a, b, c, d } = guess;
  const pose = { x, y, a, b, c, d };
  for (let i = patches.length - 1; i > 0; i--) {
    if (patches[i]!.level <= top) alignAtLevel(patches[i]!, pyramid, pose, 0.2, 0.55);
  }
  const correlation = alignAtLevel(patches[0]!, pyramid, pose, 0.03, LEAST_CORRELATION);
  if (!correlation) return undefined;
  const reshaped = Math.abs(pose.a - a) + Math.abs(pose.b - b) + Math.abs(pose.c - c) + Math.abs(pose.d - d);
  const area = pose.a * pose.d - pose.b * pose.c;
  return reshaped < 0.6 && area > 0.4 && area < 2.5 ? { pose, correlation } : undefined;
}

export function recordSighting(feature: Feature, { pose, correlation }: Sighting, frame: number): void {
  while (++feature.lastFrame < frame) feature.points.push(Number.NaN, Number.NaN);
  feature.points.push(pose.x, pose.y);
  feature.correlations.push(correlation);
  feature.misses = 0;
}

export function toTrack({ firstFrame, points, patches, correlations }: Feature): FootageTrack {
  const { patch, level } = patches[0]!;
  return {
    firstFrame,
    points: Float32Array.from(points),
    noise: 2 ** level * expectedError(patch, median(correlations)),
  };
}
