import { PHASE_BITS, WEIGHT_BITS } from "./format.js";

/** Catmull-Rom weights of the four samples around a position that lies `t` beyond the second. */
export function cubicWeights(t: number): [number, number, number, number] {
  const rest = 1 - t;
  const before = -0.5 * t * rest * rest;
  const after = -0.5 * t * t * rest;
  return [before, rest - 2 * before + after, t - 2 * after + before, after];
}

let phaseTable: Int16Array | undefined;

/** Four fixed-point cubic weights for each phase. They sum to exactly one, so that flat areas stay flat. */
export function cubicTable(): Int16Array {
  if (phaseTable) return phaseTable;
  const phases = 1 << PHASE_BITS;
  const one = 1 << WEIGHT_BITS;
  phaseTable = new Int16Array(4 * phases);
  for (let phase = 0; phase < phases; phase++) {
    const [first, , third, fourth] = cubicWeights(phase / phases).map((weight) => Math.round(weight * one));
    phaseTable.set([first!, one - first! - third! - fourth!, third!, fourth!], 4 * phase);
  }
  return phaseTable;
}
