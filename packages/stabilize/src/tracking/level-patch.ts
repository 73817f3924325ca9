import { alignPatch, cutPatch, type Patch, type Pose } from "./patch.js";
import { type Plane, rescale } from "./plane.js";

/** A patch from one pyramid level, tied to a point of the pyramid's base. */
export interface LevelPatch {
  level: number;
  patch: Patch;
  /** From the point to the patch's centre, in base pixels. */
  offsetX: number;
  offsetY: number;
}

export function cutAtLevel(
  pyramid: readonly Plane[],
  level: number,
  { x, y }: Pick<Pose, "x" | "y">,
  radius: number,
  unknowns: Patch["unknowns"],
): LevelPatch | undefined {
  const factor = 2 ** level;
  const [column, row] = [Math.round(rescale(x, 1 / factor)), Math.round(rescale(y, 1 / factor))];
  const patch = cutPatch(pyramid[level]!, column, row, radius, unknowns);
  return patch && { level, patch, offsetX: rescale(column, factor) - x, offsetY: rescale(row, factor) - y };
}

/** `alignPatch` for a pose in base pixels, which is changed only if the correlation reaches `least`. */
export function alignAtLevel(
  { level, patch, offsetX, offsetY }: LevelPatch,
  pyramid: readonly Plane[],
  pose: Pose,
  precision: number,
  least: number,
): number {
  const factor = 1 << level;
  const { a, b, c, d } = pose;
  const x = rescale(pose.x + a * offsetX + b * offsetY, 1 / factor);
  const y = rescale(pose.y + c * offsetX + d * offsetY, 1 / factor);
  const there = { x, y, a, b, c, d };
  const correlation = alignPatch(patch, pyramid[level]!, there, precision);
  if (correlation < least) return 0;
  pose.a = there.a;
  pose.b = there.b;
  pose.c = there.c;
  pose.d = there.d;
  pose.x = rescale(there.x, factor) - there.a * offsetX - there.b * offsetY;
  pose.y = rescale(there.y, factor) - there.c * offsetX - there.d * offsetY;
  return correlation;
}
