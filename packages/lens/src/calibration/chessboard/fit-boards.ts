import type { OpenCvModel } from "../../model/profile.js";
import type { ImageSize } from "../../model/size.js";
import { FreeCamera } from "../camera.js";
import { fromAxisAngle, multiply, vectorAt } from "../matrix3.js";
import { NormalMatrix } from "../normal-matrix.js";
import { refuseCalibration } from "../result.js";
import { thin } from "../thin.js";
import { addScaled, dot } from "../vector.js";
import {
  type BoardPose,
  type Corner,
  estimatePose,
  POSE_UNKNOWNS,
  viewCost,
  viewEquations,
} from "./board-pose.js";

export type Views = readonly (readonly Corner[])[];

export interface BoardFit {
  readonly camera: FreeCamera;
  readonly poses: readonly BoardPose[];
  /** Sum of squared misses in square pixels. */
  readonly cost: number;
}

const FOCAL_LENGTHS_IN_DIAGONALS = [0.16, 0.22, 0.3, 0.4, 0.55, 0.75, 1, 1.5, 2.5, 5];
const MAX_ROUNDS = 200;

/** The best of a range of focal lengths. Unlike Zhang's closed form, a search also starts a fisheye. */
export function firstFit(model: OpenCvModel, size: ImageSize, views: Views): BoardFit {
  const diagonal = Math.hypot(size.width, size.height);
  const costs = FOCAL_LENGTHS_IN_DIAGONALS.map(
    (share) =>
      placeBoards(FreeCamera.centred(model, size, share * diagonal), thin(views, 12))?.cost ?? Infinity,
  );
  const share = FOCAL_LENGTHS_IN_DIAGONALS[costs.indexOf(Math.min(...costs))]!;
  const fit = placeBoards(FreeCamera.centred(model, size, share * diagonal), views);
  if (fit && fit.cost < Infinity) return fit;
  return refuseCalibration(
    "The corners do not form a flat grid.",
    "Check boardWidth and boardHeight, and list the corners row by row.",
  );
}

function placeBoards(camera: FreeCamera, views: Views): BoardFit | null {
  const lens = camera.toLens();
  const poses = views.map((corners) => estimatePose(lens, corners));
  return poses.every((pose) => pose !== null) ? toFit(camera, poses, views) : null;
}

export function toFit(camera: FreeCamera, poses: readonly BoardPose[], views: Views): BoardFit {
  return {
    camera,
    poses,
    cost: views.reduce((sum, corners, view) => sum + viewCost(camera, poses[view]!, corners), 0),
  };
}

/** Levenberg-Marquardt on the `free` camera parameters and every pose. */
export function refine(start: BoardFit, views: Views, free: readonly number[]): BoardFit {
  let fit = start;
  let damping = 1e-4;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const equations = linearize(fit, views, free);
    let next: BoardFit | null = null;
    for (; damping < 1e6; damping *= 10) {
      next = advance(fit, views, free, equations, damping);
      if (next && next.cost < fit.cost) break;
    }
    if (!next || !(next.cost < fit.cost)) break;
    const hasConverged = fit.cost - next.cost < 1e-10 * fit.cost;
    fit = next;
    damping = Math.max(damping / 10, 1e-12);
    if (hasConverged) break;
  }
  return fit;
}

/** The camera's own equations, with every pose following it; null if a pose is undetermined. */
export function cameraEquations(fit: BoardFit, views: Views, free: readonly number[]): NormalMatrix | null {
  return eliminatePoses(linearize(fit, views, free), free.length, 0)?.reduced ?? null;
}

function linearize({ camera, poses }: BoardFit, views: Views, free: readonly number[]): NormalMatrix[] {
  return views.map((corners, view) => viewEquations(camera, poses[view]!, corners, free));
}

/** The Schur complement, and how each pose answers each camera parameter and, last, the misses. */
function eliminatePoses(equations: readonly NormalMatrix[], unknowns: number, damping: number) {
  const reduced = new NormalMatrix(unknowns);
  const responses: Float64Array[][] = [];
  for (const view of equations) {
    const factor = view.factor(damping, POSE_UNKNOWNS);
    if (!factor) return null;
    const couplings = Array.from({ length: unknowns + 1 }, (_, column) =>
      view.column(POSE_UNKNOWNS + column, POSE_UNKNOWNS),
    );
    const answers = couplings.map((coupling) => factor.solve(coupling.slice()));
    for (let row = 0; row <= unknowns; row++) {
      for (let column = 0; column <= row; column++) {
        const own =
          view.get(POSE_UNKNOWNS + row, POSE_UNKNOWNS + column) * (row === column ? 1 + damping : 1);
        reduced.add(row, column, own - dot(couplings[row]!, answers[column]!));
      }
    }
    responses.push(answers);
  }
  return { reduced, responses };
}

function advance(
  fit: BoardFit,
  views: Views,
  free: readonly number[],
  equations: readonly NormalMatrix[],
  damping: number,
): BoardFit | null {
  const system = eliminatePoses(equations, free.length, damping);
  const step = system?.reduced.step();
  if (!system || !step) return null;
  const camera = fit.camera.moved(free, step);
  const poses = fit.poses.map(({ rotation, translation: [x, y, z] }, view): BoardPose => {
    const change = new Float64Array(POSE_UNKNOWNS);
    for (const [column, answer] of system.responses[view]!.entries())
      addScaled(change, answer, -(step[column] ?? 1));
    return {
      rotation: multiply(fromAxisAngle(...vectorAt(change, 0)), rotation),
      translation: [x + change[3]!, y + change[4]!, z + change[5]!],
    };
  });
  return camera.isNear(fit.camera) ? toFit(camera, poses, views) : null;
}
