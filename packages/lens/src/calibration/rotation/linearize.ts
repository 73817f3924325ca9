import { axesFrom, vectorAt } from "../matrix3.js";
import { NormalMatrix } from "../normal-matrix.js";
import type { Sightings } from "../sightings.js";
import type { Scene } from "./scene.js";

/** Three numbers for each frame (a small turn) and two for each track (a shift along its two tangents). */
export interface PoseVector {
  readonly frames: Float64Array;
  readonly tracks: Float64Array;
}

/**
 * The normal equations around a scene. Turning a frame and shifting a track both slide the same ray over the
 * unit sphere, so one symmetric 2x2 stiffness for each sighting describes both.
 */
export interface Linearized {
  /** For each track, two rows of three: how a small turn shifts it along its tangents. */
  readonly levers: Float64Array;
  /** xx, xy and yy for each sighting. */
  readonly stiffness: Float64Array;
  /** The weighted miss of each sighting, along its track's tangents. */
  readonly pulls: Float64Array;
  /** How the pose couples to each free lens parameter and, last, to the misses. */
  readonly couplings: readonly PoseVector[];
  /** The lens parameters' own equations, with the pose held still. */
  readonly lensEquations: NormalMatrix;
  /** Each track's share of the cost's slope by each free lens parameter. */
  readonly trackSlopes: Float64Array;
}

export function linearize(
  scene: Scene,
  sightings: Sightings,
  weights: Float64Array,
  free: readonly number[],
): Linearized {
  const { camera, rotations, directions } = scene;
  const { count, trackCount, frameCount, trackStart, frame, pixels } = sightings;
  const { byRay, xByParameter, yByParameter } = camera;
  const unknowns = free.length;
  const levers = new Float64Array(6 * trackCount);
  const stiffness = new Float64Array(3 * count);
  const pulls = new Float64Array(2 * count);
  const trackSlopes = new Float64Array(unknowns * trackCount);
  const lensEquations = new NormalMatrix(unknowns);
  const couplings = Array.from({ length: unknowns + 1 }, () => ({
    frames: new Float64Array(3 * frameCount),
    tracks: new Float64Array(2 * trackCount),
  }));
  const rowX = new Float64Array(unknowns + 1);
  const rowY = new Float64Array(unknowns + 1);

  function addTrack(track: number): void {
    const [x, y, z] = vectorAt(directions, track);
    if (Number.isNaN(x)) return;
    const axes = axesFrom([x, y, z], Math.abs(x) < 0.7 ? [1, 0, 0] : [0, 1, 0]);
    const [ax, ay, az] = vectorAt(axes, 1);
    const [bx, by, bz] = vectorAt(axes, 2);
    levers.set([bx, by, bz, -ax, -ay, -az], 6 * track);
    for (let at = trackStart[track]!; at < trackStart[track + 1]!; at++) {
      const weight = weights[at]!;
      if (weight === 0) continue;
      const m = rotations[frame[at]!]!;
      camera.project(
        m[0]! * x + m[1]! * y + m[2]! * z,
        m[3]! * x + m[4]! * y + m[5]! * z,
        m[6]! * x + m[7]! * y + m[8]! * z,
        true,
      );
      let xByA = 0;
      let xByB = 0;
      let yByA = 0;
      let yByB = 0;
      for (let axis = 0; axis < 3; axis++) {
        const turnedA = m[3 * axis]! * ax + m[3 * axis + 1]! * ay + m[3 * axis + 2]! * az;
        const turnedB = m[3 * axis]! * bx + m[3 * axis + 1]! * by + m[3 * axis + 2]! * bz;
        xByA += byRay[axis]! * turnedA;
        xByB += byRay[axis]! * turnedB;
        yByA += byRay[axis + 3]! * turnedA;
        yByB += byRay[axis + 3]! * turnedB;
      }
      if (Number.isNaN(xByA)) continue;
      stiffness[3 * at] = weight * (xByA * xByA + yByA * yByA);
      stiffness[3 * at + 1] = weight * (xByA * xByB + yByA * yByB);
      stiffness[3 * at + 2] = weight * (xByB * xByB + yByB * yByB);
      const missX = camera.x - pixels[2 * at]!;
      const missY = camera.y - pixels[2 * at + 1]!;
      for (let column = 0; column < unknowns; column++) {
        rowX[column] = xByParameter[free[column]!]!;
        rowY[column] = yByParameter[free[column]!]!;
        trackSlopes[unknowns * track + column]! += weight * (rowX[column]! * missX + rowY[column]! * missY);
      }
      rowX[unknowns] = missX;
      rowY[unknowns] = missY;
      lensEquations.addEquation(rowX, weight);
      lensEquations.addEquation(rowY, weight);
      pulls[2 * at] = weight * (xByA * missX + yByA * missY);
      pulls[2 * at + 1] = weight * (xByB * missX + yByB * missY);
      const turn = 3 * frame[at]!;
      for (let column = 0; column <= unknowns; column++) {
        const { frames, tracks } = couplings[column]!;
        const alongA = weight * (xByA * rowX[column]! + yByA * rowY[column]!);
        const alongB = weight * (xByB * rowX[column]! + yByB * rowY[column]!);
        tracks[2 * track]! += alongA;
        tracks[2 * track + 1]! += alongB;
        frames[turn]! += bx * alongA - ax * alongB;
        frames[turn + 1]! += by * alongA - ay * alongB;
        frames[turn + 2]! += bz * alongA - az * alongB;
      }
    }
  }

  for (let track = 0; track < trackCount; track++) addTrack(track);
  return { levers, stiffness, pulls, couplings, lensEquations, trackSlopes };
}
