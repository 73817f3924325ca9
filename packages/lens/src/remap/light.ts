import { GAIN_BITS } from "./format.js";
import { largestSample } from "./image.js";
import type { Job } from "./job.js";
import type { Transfer } from "./settings.js";

/**
 * Turns samples into the square root of their light and back. A gain is still a product there, and the root
 * spaces dark tones finely enough for a plain look-up.
 */
interface LightTables {
  /** For each sample, its place in `toSample`. */
  readonly toRoot: Float32Array;
  readonly toSample: Uint16Array;
}

export interface Shading extends LightTables {
  /** For each colour channel, what turns the plan's gain field into the root of the whole gain. */
  readonly roots: Float32Array;
}

/** What happens to colour samples after resampling: shading, which varies over the picture, then tone. */
export interface Light {
  readonly shading: Shading | undefined;
  readonly tone: readonly Uint16Array[] | undefined;
}

export function planLight({ source, warp, gain, tone, transfer }: Job): Light {
  if (!warp.gainAt && gain.every((factor) => factor === 1)) return { shading: undefined, tone };
  const largest = largestSample(source);
  const roots = Float32Array.from(gain, (factor) => Math.sqrt(factor) / (1 << GAIN_BITS));
  const shading = { ...lightTables(transfer, largest), roots };
  if (warp.gainAt) return { shading, tone };
  // An even gain is one more tone curve, which costs a single look-up.
  const curves = gain.map((_, channel) =>
    new Uint16Array(largest + 1).map((_, sample) => {
      const value = shade(shading, sample, channel, 1 << GAIN_BITS);
      return tone ? tone[channel]![value]! : value;
    }),
  );
  return { shading: undefined, tone: curves };
}

/** Rounds to 32-bit floats at the same steps as the kernel. */
export function shade(
  { toRoot, toSample, roots }: Shading,
  sample: number,
  channel: number,
  gainField: number,
) {
  const root = Math.fround(toRoot[sample]! * Math.fround(roots[channel]! * gainField));
  const rounder = 2 ** 23;
  return toSample[Math.min(Math.fround(root + rounder) - rounder, toSample.length - 1)]!;
}

const lightTableCache = new Map<string, LightTables>();

function lightTables(transfer: Transfer, largestSample: number): LightTables {
  const key = `${transfer} ${largestSample}`;
  const tables = lightTableCache.get(key) ?? createLightTables(transfer, largestSample);
  lightTableCache.set(key, tables);
  return tables;
}

function createLightTables(transfer: Transfer, largest: number): LightTables {
  const steps = largest * (largest === 255 ? 32 : 4);
  const [decode, encode] = transfer === "srgb" ? [decodeSrgb, encodeSrgb] : [Number, Number];
  return {
    toRoot: new Float32Array(largest + 1).map((_, sample) => Math.sqrt(decode(sample / largest)) * steps),
    toSample: new Uint16Array(steps + 1).map((_, step) => Math.round(encode((step / steps) ** 2) * largest)),
  };
}

function decodeSrgb(value: number): number {
  return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
}

function encodeSrgb(light: number): number {
  return light <= 0.0031308 ? light * 12.92 : 1.055 * light ** (1 / 2.4) - 0.055;
}
