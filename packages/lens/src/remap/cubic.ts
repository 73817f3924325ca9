import { WEIGHT_BITS } from "./format.js";

const tables = new Map<number, Int16Array>();

/**
 * For each of 2^bits fractions, the fixed-point Catmull-Rom weights of the four samples around it. They sum to
 * exactly one, so that flat areas stay flat.
 */
export function cubicTable(bits: number): Int16Array {
  const table = tables.get(bits) ?? createTable(1 << bits);
  tables.set(bits, table);
  return table;
}

function createTable(phases: number): Int16Array {
  const one = 1 << WEIGHT_BITS;
  const table = new Int16Array(4 * phases);
  for (let phase = 0; phase < phases; phase++) {
    const t = phase / phases;
    const first = Math.round(-0.5 * t * (1 - t) ** 2 * one);
    const fourth = Math.round(-0.5 * t * t * (1 - t) * one);
    // Solved so that a ramp stays a ramp too.
    const third = t * one - 2 * fourth + first;
    table.set([first, one - first - third - fourth, third, fourth], 4 * phase);
  }
  return table;
}
