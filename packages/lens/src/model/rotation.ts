import { refuse } from "../checks.js";
import type { Cursor } from "./warp.js";

/** Nine numbers, row by row, of the matrix that turns a ray of the reference view into the photo's ray. */
export type Rotation = ArrayLike<number>;

/** Enough for a matrix that was rounded to two decimals. */
const ROUNDING = 0.02;

/** The way back uses the transpose, which undoes nothing but a rotation. */
export function checkRotation(matrix: Rotation): void {
  let isRotation = matrix.length === 9;
  for (let one = 0; one < 9 && isRotation; one += 3) {
    for (let other = one; other < 9 && isRotation; other += 3) {
      const product =
        matrix[one]! * matrix[other]! +
        matrix[one + 1]! * matrix[other + 1]! +
        matrix[one + 2]! * matrix[other + 2]!;
      isRotation = Math.abs(product - (one === other ? 1 : 0)) < ROUNDING;
    }
  }
  if (!isRotation) refuse("rotation", matrix, "the nine numbers of a rotation matrix, row by row");
}

/** Multiplies by the matrix; swapping the strides multiplies by its transpose. */
export function turn(point: Cursor, matrix: Rotation, row: number, column: number): void {
  const { x, y, z } = point;
  point.x = matrix[0]! * x + matrix[column]! * y + matrix[2 * column]! * z;
  point.y = matrix[row]! * x + matrix[row + column]! * y + matrix[row + 2 * column]! * z;
  point.z = matrix[2 * row]! * x + matrix[2 * row + column]! * y + matrix[2 * row + 2 * column]! * z;
}
