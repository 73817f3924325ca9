import type { Run } from "../framing/views.js";
import { solveChain, zeros } from "../math/linear.js";
import { between } from "../math/rotation.js";
import { clamp, mean, median } from "../math/statistics.js";
import type { Compare, Comparison } from "./compare.js";
import { meanOf } from "./light-map.js";
import { FEWEST_FRAMES_OF_A_RAMP, smooth } from "./slow-part.js";
import { CURVE_LEVELS, type FrameTone, KNOTS, tonedLevels } from "./tone.js";

const ROUNDS = 2;
/** How hard a change of curve is pulled to zero, against 1 for agreeing with a neighbour. */
const LEAK = 0.06;
/** In cells. It bridges the levels that a picture lacks. */
const STIFFNESS = 6;
const MOST_LIFT = 0.2;
/** Of full scale. Cells that differ by several times this, and more than usual, show something that moved. */
const LEAST_SCATTER = 0.001;

/**
 * One gain is wrong for shadows and highlights. This finds, for all frames at once, the curves under which each
 * agrees best with the next. `pace` is the change of light to keep between them, as gains on the earlier one.
 */
export function evenCurves(
  { frames, rotations }: Run,
  compare: Compare,
  pace: number[][],
  radius: number,
  tones: FrameTone[],
): void {
  for (let round = 0; round < ROUNDS; round++) {
    const own = frames.map(stiffCurve);
    const withPrevious = frames.map(() => zeros(KNOTS * KNOTS));
    const right = frames.map(() => zeros(KNOTS));
    for (let i = 1; i < frames.length; i++) {
      const comparison = compare(frames[i]!, frames[i - 1]!, between(rotations[i]!, rotations[i - 1]!));
      const earlier = tones[frames[i - 1]!]!;
      const gain = earlier.gain.map((factor, channel) => factor * pace[i]![channel]!) as FrameTone["gain"];
      const { misses, weights } = judge(comparison, tones[frames[i]!]!, { ...earlier, gain });
      meetHalfway(comparison.own, misses, -0.5);
      meetHalfway(comparison.other, misses, 0.5);
      addProducts(own[i]!, comparison.own, comparison.own, weights, 1);
      addProducts(own[i - 1]!, comparison.other, comparison.other, weights, 1);
      addProducts(withPrevious[i]!, comparison.own, comparison.other, weights, -1);
      addPulls(right[i]!, comparison.own, misses, weights, -1);
      addPulls(right[i - 1]!, comparison.other, misses, weights, 1);
    }
    own.forEach(addLeak);
    const changes = solveChain(own, withPrevious, right);
    const trust = frames.map(() => 1);
    for (let knot = 0; knot < KNOTS; knot++) {
      const lifts = frames.map((frame, i) => tones[frame]!.curve[knot]! + changes[i]![knot]!);
      // What is slow is a true change of light, or of what the frame shows.
      smooth(frames, lifts, trust, radius).forEach((slow, i) => {
        const lift = lifts[i]! - (frames.length < FEWEST_FRAMES_OF_A_RAMP ? mean(lifts) : slow);
        tones[frames[i]!]!.curve[knot] = clamp(lift, -MOST_LIFT, MOST_LIFT);
      });
    }
  }
}

/** How much brighter each histogram of the own frame comes out, and how far that is to be believed. */
function judge({ own, other }: Comparison, tone: FrameTone, otherTone: FrameTone) {
  const [levels, otherLevels] = [tonedLevels(tone), tonedLevels(otherTone)];
  const misses = zeros(own.length / KNOTS).map(
    (_, i) => meanOf(own, i, levels[i % 3]!) - meanOf(other, i, otherLevels[i % 3]!),
  );
  const scatter = Math.max(LEAST_SCATTER, 2 * median(misses.map(Math.abs)));
  const weights = misses.map((miss, i) => {
    // Clipped highlights miss by far, though nothing moved.
    const clipped = Math.max(own[(i + 1) * KNOTS - 1]!, other[(i + 1) * KNOTS - 1]!);
    const allowance = clipped * Math.abs(levels[i % 3]!.at(-1)! - otherLevels[i % 3]!.at(-1)!);
    return 1 / (1 + (miss / (scatter + 3 * allowance)) ** 2) || 0;
  });
  return { misses, weights };
}

/** A cell that is too bright by chance must not count towards brighter levels, or all frames would lose contrast. */
function meetHalfway(histograms: Float32Array, misses: number[], share: number): void {
  for (let i = 0; i < misses.length; i++) {
    const shift = share * misses[i]!;
    const step = shift > 0 ? 1 : -1;
    for (let knot = shift > 0 ? KNOTS - 2 : 1; knot >= 0 && knot < KNOTS; knot -= step) {
      const at = i * KNOTS + knot;
      const moved = histograms[at]! * Math.min(1, shift / (CURVE_LEVELS[knot + step]! - CURVE_LEVELS[knot]!));
      histograms[at]! -= moved;
      histograms[at + step]! += moved;
    }
  }
}

function addProducts(
  sums: number[],
  rows: Float32Array,
  columns: Float32Array,
  weights: number[],
  sign: number,
): void {
  for (let i = 0; i < weights.length; i++) {
    for (let row = 0; row < KNOTS; row++) {
      const factor = weights[i]! * rows[i * KNOTS + row]!;
      if (!(factor > 0)) continue;
      for (let column = 0; column < KNOTS; column++)
        sums[row * KNOTS + column]! += sign * factor * columns[i * KNOTS + column]!;
    }
  }
}

function addPulls(
  sums: number[],
  histograms: Float32Array,
  misses: number[],
  weights: number[],
  sign: number,
): void {
  for (let i = 0; i < weights.length; i++) {
    if (weights[i] === 0) continue;
    for (let knot = 0; knot < KNOTS; knot++)
      sums[knot]! += sign * weights[i]! * misses[i]! * histograms[i * KNOTS + knot]!;
  }
}

function stiffCurve(): number[] {
  const normal = zeros(KNOTS * KNOTS);
  for (let slot = 0; slot < normal.length - 1; slot += KNOTS + 1) {
    normal[slot]! += STIFFNESS;
    normal[slot + KNOTS + 1]! += STIFFNESS;
    normal[slot + 1]! -= STIFFNESS;
    normal[slot + KNOTS]! -= STIFFNESS;
  }
  return normal;
}

function addLeak(normal: number[]): void {
  for (let knot = 0; knot < KNOTS; knot++) {
    const cells = normal.slice(knot * KNOTS, (knot + 1) * KNOTS).reduce((sum, value) => sum + value, 1);
    normal[knot * (KNOTS + 1)]! += LEAK * cells;
  }
}
