import { IDENTITY, squaredMiss } from "../math/rotation.js";
import { median } from "../math/statistics.js";
import type { Sightlines } from "./sightlines.js";
import type { StillPoints } from "./still-points.js";

/** As natural logarithms: the spreading of the furthest points, or of all, that shows a walk. */
const FAR_EXPANSION = 0.04;
const GENERAL_EXPANSION = 0.12;
/** In tracked pixels. Points that keep closer together than this are a view that can be held. */
const FIRM_TOLERANCE = 0.6;

/** Whether the camera moves through the scene, with nothing far enough to stand still. */
export function isWalk(sightlines: Sightlines, still: StillPoints): boolean {
  if (Math.abs(expansion(sightlines, still.tracks)) > FAR_EXPANSION) return true;
  return (
    still.tolerance > FIRM_TOLERANCE &&
    Math.abs(expansion(sightlines, new Set(sightlines.footage.tracks.keys()))) > GENERAL_EXPANSION
  );
}

/**
 * How much the given points spread apart over the whole footage, as a natural logarithm. No rotation does that.
 */
function expansion(sightlines: Sightlines, tracks: ReadonlySet<number>): number {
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
