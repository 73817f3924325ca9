/** Accumulates a small least-squares problem, one equation at a time. */
export class LeastSquares {
  private readonly normal: Float64Array;
  private readonly right: Float64Array;

  constructor(private readonly size: number) {
    this.normal = new Float64Array(size * size);
    this.right = new Float64Array(size);
  }

  add(row: ArrayLike<number>, value: number, weight = 1): void {
    const { size, normal, right } = this;
    for (let i = 0; i < size; i++) {
      const weighted = weight * row[i]!;
      right[i]! += weighted * value;
      for (let j = 0; j < size; j++) normal[i * size + j]! += weighted * row[j]!;
    }
  }

  /** Pulls one unknown towards a value. */
  addPrior(unknown: number, value: number, weight: number): void {
    this.normal[unknown * (this.size + 1)]! += weight;
    this.right[unknown]! += weight * value;
  }

  solve(): number[] | undefined {
    const { size, normal, right } = this;
    const inverse = invertPositive(normal, size);
    return (
      inverse && Array.from(right, (_, i) => right.reduce((sum, v, j) => sum + inverse[i * size + j]! * v, 0))
    );
  }
}

/** Inverts a symmetric positive definite matrix by Gauss-Jordan elimination, which needs no pivoting there. */
export function invertPositive(matrix: ArrayLike<number>, size: number): number[] | undefined {
  const m = zeros(size * size);
  for (let i = 0; i < m.length; i++) m[i] = matrix[i]!;
  for (let k = 0; k < size; k++) {
    const pivot = m[k * size + k]!;
    if (!(pivot > 1e-14 * matrix[k * size + k]!)) return undefined;
    m[k * size + k] = 1;
    for (let j = 0; j < size; j++) m[k * size + j]! /= pivot;
    for (let i = 0; i < size; i++) {
      if (i === k) continue;
      const factor = m[i * size + k]!;
      m[i * size + k] = 0;
      for (let j = 0; j < size; j++) m[i * size + j]! -= factor * m[k * size + j]!;
    }
  }
  return m;
}

/**
 * Solves normal equations in which each block of unknowns meets only its neighbours. `own[i]` is block i's matrix,
 * and `withPrevious[i]` ties its rows to the unknowns of block i - 1. It overwrites `own` and `right`.
 */
export function solveChain(own: number[][], withPrevious: number[][], right: number[][]): number[][] {
  const size = right[0]!.length;
  const inverses: number[][] = [];
  own.forEach((matrix, i) => {
    for (let row = 0; i > 0 && row < size; row++) {
      const factors = times(inverses[i - 1]!, withPrevious[i]!.slice(row * size, (row + 1) * size));
      times(withPrevious[i]!, factors).forEach((value, column) => {
        matrix[row * size + column]! -= value;
        right[i]![row]! -= factors[column]! * right[i - 1]![column]!;
      });
    }
    inverses.push(invertPositive(matrix, size) ?? zeros(size * size));
  });
  for (let i = own.length - 1; i >= 0; i--) {
    right[i + 1]?.forEach((value, row) => {
      for (let column = 0; column < size; column++) {
        right[i]![column]! -= withPrevious[i + 1]![row * size + column]! * value;
      }
    });
    right[i] = times(inverses[i]!, right[i]!);
  }
  return right;
}

function times(matrix: number[], vector: number[]): number[] {
  return vector.map((_, row) =>
    vector.reduce((sum, value, i) => sum + matrix[row * vector.length + i]! * value, 0),
  );
}

/** For short-lived small vectors: unlike a typed array, it needs no memory outside the JavaScript heap. */
export function zeros(length: number): number[] {
  const values: number[] = [];
  // Negative zero makes the engine store doubles from the start.
  for (let i = 0; i < length; i++) values.push(-0);
  return values;
}
