/** A symmetric matrix that is zero further than `reach` from its diagonal. Only the lower band is stored. */
export class BandMatrix {
  readonly values: Float64Array;

  constructor(
    readonly size: number,
    readonly reach: number,
  ) {
    this.values = new Float64Array(size * (reach + 1));
  }

  /** Add a column, from `row - reach` to `row`, to get an index into `values`. */
  rowStart(row: number): number {
    return (row + 1) * this.reach;
  }

  /** Replaces the matrix by its Cholesky factor. False if it is not positive definite. */
  factor(): boolean {
    const { values, size, reach } = this;
    for (let row = 0; row < size; row++) {
      const first = Math.max(0, row - reach);
      const start = this.rowStart(row);
      for (let column = first; column <= row; column++) {
        const other = this.rowStart(column);
        let sum = values[start + column]!;
        for (let k = first; k < column; k++) sum -= values[start + k]! * values[other + k]!;
        if (column < row) values[start + column] = sum / values[other + column]!;
        else if (sum > 0) values[start + row] = Math.sqrt(sum);
        else return false;
      }
    }
    return true;
  }

  /** Solves in place, after `factor`. */
  solve(vector: Float64Array): Float64Array {
    const { values, size, reach } = this;
    for (let row = 0; row < size; row++) {
      const start = this.rowStart(row);
      let sum = vector[row]!;
      for (let k = Math.max(0, row - reach); k < row; k++) sum -= values[start + k]! * vector[k]!;
      vector[row] = sum / values[start + row]!;
    }
    for (let row = size - 1; row >= 0; row--) {
      const start = this.rowStart(row);
      const solved = vector[row]! / values[start + row]!;
      vector[row] = solved;
      for (let k = Math.max(0, row - reach); k < row; k++) vector[k]! -= values[start + k]! * solved;
    }
    return vector;
  }
}
