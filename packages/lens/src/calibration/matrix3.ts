/** Nine numbers, row by row. A typed array of this size would be allocated outside the heap, at many times the cost. */
export type Matrix3 = readonly number[];
export type Vector3 = [number, number, number];

export function identity(): Matrix3 {
  return [1, 0, 0, 0, 1, 0, 0, 0, 1];
}

export function multiply(a: Matrix3, b: Matrix3): Matrix3 {
  const product = [0, 0, 0, 0, 0, 0, 0, 0, 0];
  for (let row = 0; row < 9; row += 3) {
    for (let column = 0; column < 3; column++) {
      product[row + column] =
        a[row]! * b[column]! + a[row + 1]! * b[column + 3]! + a[row + 2]! * b[column + 6]!;
    }
  }
  return product;
}

export function transpose(m: Matrix3): Matrix3 {
  return [m[0]!, m[3]!, m[6]!, m[1]!, m[4]!, m[7]!, m[2]!, m[5]!, m[8]!];
}

/** The turn about an axis by the axis's length in radians. */
export function fromAxisAngle(x: number, y: number, z: number): Matrix3 {
  const angle = Math.sqrt(x * x + y * y + z * z);
  if (angle === 0) return identity();
  const c = Math.cos(angle);
  const s = Math.sin(angle) / angle;
  const t = 2 * (Math.sin(angle / 2) / angle) ** 2;
  return [
    [c + t * x * x, t * x * y - s * z, t * x * z + s * y],
    [t * x * y + s * z, c + t * y * y, t * y * z - s * x],
    [t * x * z - s * y, t * y * z + s * x, c + t * z * z],
  ].flat();
}

export function cross(a: Vector3, b: Vector3): Vector3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function normalize(v: Vector3): Vector3 {
  const length = Math.sqrt(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);
  return [v[0] / length, v[1] / length, v[2] / length];
}

export function vectorAt(vectors: ArrayLike<number>, index: number): Vector3 {
  return [vectors[3 * index]!, vectors[3 * index + 1]!, vectors[3 * index + 2]!];
}

/** The rotation whose rows are a unit vector along `first`, one towards `second`, and their normal. */
export function axesFrom(first: Vector3, second: Vector3): Matrix3 {
  const a = normalize(first);
  const c = normalize(cross(first, second));
  const b = cross(c, a);
  return [a[0], a[1], a[2], b[0], b[1], b[2], c[0], c[1], c[2]];
}
