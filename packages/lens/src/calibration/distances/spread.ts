import { median } from "../median.js";
import { NormalMatrix } from "../normal-matrix.js";
import { addScaled } from "../vector.js";
import type { Pair } from "./pairs.js";

const GRID_STEPS = [-0.2, -0.1, 0, 0.1, 0.2, 0.4];
const MAX_ROUNDS = 30;
const NUDGE = 1e-6;
/** A pair whose variance is this many times the median has a point that moves. */
const MOVING_PAIR_RATIO = 9;
const MIN_VARIANCE = 0.03 ** 2;

/** How much the pairs' distances vary once r has become r + Σ term · r^power. */
export class SpreadProblem {
  readonly samples: number;

  constructor(
    private readonly pairs: readonly Pair[],
    readonly radius: number,
    private readonly powers: readonly number[],
  ) {
    this.samples = pairs.reduce((sum, pair) => sum + pair.length / 4, 0);
  }

  /** The best of a coarse grid over the first two terms. */
  searchGrid(): Float64Array {
    const grid = GRID_STEPS.flatMap((first) =>
      (this.powers.length > 1 ? GRID_STEPS : [0]).map((second) =>
        Float64Array.from(this.powers, (_, index) => [first, second][index] ?? 0),
      ),
    );
    const costs = grid.map((terms) => median(Float64Array.from(this.deviations(terms), meanSquare)));
    return grid[costs.indexOf(Math.min(...costs))] ?? new Float64Array(this.powers.length);
  }

  /** Gauss-Newton, leaving out in each round the pairs that vary far more than the rest. */
  refine(start: Float64Array): { terms: Float64Array; weights: Float64Array; equations: NormalMatrix } {
    const terms = start.slice();
    for (let round = 1; ; round++) {
      const deviations = this.deviations(terms);
      const variances = Float64Array.from(deviations, meanSquare);
      const limit = MOVING_PAIR_RATIO * Math.max(MIN_VARIANCE, median(variances.slice()));
      const weights = variances.map((variance) => Number(variance <= limit));
      const equations = this.linearize(terms, deviations, weights);
      const step = equations.step();
      if (!step || round === MAX_ROUNDS || step.every((change) => Math.abs(change) < 1e-7))
        return { terms, weights, equations };
      addScaled(terms, step, 1);
    }
  }

  /** Standard deviation of the distances in pixels. */
  spread(terms: Float64Array, weights: Float64Array): number {
    let sum = 0;
    let redundancy = 0;
    for (const [index, deviations] of this.deviations(terms).entries()) {
      sum += weights[index]! * meanSquare(deviations) * deviations.length;
      redundancy += weights[index]! * (deviations.length - 1);
    }
    return Math.sqrt(sum / redundancy);
  }

  /** How far a typical point's distance from the centre changes, in pixels. Only that change reveals the lens. */
  radialSway(): number {
    const ranges = Float64Array.from(this.pairs, (pair) => {
      const radii = Array.from({ length: pair.length / 4 }, (_, at) =>
        Math.hypot(pair[4 * at]!, pair[4 * at + 1]!),
      );
      return Math.max(...radii) - Math.min(...radii);
    });
    return median(ranges);
  }

  private linearize(terms: Float64Array, deviations: Float64Array[], weights: Float64Array): NormalMatrix {
    const nudged = this.powers.map((_, changed) =>
      this.deviations(terms.map((term, index) => term + (index === changed ? NUDGE : 0))),
    );
    const equations = new NormalMatrix(terms.length);
    const row = new Float64Array(terms.length + 1);
    for (const [pair, values] of deviations.entries()) {
      for (let at = 0; at < values.length; at++) {
        for (let term = 0; term < terms.length; term++)
          row[term] = (nudged[term]![pair]![at]! - values[at]!) / NUDGE;
        row[terms.length] = values[at]!;
        equations.addEquation(row, weights[pair]);
      }
    }
    return equations;
  }

  /** Each distance less its pair's mean. All are scaled to their original mean, or shrinking the picture would win. */
  private deviations(terms: Float64Array): Float64Array[] {
    let before = 0;
    let after = 0;
    const distances = this.pairs.map((pair) => {
      const values = new Float64Array(pair.length / 4);
      for (let at = 0; at < values.length; at++) {
        const xa = pair[4 * at]!;
        const ya = pair[4 * at + 1]!;
        const xb = pair[4 * at + 2]!;
        const yb = pair[4 * at + 3]!;
        const gainA = this.gain(terms, lengthOf(xa, ya));
        const gainB = this.gain(terms, lengthOf(xb, yb));
        values[at] = lengthOf(xa * gainA - xb * gainB, ya * gainA - yb * gainB);
        before += lengthOf(xa - xb, ya - yb);
        after += values[at]!;
      }
      return values;
    });
    const scale = before / after || 1;
    return distances.map((values) => {
      const mean = values.reduce((sum, value) => sum + value) / values.length;
      return values.map((value) => (value - mean) * scale);
    });
  }

  private gain(terms: Float64Array, pixels: number): number {
    const r = pixels / this.radius;
    let gain = 1;
    for (let index = 0, power = 2, raised = r; index < terms.length; power++, raised *= r) {
      if (power === this.powers[index]) gain += terms[index++]! * raised;
    }
    return gain;
  }
}

function lengthOf(x: number, y: number): number {
  return Math.sqrt(x * x + y * y);
}

function meanSquare(values: Float64Array): number {
  return values.reduce((sum, value) => sum + value * value, 0) / values.length;
}
