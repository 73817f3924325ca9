import { clamp, lineFitShares, median } from "../math/statistics.js";

/** In a handful of frames a ramp cannot be told from flicker, and counts as flicker. */
export const FEWEST_FRAMES_OF_A_RAMP = 6;

/** A local straight-line fit through a series, with Gaussian weights of `radius` frames times `trust`. */
export function smooth(frames: number[], values: number[], trust: number[], radius: number): number[] {
  const reach = Math.ceil(3 * radius);
  return frames.map((frame, i) => {
    const first = Math.max(0, i - reach);
    const offsets = frames.slice(first, i + reach + 1).map((other) => other - frame);
    const weights = offsets.map((offset, j) => trust[first + j]! * Math.exp(-0.5 * (offset / radius) ** 2));
    return lineFitShares(offsets, weights, 0.01).reduce(
      (sum, share, j) => sum + share * values[first + j]!,
      0,
    );
  });
}

/** From 0 to 1 for each value. A frame that is far off, such as one with a flash, must not pull the others along. */
export function trustIn(frames: number[], values: number[], radius: number): number[] {
  const even = frames.map(() => 1);
  const misses = smooth(frames, values, even, radius).map((slow, i) => Math.abs(values[i]! - slow));
  const scale = 6 * median(misses) + 0.02;
  return misses.map((miss) => 1 / (1 + (miss / scale) ** 4));
}

/**
 * The part of a series that is slower than `radius` frames. Smoothed flicker still wanders, so a ramp, and then any
 * bend in it, is kept only as far as it stands out from what chance would give.
 */
export function slowPart(frames: number[], values: number[], trust: number[], radius: number): number[] {
  const total = trust.reduce((sum, weight) => sum + weight, 0);
  const average = (series: number[]) => series.reduce((sum, value, i) => sum + trust[i]! * value, 0) / total;
  const level = average(values);
  if (frames.length < FEWEST_FRAMES_OF_A_RAMP) return frames.map(() => level);

  const middle = average(frames);
  const times = frames.map((frame) => frame - middle);
  const slope =
    average(values.map((value, i) => value * times[i]!)) / average(times.map((time) => time ** 2));
  const line = times.map((time) => level + slope * time);
  const curve = smooth(frames, values, trust, radius);
  const squares = (one: number[], other: number[]) =>
    total * average(one.map((value, i) => (value - other[i]!) ** 2));
  const bends = frames.length / (2.5 * radius);
  const variance = squares(values, curve) / Math.max(1, total - 2 - bends) + 1e-12;
  const belief = (explained: number, freedom: number) =>
    clamp((explained / variance - freedom) / Math.sqrt(2 * freedom) - 3, 0, 2) / 2;
  const inBends = belief(squares(curve, line), Math.max(1, bends));
  const inRamp = Math.max(
    inBends,
    belief(
      squares(
        line,
        frames.map(() => level),
      ),
      1,
    ),
  );
  return line.map((straight, i) => level + inRamp * (straight - level) + inBends * (curve[i]! - straight));
}
