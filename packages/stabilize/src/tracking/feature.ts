import type { Matrix } from "../math/rotation.js";
import { project } from "./jump.js";
import { alignPatch, cutPatch, fitsInside, type Patch, type Pose } from "./patch.js";
import { type Plane, rescale } from "./plane.js";

/**
 * A point being followed. It is always compared with the frame in which it was first seen, so its errors do not
 * add up from frame to frame.
 */
export interface Feature {
  /** One for each pyramid level, with the offset from the point to the patch's centre in base pixels. */
  patches: { patch: Patch; offsetX: number; offsetY: number }[];
  /** Where it was last seen, or is thought to be. */
  pose: Pose;
  firstFrame: number;
  lastFrame: number;
  /** `[x, y, ...]` from `firstFrame` to `lastFrame`. */
  points: number[];
  /** Frames in a row in which it should have been found and was not. */
  misses: number;
}

export const PATCH_RADIUS = 8;
export const SEARCH_LEVELS = 4;
const COARSE_RADIUS = 4;
const LEAST_CORRELATION = 0.75;

export function createFeature(
  pyramid: readonly Plane[],
  x: number,
  y: number,
  frame: number,
): Feature | undefined {
  const patches: Feature["patches"] = [];
  for (const [level, plane] of pyramid.slice(0, SEARCH_LEVELS).entries()) {
    const factor = 2 ** level;
    const [column, row] = [Math.round(rescale(x, 1 / factor)), Math.round(rescale(y, 1 / factor))];
    const patch =
      level === 0 ? cutPatch(plane, x, y, PATCH_RADIUS, 6) : cutPatch(plane, column, row, COARSE_RADIUS, 2);
    if (!patch) break;
    patches.push({ patch, offsetX: rescale(column, factor) - x, offsetY: rescale(row, factor) - y });
  }
  if (patches.length === 0) return undefined;
  const pose = { x, y, a: 1, b: 0, c: 0, d: 1 };
  return { patches, pose, firstFrame: frame, lastFrame: frame, points: [x, y], misses: 0 };
}

export function carryPose({ x, y, a, b, c, d }: Pose, homography: Matrix): Pose {
  const [toX, toY] = project(homography, x, y);
  const [rightX, rightY] = project(homography, x + a, y + c);
  const [downX, downY] = project(homography, x + b, y + d);
  return { x: toX, y: toY, a: rightX - toX, b: downX - toX, c: rightY - toY, d: downY - toY };
}

export function isInView(pose: Pose, base: Plane): boolean {
  return fitsInside(pose, PATCH_RADIUS, base);
}

/** Looks for the feature from `guess`, starting at pyramid level `top`. Each level doubles the reach. */
export function searchFeature(
  feature: Feature,
  pyramid: readonly Plane[],
  guess: Pose,
  top: number,
): Pose | undefined {
  const { a, b, c, d } = guess;
  let { x, y } = guess;
  for (let level = Math.min(top, feature.patches.length - 1); level > 0; level--) {
    const { patch, offsetX, offsetY } = feature.patches[level]!;
    const factor = 2 ** level;
    const startX = rescale(x + a * offsetX + b * offsetY, 1 / factor);
    const startY = rescale(y + c * offsetX + d * offsetY, 1 / factor);
    const coarse = { x: startX, y: startY, a, b, c, d };
    if (alignPatch(patch, pyramid[level]!, coarse, 0.15) < 0.6) continue;
    x += (coarse.x - startX) * factor;
    y += (coarse.y - startY) * factor;
  }
  const pose = { x, y, a, b, c, d };
  if (alignPatch(feature.patches[0]!.patch, pyramid[0]!, pose, 0.02) < LEAST_CORRELATION) return undefined;
  const reshaped = Math.abs(pose.a - a) + Math.abs(pose.b - b) + Math.abs(pose.c - c) + Math.abs(pose.d - d);
  const area = pose.a * pose.d - pose.b * pose.c;
  return reshaped < 0.6 && area > 0.4 && area < 2.5 ? pose : undefined;
}

export function recordSighting(feature: Feature, pose: Pose, frame: number): void {
  while (++feature.lastFrame < frame) feature.points.push(Number.NaN, Number.NaN);
  feature.points.push(pose.x, pose.y);
  feature.pose = pose;
  feature.misses = 0;
}
