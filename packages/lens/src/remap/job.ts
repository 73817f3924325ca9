import { PHASE_BITS, POSITION_BITS, POSITION_LIMIT, TILE } from "./format.js";
import type { Raster } from "./image.js";
import type { Settings } from "./settings.js";

/** Where output pixels come from. Points are `[x0, y0, x1, y1, ...]`; NaN stands for nowhere. */
export interface Warp {
  /** 1, or 3 when green, red and blue, in this order, come from different places. */
  readonly planes: 1 | 3;
  /** Writes the source positions of each plane. It may overwrite `points`. */
  locate(points: Float64Array, planes: readonly Float64Array[]): void;
  /** The factor on the light at a source position. */
  readonly gainAt?: ((x: number, y: number) => number) | undefined;
}

export interface Job extends Settings {
  readonly source: Raster;
  readonly target: Raster;
  readonly warp: Warp;
}

/** A literal gives every job one layout. With a spread each has its own, and V8 compiles the planner again. */
export function createJob(settings: Settings, source: Raster, target: Raster, warp: Warp): Job {
  const { interpolation, threads, background, repeatsEdge, gain, tone, transfer, tolerancePixels, signal } =
    settings;
  return {
    interpolation,
    threads,
    background,
    repeatsEdge,
    gain,
    tone,
    transfer,
    tolerancePixels,
    signal,
    source,
    target,
    warp,
  };
}

const MAX_THREADS = 32;

/** Each thread needs a band to work on. */
export function threadsFor({ threads, target }: Job): number {
  return Math.min(threads, MAX_THREADS, Math.ceil(target.height / TILE));
}

/** 8-bit samples are weighed by a coarser fraction of their position, which lets the kernel use 16-bit products. */
export function fractionBits({ source }: Job): number {
  return source.data.BYTES_PER_ELEMENT === 1 ? PHASE_BITS : POSITION_BITS;
}

/** The fixed-point positions that show the source and not the background. A pixel reaches 0.5 to each side. */
export function visibleRange({ source, repeatsEdge }: Job): { first: number; lastX: number; lastY: number } {
  if (repeatsEdge) return { first: -POSITION_LIMIT, lastX: POSITION_LIMIT, lastY: POSITION_LIMIT };
  const one = 1 << POSITION_BITS;
  return { first: -0.5 * one, lastX: (source.width - 0.5) * one, lastY: (source.height - 0.5) * one };
}
