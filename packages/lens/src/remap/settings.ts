import { checkOptions, count, oneOf, positive, refuse } from "../checks.js";
import { colourChannels, type ImageLike, largestSample, type Raster } from "./image.js";

/** `"cubic"` is Catmull-Rom. */
export type Interpolation = "linear" | "cubic";

/** How samples encode light. */
export type Transfer = "srgb" | "linear";

/** For `correctImage` and `remap`. */
export interface ResampleOptions {
  /** Defaults to `"linear"`. `"cubic"` keeps fine detail evenly sharp, so prefer it for final output. */
  interpolation?: Interpolation;
  /** How many threads work, the calling one included. Defaults to 1. The result does not depend on it. */
  threads?: number;
  /** Receives the result, which saves allocating it. It must not share memory with the input. */
  output?: ImageLike;
  /** For pixels beyond the photo: one sample for each channel, or `"edge"` to repeat its border. Defaults to 0. */
  background?: readonly number[] | "edge";
  /** Multiplies the light: one factor, or one each for red, green and blue. 2 is one stop brighter. */
  gain?: number | readonly number[];
  /**
   * A tone curve, applied after the gain: the new value of each of the 256 or 65536 sample values. Give one
   * table, or one each for red, green and blue.
   */
  tone?: ArrayLike<number> | readonly ArrayLike<number>[];
  /** How samples encode light, for gain and vignetting. Defaults to `"srgb"`. */
  transfer?: Transfer;
  /** How far a sampled position may stray from the exact mapping, in source pixels. Defaults to 0.02. */
  tolerancePixels?: number;
  signal?: AbortSignal;
}

/** Checked options, with defaults filled in. */
export interface Settings {
  readonly interpolation: Interpolation;
  readonly threads: number;
  readonly background: readonly number[];
  readonly repeatsEdge: boolean;
  /** One factor for each colour channel. */
  readonly gain: readonly number[];
  /** One table for each colour channel. */
  readonly tone: readonly Uint16Array[] | undefined;
  readonly transfer: Transfer;
  readonly tolerancePixels: number;
  readonly signal: AbortSignal | undefined;
}

const MAX_GAIN = 256;
const OPTIONS = [
  "interpolation",
  "threads",
  "output",
  "background",
  "gain",
  "tone",
  "transfer",
  "tolerancePixels",
  "signal",
] as const;

export function toSettings(options: ResampleOptions, source: Raster): Settings {
  checkOptions(options, OPTIONS);
  const {
    interpolation = "linear",
    threads = 1,
    background,
    transfer = "srgb",
    tolerancePixels = 0.02,
    signal,
  } = options;
  if (positive("tolerancePixels", tolerancePixels) > 1)
    refuse("tolerancePixels", tolerancePixels, "at most 1");
  if (signal && typeof signal.addEventListener !== "function") refuse("signal", signal, "an AbortSignal");
  return {
    interpolation: oneOf("interpolation", interpolation, ["linear", "cubic"]),
    threads: count("threads", threads),
    background: checkBackground(background, source),
    repeatsEdge: background === "edge",
    gain: checkGain(options.gain ?? 1, source),
    tone: options.tone === undefined ? undefined : checkTone(options.tone, source),
    transfer: oneOf("transfer", transfer, ["srgb", "linear"]),
    tolerancePixels,
    signal: signal || undefined,
  };
}

function checkBackground(background: ResampleOptions["background"], source: Raster): number[] {
  if (background === undefined || background === "edge") return new Array(source.channels).fill(0);
  const largest = largestSample(source);
  const isSample = (value: number) => Number.isInteger(value) && value >= 0 && value <= largest;
  if (background?.length === source.channels && Array.from(background).every(isSample))
    return [...background];
  return refuse("background", background, `"edge" or ${source.channels} whole numbers from 0 to ${largest}`);
}

function checkGain(gain: number | readonly number[], source: Raster): number[] {
  const colours = colourChannels(source);
  const factors: number[] = typeof gain === "number" ? new Array(colours).fill(gain) : Array.from(gain);
  const isFactor = (value: number) => typeof value === "number" && value >= 0 && value <= MAX_GAIN;
  if (factors.length === colours && factors.every(isFactor)) return factors;
  return refuse("gain", gain, `a factor from 0 to ${MAX_GAIN}, or a list of ${colours}`);
}

function checkTone(tone: NonNullable<ResampleOptions["tone"]>, source: Raster): Uint16Array[] {
  const colours = colourChannels(source);
  const largest = largestSample(source);
  const tables = (
    typeof tone?.[0] === "object" ? tone : new Array(colours).fill(tone)
  ) as ArrayLike<number>[];
  if (tables.length !== colours || !tables.every((table) => table?.length === largest + 1)) {
    refuse("tone", tone, `a table of ${largest + 1} values, or a list of ${colours} such tables`);
  }
  return tables.map((table) =>
    new Uint16Array(largest + 1).map((_, sample) => {
      const value = Math.round(table[sample]!);
      return value >= 0 && value <= largest
        ? value
        : refuse(`The tone of ${sample}`, table[sample], `from 0 to ${largest}`);
    }),
  );
}
