import { invertPositive } from "./linear.js";

/** A 3x3 matrix, row by row. */
export type Matrix = readonly number[];
/** A rotation's axis, with its angle in radians as the length. */
export type Turn = [x: number, y: number, z: number];

export const IDENTITY: Matrix = [1, 0, 0, 0, 1, 0, 0, 0, 1];

export function multiply(a: Matrix, b: Matrix): Matrix {
  const product: number[] = [];
  for (let row = 0; row < 9; row += 3) {
    for (let column = 0; column < 3; column++) {
      product.push(a[row]! * b[column]! + a[row + 1]! * b[column + 3]! + a[row + 2]! * b[column + 6]!);
    }
  }
  return product;
}

export function transpose(m: Matrix): Matrix {
  return [m[0]!, m[3]!, m[6]!, m[1]!, m[4]!, m[7]!, m[2]!, m[5]!, m[8]!];
}

export function fromTurn([x, y, z]: Turn): Matrix {
  const angle = Math.hypot(x, y, z);
  if (angle === 0) return IDENTITY;
  const s = Math.sin(angle) / angle;
  const k = 2 * (Math.sin(angle / 2) / angle) ** 2;
  const c = Math.cos(angle);
  // biome-ignore format: one row of the matrix on each line
  return [
    c + k * x * x, k * x * y - s * z, k * x * z + s * y,
    k * x * y + s * z, c + k * y * y, k * y * z - s * x,
    k * x * z - s * y, k * y * z + s * x, c + k * z * z,
  ];
}

export function toTurn(m: Matrix): Turn {
  const [x, y, z] = [m[7]! - m[5]!, m[2]! - m[6]!, m[3]! - m[1]!];
  const length = Math.hypot(x, y, z);
  const scale = length === 0 ? 0 : Math.atan2(length, m[0]! + m[4]! + m[8]! - 1) / length;
  return [x * scale, y * scale, z * scale];
}

/** The rotation that, applied after `from`, gives `to`. */
export function between(from: Matrix, to: Matrix): Matrix {
  return multiply(to, transpose(from));
}

/** In radians. */
export function angleBetween(one: Matrix, other: Matrix): number {
  return Math.hypot(...toTurn(between(one, other)));
}

/** The weighted mean of rotations that lie near `centre`. The shares sum to 1. */
export function blend(centre: Matrix, rotations: readonly Matrix[], shares: readonly number[]): Matrix {
  const sum: Turn = [0, 0, 0];
  rotations.forEach((rotation, i) => {
    const turn = toTurn(between(centre, rotation));
    for (let axis = 0; axis < 3; axis++) sum[axis]! += shares[i]! * turn[axis]!;
  });
  return multiply(fromTurn(sum), centre);
}

type Vectors = Float32Array | Float64Array;

/** Writes `m` times the vector at `from[i]` to `to[j]`. */
export function rotate(m: Matrix, from: Vectors, i: number, to: Vectors, j: number): void {
  const x = from[i]!;
  const y = from[i + 1]!;
  const z = from[i + 2]!;
  to[j] = m[0]! * x + m[1]! * y + m[2]! * z;
  to[j + 1] = m[3]! * x + m[4]! * y + m[5]! * z;
  to[j + 2] = m[6]! * x + m[7]! * y + m[8]! * z;
}

/** The squared distance from `m` times the vector at `from[i]` to the vector at `to[j]`. */
export function squaredMiss(m: Matrix, from: Vectors, i: number, to: Vectors, j: number): number {
  const x = from[i]!;
  const y = from[i + 1]!;
  const z = from[i + 2]!;
  const dx = m[0]! * x + m[1]! * y + m[2]! * z - to[j]!;
  const dy = m[3]! * x + m[4]! * y + m[5]! * z - to[j + 1]!;
  const dz = m[6]! * x + m[7]! * y + m[8]! * z - to[j + 2]!;
  return dx * dx + dy * dy + dz * dz;
}

/** Finds the rotation that best turns one set of rays into another. */
export class RotationFit {
  count = 0;
  /** Sums of `from fromᵀ` and of `to fromᵀ`. */
  private readonly spread = new Float64Array(9);
  private readonly pairing = new Float64Array(9);

  add(from: Vectors, i: number, to: Vectors, j: number, weight: number): void {
    const { spread, pairing } = this;
    const x = weight * from[i]!;
    const y = weight * from[i + 1]!;
    const z = weight * from[i + 2]!;
    for (let row = 0; row < 3; row++) {
      const a = from[i + row]!;
      const b = to[j + row]!;
      spread[3 * row]! += a * x;
      spread[3 * row + 1]! += a * y;
      spread[3 * row + 2]! += a * z;
      pairing[3 * row]! += b * x;
      pairing[3 * row + 1]! += b * y;
      pairing[3 * row + 2]! += b * z;
    }
    this.count++;
  }

  /** Gauss-Newton from `start`. What the rays leave open, such as the roll about a single one, stays as it was. */
  solve(start: Matrix = IDENTITY): Matrix {
    const { spread } = this;
    const total = (spread[0]! + spread[4]! + spread[8]!) * (1 + 1e-8);
    const inverse = invertPositive(
      spread.map((value, i) => (i % 4 === 0 ? total : 0) - value),
      3,
    );
    if (!inverse) return start;
    const pairing = Array.from(this.pairing);
    let rotation = start;
    for (let step = 0; step < 12; step++) {
      const m = multiply(transpose(rotation), pairing);
      const [x, y, z] = [m[7]! - m[5]!, m[2]! - m[6]!, m[3]! - m[1]!];
      const along = (row: number) => inverse[row]! * x + inverse[row + 1]! * y + inverse[row + 2]! * z;
      const turn: Turn = [along(0), along(3), along(6)];
      rotation = multiply(rotation, fromTurn(turn));
      if (Math.hypot(...turn) < 1e-8) break;
    }
    return rotation;
  }
}
