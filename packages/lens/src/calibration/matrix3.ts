/** Nine numbers, row by row. */
export type Matrix3 = Float64Array;
export type Vector3 = [number, number, number];

export function identity(): Matrix3 {
  return Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);
}

export function multiply(a: Matrix3, b: Matrix3): Matrix3 {
  const product = new Float64Array(9);
  for (let row = 0; row < 9; row += 3) {
    for (let column = 0; column < 3; column++) {
      product[row + column] =
        a[row]! * b[column]! + a[row + 1]! * b[column + 3]! + a[row + 2]! * b[column + 6]!;
    }
  }
  return product;
}

export function transpose(m: Matrix3): Matrix3 {
  return Float64Array.of(m[0]!, m[3]!, m[6]!, m[1]!, m[4]!, m[7]!, m[2]!, m[5]!, m[8]!);
}

/** The turn about an axis by the axis's length in radians. */
export function fromAxisAngle(x: number, y: number, z: number): Matrix3 {
  const angle = Math.sqrt(x * x + y * y + z * z);
  if (angle === 0) return identity();
  const c = Math.cos(angle);
  const s = Math.sin(angle) / angle;
  const t = 2 * (Math.sin(angle / 2) / angle) ** 2;
  const rows = [
    [c + t * x * x, t * x * y - s * z, t * x * z + s * y],
    [t * x * y + s * z, c + t * y * y, t * y * z - s * x],
    [t * x * z - s * y, t * y * z + s * x, c + t * z * z],
  ];
  return Float64Array.of(...rows[0]!, ...rows[1]!, ...rows[2]!);
}

export function cross(a: Vector3, b: Vector3): Vector3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function normalize([x, y, z]: Vector3): Vector3 {
  const length = Math.sqrt(x * x + y * y + z * z);
  return [x / length, y / length, z / length];
}

export function vectorAt(vectors: ArrayLike<number>, index: number): Vector3 {
  return [vectors[3 * index]!, vectors[3 * index + 1]!, vectors[3 * index + 2]!];
}

/** The rotation whose rows are a unit vector along `first`, one towards `second`, and their normal. */
export function axesFrom(first: Vector3, second: Vector3): Matrix3 {
  const along = normalize(first);
  const normal = normalize(cross(first, second));
  return Float64Array.of(...along, ...cross(normal, along), ...normal);
}
