import {
  axesFrom,
  cross,
  fromAxisAngle,
  type Matrix3,
  multiply,
  transpose,
  type Vector3,
  vectorAt,
} from "../matrix3.js";
import { dot } from "../vector.js";

const REFINEMENTS = 3;
// Steps of the R2 sequence, which spreads pairs of indices evenly and needs no random numbers.
const SPREAD = [0.7548776662466927, 0.5698402909980532] as const;

/**
 * The rotation that takes most of the unit rays `from` to those in `to`. It minimises the sum of
 * log(miss² + tolerance²), which needs no threshold: the largest group that agrees wins.
 */
export function alignRays(
  from: Float64Array,
  to: Float64Array,
  tolerance: number,
  trials: number,
): Matrix3 | null {
  const count = from.length / 3;
  let best: Matrix3 | null = null;
  let lowest = Infinity;
  for (let trial = 1; trial <= trials && count >= 2; trial++) {
    const first = Math.floor(((trial * SPREAD[0]) % 1) * count);
    const second = (first + 1 + Math.floor(((trial * SPREAD[1]) % 1) * (count - 1))) % count;
    const source = axesFrom(vectorAt(from, first), vectorAt(from, second));
    const rotation = multiply(transpose(axesFrom(vectorAt(to, first), vectorAt(to, second))), source);
    const cost = logCost(rotation, from, to, tolerance ** 2);
    if (cost < lowest) {
      lowest = cost;
      best = rotation;
    }
  }
  for (let round = 0; best && round < REFINEMENTS; round++) best = refine(best, from, to, tolerance ** 2);
  return best;
}

function logCost(m: Matrix3, from: Float64Array, to: Float64Array, floor: number): number {
  let sum = 0;
  let product = 1;
  for (let at = 0; at < from.length; at += 3) {
    const x = from[at]!;
    const y = from[at + 1]!;
    const z = from[at + 2]!;
    const missX = m[0]! * x + m[1]! * y + m[2]! * z - to[at]!;
    const missY = m[3]! * x + m[4]! * y + m[5]! * z - to[at + 1]!;
    const missZ = m[6]! * x + m[7]! * y + m[8]! * z - to[at + 2]!;
    product *= missX * missX + missY * missY + missZ * missZ + floor;
    // Multiplying first saves most of the logarithms.
    if (product < 1e-200 || product > 1e200) {
      sum += Math.log(product);
      product = 1;
    }
  }
  return sum + Math.log(product);
}

function refine(m: Matrix3, from: Float64Array, to: Float64Array, floor: number): Matrix3 {
  let [xx, xy, xz, yy, yz, zz, torqueX, torqueY, torqueZ] = [0, 0, 0, 0, 0, 0, 0, 0, 0];
  for (let at = 0; at < from.length; at += 3) {
    const x = m[0]! * from[at]! + m[1]! * from[at + 1]! + m[2]! * from[at + 2]!;
    const y = m[3]! * from[at]! + m[4]! * from[at + 1]! + m[5]! * from[at + 2]!;
    const z = m[6]! * from[at]! + m[7]! * from[at + 1]! + m[8]! * from[at + 2]!;
    const missX = to[at]! - x;
    const missY = to[at + 1]! - y;
    const missZ = to[at + 2]! - z;
    const weight = 1 / (missX * missX + missY * missY + missZ * missZ + floor);
    xx += weight * (1 - x * x);
    yy += weight * (1 - y * y);
    zz += weight * (1 - z * z);
    xy -= weight * x * y;
    xz -= weight * x * z;
    yz -= weight * y * z;
    torqueX += weight * (y * missZ - z * missY);
    torqueY += weight * (z * missX - x * missZ);
    torqueZ += weight * (x * missY - y * missX);
  }
  const [a, b, c]: [Vector3, Vector3, Vector3] = [
    [xx, xy, xz],
    [xy, yy, yz],
    [xz, yz, zz],
  ];
  const determinant = dot(a, cross(b, c));
  if (!(determinant > 0)) return m;
  const solve = (cofactors: Vector3) => dot(cofactors, [torqueX, torqueY, torqueZ]) / determinant;
  return multiply(fromAxisAngle(solve(cross(b, c)), solve(cross(c, a)), solve(cross(a, b))), m);
}
