import { IDENTITY, squaredMiss } from "../math/rotation.js";
import { median } from "../math/statistics.js";

import type { Sightlines } from "./sightlines.js";

/**
 * How much the given points spread apart over the whole footage, as a natural logarithm. No rotation does that,
 * so it shows a camera that moves towards or away from even the furthest things it sees.
 */
export function expansion(sightlines: Sightlines, tracks: ReadonlySet<number>): number {
  const { rays, seenIn } = sightlines;
  const apart = (one: number, other: number, frame: number) =>
    squaredMiss(IDENTITY, rays, sightlines.slot(one, frame), rays, sightlines.slot(other, frame));
  let total = 0;
  for (let frame = 1; frame < seenIn.length; frame++) {
    const common = seenIn[frame]!.filter(
      (track) => tracks.has(track) && sightlines.slot(track, frame - 1) >= 0,
    );
    const half = common.length >> 1;
    const growth = common
      .slice(0, half)
      .map((one, i) => apart(one, common[i + half]!, frame) / apart(one, common[i + half]!, frame - 1));
    total += Math.log(median(growth)) / 2 || 0;
  }
  return total;
}
