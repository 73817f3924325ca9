import type { Camera } from "../camera.js";
import { identity, type Matrix3, normalize } from "../matrix3.js";
import { median } from "../median.js";
import type { Sightings } from "../sightings.js";
import { thin } from "../thin.js";
import { alignRays } from "./align-rays.js";
import { searchTolerance } from "./first-lens.js";
import type { Scene } from "./scene.js";
import { MIN_FRAME_POINTS } from "./weights.js";

/** Rotations and directions for a given lens, found by adding one frame after another. */
export function findFirstScene<SceneCamera extends Camera>(
  camera: SceneCamera,
  sightings: Sightings,
): Scene<SceneCamera> {
  const { track, inFrame, frameCount, trackCount } = sightings;
  const lens = camera.toLens();
  const rays = lens.pixelsToRays(sightings.pixels);
  const tolerance = searchTolerance(lens) / lens.fx!;
  const rotations = new Array<Matrix3 | null>(frameCount).fill(null);
  const directions = new Float64Array(3 * trackCount);
  const votes = new Int32Array(trackCount);

  // Turns the frame's rays into the anchor's view. A running majority vote lets a track shake off a wrong sighting.
  function place(frame: number, m: Matrix3): void {
    rotations[frame] = m;
    for (const at of inFrame[frame]!) {
      const x = rays[3 * at]!;
      const y = rays[3 * at + 1]!;
      const z = rays[3 * at + 2]!;
      if (Number.isNaN(x)) continue;
      const own = track[at]!;
      let miss = 0;
      for (let axis = 0; axis < 3; axis++) {
        rays[3 * at + axis] = m[axis]! * x + m[axis + 3]! * y + m[axis + 6]! * z;
        miss += (rays[3 * at + axis]! - directions[3 * own + axis]!) ** 2;
      }
      votes[own]! += miss < (10 * tolerance) ** 2 ? 1 : -1;
      if (votes[own]! > 0) continue;
      votes[own] = 1;
      for (let axis = 0; axis < 3; axis++) directions[3 * own + axis] = rays[3 * at + axis]!;
    }
  }

  function tryToPlace(frame: number): boolean {
    if (rotations[frame]) return false;
    const known = [...inFrame[frame]!].filter((at) => votes[track[at]!]! > 0 && !Number.isNaN(rays[3 * at]));
    if (known.length < MIN_FRAME_POINTS) return false;
    const sample = thin(known, 150);
    const from = new Float64Array(3 * sample.length);
    const to = new Float64Array(3 * sample.length);
    for (let index = 0; index < from.length; index++) {
      const at = sample[Math.floor(index / 3)]!;
      from[index] = directions[3 * track[at]! + (index % 3)]!;
      to[index] = rays[3 * at + (index % 3)]!;
    }
    const rotation = alignRays(from, to, tolerance, 30);
    if (rotation) place(frame, rotation);
    return rotation !== null;
  }

  const anchor = chooseAnchor(sightings, rays, tolerance);
  place(anchor, identity());
  for (let grew = true; grew; ) {
    grew = false;
    for (let frame = anchor + 1; frame < frameCount; frame++) grew = tryToPlace(frame) || grew;
    for (let frame = frameCount - 1; frame >= 0; frame--) grew = tryToPlace(frame) || grew;
  }
  return { camera, rotations, anchor, directions: medianDirections(sightings, rays, rotations) };
}

/**
 * The frame that agrees best with a neighbour, weighted by how long its points are followed. That keeps the
 * anchor off a frame whose tracking failed, and in the longest part of a shoot that has a cut.
 */
function chooseAnchor(
  { inFrame, track, trackStart }: Sightings,
  rays: Float64Array,
  tolerance: number,
): number {
  const angle = (a: number, b: number) =>
    Math.sqrt(
      (rays[3 * a]! - rays[3 * b]!) ** 2 +
        (rays[3 * a + 1]! - rays[3 * b + 1]!) ** 2 +
        (rays[3 * a + 2]! - rays[3 * b + 2]!) ** 2,
    );
  const scores = inFrame.map((seen) => {
    let score = 0;
    for (let index = 0; index < seen.length; index++) {
      const a = seen[index]!;
      const b = seen[(index + 1) % seen.length]!;
      const length = trackStart[track[a]! + 1]! - trackStart[track[a]!]!;
      const step = a > trackStart[track[a]!]! ? -1 : 1;
      const keepsAngle =
        track[b + step] === track[b] && Math.abs(angle(a, b) - angle(a + step, b + step)) < 10 * tolerance;
      score += keepsAngle ? length : 0.001 * length;
    }
    return score;
  });
  return scores.reduce((best, score, frame) => (score > scores[best]! ? frame : best), 0);
}

function medianDirections(
  { trackCount, trackStart, frame, frameCount }: Sightings,
  rays: Float64Array,
  rotations: readonly (Matrix3 | null)[],
): Float64Array {
  const directions = new Float64Array(3 * trackCount);
  const values = new Float64Array(frameCount);
  const middle = (track: number, axis: number) => {
    let count = 0;
    for (let at = trackStart[track]!; at < trackStart[track + 1]!; at++) {
      if (rotations[frame[at]!] && !Number.isNaN(rays[3 * at])) values[count++] = rays[3 * at + axis]!;
    }
    return count >= 2 ? median(values, count) : Number.NaN;
  };
  for (let track = 0; track < trackCount; track++) {
    directions.set(normalize([middle(track, 0), middle(track, 1), middle(track, 2)]), 3 * track);
  }
  return directions;
}
