import { between, rotate } from "../math/rotation.js";
import { median } from "../math/statistics.js";
import type { CameraPath } from "./camera-path.js";
import type { Sightlines } from "./sightlines.js";

/**
 * How much the given points spread apart over the whole footage, as a natural logarithm. No rotation does that,
 * so it shows a camera that moves towards or away from even the furthest things it sees.
 */
export function expansion(
  sightlines: Sightlines,
  path: CameraPath,
  counts: (track: number) => boolean,
): number {
  const { rays, seenIn } = sightlines;
  const carried = new Float64Array(3);
  let total = 0;
  for (let frame = 1; frame < path.length; frame++) {
    const [before, now] = [path[frame - 1], path[frame]];
    if (!before || before.scene !== now?.scene) continue;
    const turn = between(before.rotation, now.rotation);
    const pairs = seenIn[frame]!.flatMap((track) => {
      const [from, to] = [sightlines.slot(track, frame - 1), sightlines.slot(track, frame)];
      if (from < 0 || !counts(track)) return [];
      rotate(turn, rays, from, carried, 0);
      return [{ from: Array.from(carried), to: Array.from(rays.subarray(to, to + 3)) }];
    });
    const apart = (a: number[], b: number[]) => Math.hypot(a[0]! - b[0]!, a[1]! - b[1]!, a[2]! - b[2]!);
    const growth = pairs.slice(0, pairs.length >> 1).map((one, i) => {
      const other = pairs[i + (pairs.length >> 1)]!;
      return Math.log(apart(one.to, other.to) / apart(one.from, other.from));
    });
    total += median(growth) || 0;
  }
  return total;
}
