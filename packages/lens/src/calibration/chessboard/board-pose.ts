import type { Lens } from "../../model/lens.js";
import type { Camera } from "../camera.js";
import { axesFrom, type Matrix3, transpose, type Vector3 } from "../matrix3.js";
import { NormalMatrix } from "../normal-matrix.js";

/** A corner on the board, in squares from the board's middle, and in the photo. */
export interface Corner {
  readonly board: readonly [number, number];
  readonly pixel: readonly [number, number];
}

export interface BoardPose {
  readonly rotation: Matrix3;
  /** Of the board's middle, in squares. */
  readonly translation: Vector3;
}

/** Three for a turn, then three for a shift. */
export const POSE_UNKNOWNS = 6;

/** The pose that follows from the homography between board and rays; null if the corners do not fix one. */
export function estimatePose(lens: Lens, corners: readonly Corner[]): BoardPose | null {
  const equations = new NormalMatrix(8);
  for (const {
    board: [u, v],
    pixel,
  } of corners) {
    const [x, y, z] = lens.pixelToRay(pixel);
    if (Number.isNaN(x)) continue;
    equations.addEquation(Float64Array.of(z * u, z * v, z, 0, 0, 0, -x * u, -x * v, -x));
    equations.addEquation(Float64Array.of(0, 0, 0, z * u, z * v, z, -y * u, -y * v, -y));
  }
  const h = equations.step(1e-12);
  if (!h) return null;
  const across: Vector3 = [h[0]!, h[3]!, h[6]!];
  const down: Vector3 = [h[1]!, h[4]!, h[7]!];
  const distance = 2 / (Math.hypot(...across) + Math.hypot(...down));
  return {
    rotation: transpose(axesFrom(across, down)),
    translation: [h[2]! * distance, h[5]! * distance, distance],
  };
}

/** Least-squares equations of one view: the pose's unknowns, then the camera's `free` parameters. */
export function viewEquations(
  camera: Camera,
  pose: BoardPose,
  corners: readonly Corner[],
  free: readonly number[],
): NormalMatrix {
  const equations = new NormalMatrix(POSE_UNKNOWNS + free.length);
  const row = new Float64Array(equations.unknowns + 1);
  for (const corner of corners) {
    const [x, y, z] = projectCorner(camera, pose, corner, true);
    for (let axis = 0; axis < 2; axis++) {
      const [byX = 0, byY = 0, byZ = 0] = camera.byRay.subarray(3 * axis);
      const byParameter = axis === 0 ? camera.xByParameter : camera.yByParameter;
      row.set([y * byZ - z * byY, z * byX - x * byZ, x * byY - y * byX, byX, byY, byZ]);
      for (let index = 0; index < free.length; index++)
        row[POSE_UNKNOWNS + index] = byParameter[free[index]!]!;
      row[equations.unknowns] = (axis === 0 ? camera.x : camera.y) - corner.pixel[axis]!;
      equations.addEquation(row);
    }
  }
  return equations;
}

/** Sum of squared misses in square pixels. */
export function viewCost(camera: Camera, pose: BoardPose, corners: readonly Corner[]): number {
  let cost = 0;
  for (const corner of corners) {
    projectCorner(camera, pose, corner, false);
    cost += (camera.x - corner.pixel[0]) ** 2 + (camera.y - corner.pixel[1]) ** 2;
  }
  return Number.isNaN(cost) ? Infinity : cost;
}

/** Returns the corner's offset from the board's middle, in the camera's axes. */
function projectCorner(
  camera: Camera,
  { rotation: m, translation }: BoardPose,
  { board }: Corner,
  withDerivatives: boolean,
): Vector3 {
  const x = m[0]! * board[0] + m[1]! * board[1];
  const y = m[3]! * board[0] + m[4]! * board[1];
  const z = m[6]! * board[0] + m[7]! * board[1];
  camera.project(x + translation[0], y + translation[1], z + translation[2], withDerivatives);
  return [x, y, z];
}
