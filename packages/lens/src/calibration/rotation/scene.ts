import type { Camera } from "../camera.js";
import type { Matrix3 } from "../matrix3.js";
import type { Sightings } from "../sightings.js";

/** Everything that the rotation calibration solves. */
export interface Scene<SceneCamera extends Camera = Camera> {
  readonly camera: SceneCamera;
  /** From the anchor frame's rays to each frame's; null for a frame that shares too little with the rest. */
  readonly rotations: readonly (Matrix3 | null)[];
  /** A unit ray for each track, as the anchor frame would see it; NaN if there is none. */
  readonly directions: Float64Array;
  /** The frame that is held still. */
  readonly anchor: number;
}

/** The squared distance in pixels from each sighting to where the scene puts it; Infinity if nowhere. */
export function squaredMisses(
  { camera, rotations, directions }: Scene,
  { count, track, frame, pixels }: Sightings,
): Float64Array {
  const misses = new Float64Array(count).fill(Infinity);
  for (let at = 0; at < count; at++) {
    const m = rotations[frame[at]!];
    if (!m) continue;
    const x = directions[3 * track[at]!]!;
    const y = directions[3 * track[at]! + 1]!;
    const z = directions[3 * track[at]! + 2]!;
    camera.project(
      m[0]! * x + m[1]! * y + m[2]! * z,
      m[3]! * x + m[4]! * y + m[5]! * z,
      m[6]! * x + m[7]! * y + m[8]! * z,
      false,
    );
    const missX = camera.x - pixels[2 * at]!;
    const missY = camera.y - pixels[2 * at + 1]!;
    const miss = missX * missX + missY * missY;
    if (miss >= 0) misses[at] = miss;
  }
  return misses;
}
