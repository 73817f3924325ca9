import { BandMatrix } from "./band-matrix.js";
import { dot } from "./vector.js";

/**
 * The sums [J r]ᵀ [J r] of a small least-squares problem: one row and column for each unknown, and a last one
 * for the residual.
 */
export class NormalMatrix {
  private readonly lower: Float64Array;

  constructor(readonly unknowns: number) {
    this.lower = new Float64Array((unknowns + 1) ** 2);
  }

  get(row: number, column: number): number {
    return this.lower[Math.max(row, column) * (this.unknowns + 1) + Math.min(row, column)]!;
  }

  add(row: number, column: number, value: number): void {
    this.lower[Math.max(row, column) * (this.unknowns + 1) + Math.min(row, column)]! += value;
  }

  /** Adds one equation: its derivatives, then its residual. */
  addEquation(equation: Float64Array, weight = 1): void {
    const { lower } = this;
    const size = this.unknowns + 1;
    for (let row = 0; row < size; row++) {
      const factor = weight * equation[row]!;
      for (let column = 0; column <= row; column++) lower[row * size + column]! += factor * equation[column]!;
    }
  }

  /** The weighted sum of squared residuals. */
  get cost(): number {
    return this.get(this.unknowns, this.unknowns);
  }

  /** The problem with every other unknown held still. */
  select(unknowns: readonly number[]): NormalMatrix {
    const kept = [...unknowns, this.unknowns];
    const part = new NormalMatrix(unknowns.length);
    for (let row = 0; row < kept.length; row++) {
      for (let column = 0; column <= row; column++)
        part.add(row, column, this.get(kept[row]!, kept[column]!));
    }
    return part;
  }

  /** The first `count` entries of a column. */
  column(index: number, count = this.unknowns): Float64Array {
    const entries = new Float64Array(count);
    for (let row = 0; row < count; row++) entries[row] = this.get(row, index);
    return entries;
  }

  /** Cholesky factor of the first `count` unknowns with Marquardt's damping, or null if they are undetermined. */
  factor(damping = 0, count = this.unknowns): BandMatrix | null {
    const matrix = new BandMatrix(count, Math.max(0, count - 1));
    for (let row = 0; row < count; row++) {
      for (let column = 0; column <= row; column++) {
        matrix.values[matrix.rowStart(row) + column] =
          this.get(row, column) * (row === column ? 1 + damping : 1);
      }
    }
    return matrix.factor() ? matrix : null;
  }

  /** The change of the unknowns that lowers the cost most. */
  step(damping = 0): Float64Array | null {
    const solution = this.factor(damping)?.solve(this.column(this.unknowns));
    return solution ? solution.map((value) => -value) : null;
  }

  /** How far an undamped step is expected to lower the cost. */
  gain(): number {
    const step = this.step();
    return step ? -dot(step, this.column(this.unknowns)) : 0;
  }
}
