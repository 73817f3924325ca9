import {
  IDENTITY,
  type Matrix,
  multiply,
  RotationFit,
  rotate,
  squaredMiss,
  transpose,
} from "../math/rotation.js";
import { median, quantile } from "../math/statistics.js";
import type { Sightlines } from "./sightlines.js";

export interface Orientation {
  /** Turns a ray of the scene into the frame's ray. */
  rotation: Matrix;
  /** Frames that share no points with one another belong to different scenes, each with its own axes. */
  scene: number;
  /** The 90th percentile of its points' distance from where it puts them, in tracked pixels. */
  miss: number;
}

/** Undefined for a frame in which nothing was followed. */
export type CameraPath = (Orientation | undefined)[];

const FEWEST_STILL = 6;
/** In tracked pixels. No measurement is trusted beyond this. */
const BEST_PRECISION = 0.02;
const ADJUSTMENT_ROUNDS = 8;

/**
 * Turns each frame onto the earlier sightings of its points. Errors add up, but no point has to last. They add up
 * far more slowly with a point's mean direction than with its last, but only the last is of use if the camera `walks`.
 */
export function chainPath(sightlines: Sightlines, still: ReadonlySet<number>, walks: boolean): CameraPath {
  const { rays, seenIn, trackCount } = sightlines;
  const directions = new Float64Array(3 * trackCount);
  const sceneOf = new Int32Array(trackCount).fill(-1);
  const counts = new Int32Array(trackCount);
  const ray = new Float64Array(3);
  const latest: Matrix[] = [];
  return seenIn.map((seen, frame) => {
    if (seen.length === 0) return undefined;
    const known = seen.filter((track) => sceneOf[track]! >= 0);
    let orientation = { rotation: IDENTITY, scene: latest.length, miss: 0 };
    if (known.length > 0) {
      const scene = sceneOf[known[0]!]!;
      const knownStill = known.filter((track) => still.has(track));
      const tracks = knownStill.length >= FEWEST_STILL ? knownStill : known;
      orientation = { scene, ...orient(sightlines, frame, tracks, directions, () => 1, latest[scene]!, 6) };
    }
    latest[orientation.scene] = orientation.rotation;
    const backwards = transpose(orientation.rotation);
    for (const track of seen) {
      rotate(backwards, rays, sightlines.slot(track, frame), ray, 0);
      const count = walks || !still.has(track) ? 1 : ++counts[track]!;
      for (let axis = 0; axis < 3; axis++)
        directions[3 * track + axis]! += (ray[axis]! - directions[3 * track + axis]!) / count;
      sceneOf[track] = orientation.scene;
    }
    return orientation;
  });
}

/**
 * Fits every frame to each still point's mean direction over all frames, which removes the drift of a chain.
 * Points that creep lose their weight; those that keep any are returned as `held`.
 */
export function adjustPath(sightlines: Sightlines, still: ReadonlySet<number>, start: CameraPath) {
  const stillIn = sightlines.seenIn.map((seen) => seen.filter((track) => still.has(track)));
  const weights = new Float64Array(sightlines.trackCount);
  let path = start;
  for (let round = 0; round < ADJUSTMENT_ROUNDS; round++) {
    const { directions, counts, scatter } = locate(sightlines, stillIn, path);
    const typical = Math.max(BEST_PRECISION, median([...still].map((track) => scatter[track]!)));
    for (const track of still) {
      const excess = scatter[track]! / Math.max(5 * typical, 3 * sightlines.noise[track]!);
      const tukey = excess < 1 ? (1 - excess ** 2) ** 2 : 0;
      weights[track] = (tukey * (1 - 1 / counts[track]!)) / (scatter[track]! ** 2 + typical ** 2);
    }
    let carried: { scene: number; change: Matrix } | undefined;
    path = path.map((orientation, frame) => {
      if (!orientation) return undefined;
      const { rotation, scene } = orientation;
      const tracks = stillIn[frame]!.filter((track) => weights[track]! > 0);
      if (tracks.length < Math.min(FEWEST_STILL, still.size)) {
        // Without still points of its own, a frame moves along with the one before it.
        return carried?.scene === scene
          ? { ...orientation, rotation: multiply(rotation, carried.change) }
          : orientation;
      }
      const fitted = orient(sightlines, frame, tracks, directions, (track) => weights[track]!, rotation, 1);
      carried = { scene, change: multiply(transpose(rotation), fitted.rotation) };
      return { scene, ...fitted };
    });
  }
  return { path, held: new Set([...still].filter((track) => weights[track]! > 0)) };
}

/** Each track's mean direction, and its RMS distance from it in tracked pixels. */
function locate(sightlines: Sightlines, tracksIn: number[][], path: CameraPath) {
  const { rays, trackCount, pixelAngle } = sightlines;
  const directions = new Float64Array(3 * trackCount);
  const counts = new Int32Array(trackCount);
  const squares = new Float64Array(trackCount);
  const ray = new Float64Array(3);
  tracksIn.forEach((tracks, frame) => {
    const backwards = transpose(path[frame]?.rotation ?? IDENTITY);
    for (const track of tracks) {
      rotate(backwards, rays, sightlines.slot(track, frame), ray, 0);
      const count = ++counts[track]!;
      for (let axis = 0; axis < 3; axis++) {
        const step = ray[axis]! - directions[3 * track + axis]!;
        directions[3 * track + axis]! += step / count;
        squares[track]! += step * step * (1 - 1 / count);
      }
    }
  });
  const scatter = squares.map((sum, track) => Math.sqrt(sum / Math.max(1, counts[track]! - 1)) / pixelAngle);
  return { directions, counts, scatter };
}

/** Iteratively reweighted least squares, with Cauchy weights on the scale of the median miss. */
function orient(
  sightlines: Sightlines,
  frame: number,
  tracks: number[],
  directions: Float64Array,
  weightOf: (track: number) => number,
  start: Matrix,
  rounds: number,
): Omit<Orientation, "scene"> {
  const { rays, pixelAngle } = sightlines;
  const slots = tracks.map((track) => sightlines.slot(track, frame));
  const squares = new Float64Array(tracks.length);
  const measure = (rotation: Matrix) => {
    for (let i = 0; i < tracks.length; i++)
      squares[i] = squaredMiss(rotation, directions, 3 * tracks[i]!, rays, slots[i]!);
  };
  let rotation = start;
  measure(rotation);
  for (let round = 0; round < rounds; round++) {
    const scale = 4 * Math.max(median(squares), (BEST_PRECISION * pixelAngle) ** 2);
    const fit = new RotationFit();
    for (let i = 0; i < tracks.length; i++) {
      fit.add(directions, 3 * tracks[i]!, rays, slots[i]!, weightOf(tracks[i]!) / (1 + squares[i]! / scale));
    }
    rotation = fit.solve(rotation);
    measure(rotation);
  }
  return { rotation, miss: Math.sqrt(quantile(squares, 0.9)) / pixelAngle };
}
