/** NaN for no values. A NaN among them is passed over. */
export function quantile(values: ArrayLike<number>, share: number): number {
  const list: number[] = [];
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) list.push(values[i]!);
  if (list.length === 0) return Number.NaN;
  const position = share * (list.length - 1);
  const rank = Math.floor(position);
  const below = select(list, rank);
  if (position === rank) return below;
  let above = Number.POSITIVE_INFINITY;
  for (let i = rank + 1; i < list.length; i++) above = Math.min(above, list[i]!);
  return above === below ? below : below + (position - rank) * (above - below);
}

/** Hoare's selection: reorders the list until no larger value precedes `rank` and no smaller one follows it. */
function select(list: number[], rank: number): number {
  for (let low = 0, high = list.length - 1; low < high; ) {
    const pivot = list[rank]!;
    let i = low;
    let j = high;
    while (i <= j) {
      while (list[i]! < pivot) i++;
      while (list[j]! > pivot) j--;
      if (i > j) break;
      const swapped = list[i]!;
      list[i++] = list[j]!;
      list[j--] = swapped;
    }
    if (j < rank) low = i;
    if (i > rank) high = j;
  }
  return list[rank]!;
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
