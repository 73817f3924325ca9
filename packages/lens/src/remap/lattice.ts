import { GAIN_BITS, POSITION_BITS, POSITION_LIMIT } from "./format.js";
import type { Warp } from "./job.js";

const ONE = 1 << POSITION_BITS;
/** Vignetting is lifted by six stops at most: beyond that a photo holds only noise. */
const MAX_ROOT_GAIN = 8;

/** A warp's values at the nodes of a regular grid, and at extra points after them. */
export interface Lattice {
  readonly columns: number;
  readonly rows: number;
  readonly points: Float64Array;
  readonly planes: readonly Float64Array[];
  /** For each field, the value at each point in its fixed-point unit, or NaN. */
  readonly fields: readonly Float64Array[];
}

export function createLattice(warp: Warp, columns: number, rows: number, extraPoints = 0): Lattice {
  const length = columns * rows + extraPoints;
  return {
    columns,
    rows,
    points: new Float64Array(2 * length),
    planes: Array.from({ length: warp.planes }, () => new Float64Array(2 * length)),
    fields: Array.from({ length: 2 * warp.planes + (warp.gainAt ? 1 : 0) }, () => new Float64Array(length)),
  };
}

/** Evaluates the warp at nodes `step` pixels apart. The caller places the extra points first. */
export function evaluate(lattice: Lattice, warp: Warp, left: number, top: number, step: number): void {
  const { columns, rows, points, planes, fields } = lattice;
  for (let row = 0, index = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      points[index++] = left + column * step;
      points[index++] = top + row * step;
    }
  }
  warp.locate(points, planes);
  for (let field = 0; field < 2 * planes.length; field++) {
    const positions = planes[field >> 1]!;
    const values = fields[field]!;
    for (let index = 0, from = field & 1; index < values.length; index++, from += 2) {
      const value = positions[from]! * ONE;
      values[index] = Math.max(-POSITION_LIMIT, Math.min(POSITION_LIMIT, value));
    }
  }
  if (warp.gainAt) evaluateGain(warp.gainAt, planes[0]!, fields.at(-1)!);
}

function evaluateGain(
  gainAt: (x: number, y: number) => number,
  positions: Float64Array,
  gains: Float64Array,
) {
  for (let index = 0; index < gains.length; index++) {
    const root = Math.sqrt(gainAt(positions[2 * index]!, positions[2 * index + 1]!)) || 0;
    gains[index] = Math.min(root, MAX_ROOT_GAIN) * (1 << GAIN_BITS);
  }
}
