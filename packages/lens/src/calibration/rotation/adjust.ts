import type { Camera } from "../camera.js";
import { fromAxisAngle, multiply, normalize, vectorAt } from "../matrix3.js";
import type { NormalMatrix } from "../normal-matrix.js";
import type { Sightings } from "../sightings.js";
import { addScaled, dot } from "../vector.js";
import { type Linearized, linearize, type PoseVector } from "./linearize.js";
import { PoseSolver } from "./pose-solver.js";
import { type Scene, squaredMisses } from "./scene.js";
import { type Trust, weigh, weightedCost } from "./weights.js";

/** A scene with how well it explains the sightings. */
export interface Fit<SceneCamera extends Camera = Camera> {
  readonly scene: Scene<SceneCamera>;
  readonly misses: Float64Array;
  readonly trust: Trust;
}

/** The problem of the lens alone, with the pose following every change of it. */
export interface Reduced {
  readonly system: Linearized;
  readonly equations: NormalMatrix;
  /** How the pose answers each free parameter and, last, the misses. */
  readonly responses: readonly PoseVector[];
  /** The cost before the pose has followed. */
  readonly cost: number;
}

const MAX_ROUNDS = 40;
const DAMPINGS = [0, 0.01, 0.3, 3, 30, 1000];

export function assess<SceneCamera extends Camera>(
  scene: Scene<SceneCamera>,
  sightings: Sightings,
): Fit<SceneCamera> {
  const misses = squaredMisses(scene, sightings);
  return { scene, misses, trust: weigh(sightings, misses) };
}

export function reduce(
  scene: Scene,
  sightings: Sightings,
  weights: Float64Array,
  free: readonly number[],
  earlier?: Reduced,
): Reduced {
  const system = linearize(scene, sightings, weights, free);
  const { couplings, lensEquations: equations } = system;
  const cost = equations.cost;
  const solver = new PoseSolver(sightings, system, scene.anchor);
  // The pose absorbs nearly all of a change of lens, so the little that is left needs a tight tolerance.
  const responses = couplings.map((load, column) =>
    column < free.length
      ? solver.solve(load, 1e-7, earlier?.responses[column]?.frames)
      : solver.solve(load, 1e-3),
  );
  for (const [column, response] of responses.entries()) {
    for (let row = column; row < couplings.length; row++) {
      const { frames, tracks } = couplings[row]!;
      equations.add(row, column, -dot(frames, response.frames) - dot(tracks, response.tracks));
    }
  }
  return { system, equations, responses, cost };
}

/** Levenberg-Marquardt on the `free` lens parameters and the pose, weighing the sightings anew in each round. */
export function adjust<SceneCamera extends Camera>(
  start: Fit<SceneCamera>,
  sightings: Sightings,
  free: readonly number[],
): Fit<SceneCamera> {
  let fit = start;
  let reduced: Reduced | undefined;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const { scene, trust } = fit;
    reduced = reduce(scene, sightings, trust.weights, free, reduced);
    const next = descend(scene, sightings, trust.weights, free, reduced);
    if (!next) break;
    fit = { ...next, trust: weigh(sightings, next.misses, trust.still) };
    const { equations, cost } = reduced;
    const lensIsSettled = equations.gain() < Math.max(trust.scale, 2e-5 * cost);
    const poseIsSettled = cost - equations.cost < Math.max(trust.scale, 1e-3 * cost);
    if (lensIsSettled && poseIsSettled && fit.trust.scale > 0.95 * trust.scale) break;
  }
  return fit;
}

/** One Gauss-Newton step of the pose alone. */
export function settlePose<SceneCamera extends Camera>(
  scene: Scene<SceneCamera>,
  sightings: Sightings,
  weights: Float64Array,
): Scene<SceneCamera> {
  return advance(scene, reduce(scene, sightings, weights, []), [], new Float64Array(0));
}

function descend<SceneCamera extends Camera>(
  scene: Scene<SceneCamera>,
  sightings: Sightings,
  weights: Float64Array,
  free: readonly number[],
  reduced: Reduced,
) {
  const expectedGain = reduced.cost - reduced.equations.cost + reduced.equations.gain();
  for (const damping of free.length > 0 ? DAMPINGS : [0]) {
    const step = reduced.equations.step(damping);
    if (!step) continue;
    let next = advance(scene, reduced, free, step);
    if (!next.camera.isNear(scene.camera)) continue;
    let misses = squaredMisses(next, sightings);
    // Focal length and rotations trade off along a curved valley; settling the pose returns to its floor.
    if (free.length > 0 && !(weightedCost(misses, weights) < reduced.cost - 0.9 * expectedGain)) {
      next = settlePose(next, sightings, weights);
      misses = squaredMisses(next, sightings);
    }
    if (weightedCost(misses, weights) < reduced.cost) return { scene: next, misses };
  }
  return null;
}

function advance<SceneCamera extends Camera>(
  scene: Scene<SceneCamera>,
  { system, responses }: Reduced,
  free: readonly number[],
  step: Float64Array,
): Scene<SceneCamera> {
  const turns = new Float64Array(3 * scene.rotations.length);
  const shifts = new Float64Array((2 * scene.directions.length) / 3);
  for (const [column, { frames, tracks }] of responses.entries()) {
    addScaled(turns, frames, -(step[column] ?? 1));
    addScaled(shifts, tracks, -(step[column] ?? 1));
  }
  const directions = scene.directions.slice();
  for (let track = 0; 3 * track < directions.length; track++) {
    for (let axis = 0; axis < 3; axis++) {
      // The levers are the two tangents, swapped and with one sign changed.
      directions[3 * track + axis]! +=
        shifts[2 * track + 1]! * system.levers[6 * track + axis]! -
        shifts[2 * track]! * system.levers[6 * track + 3 + axis]!;
    }
    directions.set(normalize(vectorAt(directions, track)), 3 * track);
  }
  return {
    camera: scene.camera.moved(free, step),
    rotations: scene.rotations.map(
      (rotation, frame) => rotation && multiply(rotation, fromAxisAngle(...vectorAt(turns, frame))),
    ),
    directions,
    anchor: scene.anchor,
  };
}
