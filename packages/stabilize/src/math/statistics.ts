/** NaN for no values. */
export function quantile(values: ArrayLike<number>, share: number): number {
  const sorted = Float64Array.from(values).sort();
  const position = share * (sorted.length - 1);
  const below = sorted[Math.floor(position)] ?? Number.NaN;
  return position % 1 > 0 ? below + (position % 1) * (sorted[Math.ceil(position)]! - below) : below;
}

export function median(values: ArrayLike<number>): number {
  return quantile(values, 0.5);
}

export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

/** At most `count` items, evenly spaced, with the first and the last among them. */
export function evenSample<Item>(items: readonly Item[], count: number): Item[] {
  if (items.length <= count) return [...items];
  return Array.from({ length: count }, (_, i) => items[Math.round((i * (items.length - 1)) / (count - 1))]!);
}

/** Numbers from 0 to 1 that repeat on every run, so that the same frames always give the same solution. */
export function createRandom(seed: number): () => number {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

/**
 * Shares, summing to 1, with which values at `offsets` give a weighted straight-line fit at offset 0.
 * Unlike a plain average, this leaves a steady ramp alone at both ends of a sequence.
 * `stiffness`, in squared offsets, holds the slope back where there are few values.
 */
export function lineFitShares(
  offsets: readonly number[],
  weights: readonly number[],
  stiffness: number,
): number[] {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const centre = offsets.reduce((sum, offset, i) => sum + offset * weights[i]!, 0) / total;
  const spread = offsets.reduce((sum, offset, i) => sum + (offset - centre) ** 2 * weights[i]!, stiffness);
  return offsets.map((offset, i) => weights[i]! * (1 / total - (centre * (offset - centre)) / spread));
}
