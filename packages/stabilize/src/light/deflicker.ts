import type { Lens } from "@ediza/lens";
import type { LightMap } from "../footage.js";
import type { Run } from "../framing/views.js";
import { between, blend, IDENTITY, type Matrix, transpose } from "../math/rotation.js";
import { clamp, lineFitShares, median } from "../math/statistics.js";
import { sampleLight } from "./light-map.js";
import { luminance, toLinear } from "./srgb.js";
import { CURVE_LEVELS, neutralTone, type Tone } from "./tone.js";

/** Linear red, green and blue at the same places of the scene in two frames. */
interface Comparison {
  own: Float32Array;
  other: Float32Array;
}

type Compare = (frame: number, other: number, turn: Matrix) => Comparison;

/** Linear light outside this range is lost in noise, or partly clipped. */
const DARKEST = 0.0015;
const BRIGHTEST = 0.8;
const FEWEST_CELLS = 20;
const MOST_GAIN = 16;
const CURVE_NEIGHBOURS = 2;
/** As a natural logarithm. */
const MOST_CURVE = 0.4;

/**
 * Evens out the light from frame to frame, and keeps changes slower than about `radius` frames. Frames are compared
 * at the same places of the scene, so a swaying horizon or a passing cloud does not pass for a change of exposure.
 */
export function deflicker(
  light: readonly (LightMap | null)[],
  lens: Lens,
  solved: readonly Run[],
  radius: number,
): Tone[] {
  const tones = light.map(neutralTone);
  const lit = [...light.keys()].filter((frame) => light[frame]);
  if (lit.length === 0) return tones;
  const compare = createComparer(light, lens);
  const runs = solved.length > 0 ? solved : [{ frames: lit, rotations: lit.map(() => IDENTITY) }];
  for (const run of runs) {
    evenExposure(run, compare, radius, tones);
    evenCurves(run, compare, tones);
  }
  const known = runs.flatMap((run) => run.frames);
  const isKnown = new Set(known);
  for (const frame of lit.filter((other) => !isKnown.has(other))) {
    const nearest = known.reduce((one, other) =>
      Math.abs(other - frame) < Math.abs(one - frame) ? other : one,
    );
    matchUnsolved(tones[frame]!, tones[nearest]!, compare(frame, nearest, IDENTITY));
  }
  return tones;
}

function createComparer(light: readonly (LightMap | null)[], lens: Lens): Compare {
  const { width, height } = light.find(Boolean)!;
  const places = Array.from({ length: width * height }, (_, i) => [
    (((i % width) + 0.5) / width) * lens.width,
    ((Math.floor(i / width) + 0.5) / height) * lens.height,
  ]);
  const rays = lens.pixelsToRays(places.flat());
  const sample = (frame: number, rotation: Matrix) => {
    const pixels = lens.raysToPixels(rays, { rotation });
    const values = new Float32Array(rays.length);
    for (let i = 0; i < places.length; i++) {
      sampleLight(
        light[frame]!,
        pixels[2 * i]! / lens.width,
        pixels[2 * i + 1]! / lens.height,
        values,
        3 * i,
      );
    }
    return values;
  };
  // Meeting halfway blurs both frames alike.
  return (frame, other, turn) => {
    const half = blend(IDENTITY, [turn], [0.5]);
    return { own: sample(frame, transpose(half)), other: sample(other, half) };
  };
}

/** The natural logarithm of own over other, for the cells of one channel that are well exposed in both. */
function logRatios({ own, other }: Comparison, channel: number): number[] {
  const ratios: number[] = [];
  for (let i = channel; i < own.length; i += 3) {
    if (Math.min(own[i]!, other[i]!) > DARKEST && Math.max(own[i]!, other[i]!) < BRIGHTEST) {
      ratios.push(Math.log(own[i]! / other[i]!));
    }
  }
  return ratios;
}

/** For each channel. One with too few usable cells follows the best-measured one. */
function exposureStep(comparison: Comparison): number[] {
  const channels = [0, 1, 2].map((channel) => logRatios(comparison, channel));
  const fullest = channels.reduce((one, other) => (other.length > one.length ? other : one));
  if (fullest.length < FEWEST_CELLS) return [0, 0, 0];
  return channels.map((ratios) => median(ratios.length < 0.2 * fullest.length ? fullest : ratios));
}

function evenExposure({ frames, rotations }: Run, compare: Compare, radius: number, tones: Tone[]): void {
  const exposures = [[0, 0, 0]];
  for (let i = 1; i < frames.length; i++) {
    const step = exposureStep(compare(frames[i]!, frames[i - 1]!, between(rotations[i]!, rotations[i - 1]!)));
    exposures.push(exposures[i - 1]!.map((exposure, channel) => exposure + step[channel]!));
  }
  const green = exposures.map((exposure) => exposure[1]!);
  // A frame that is far off, such as one with a flash, must not pull its neighbours along.
  const misses = slowPart(
    frames,
    green,
    frames.map(() => 1),
    radius,
  ).map((slow, i) => Math.abs(green[i]! - slow));
  const scale = 6 * median(misses) + 0.02;
  const trust = misses.map((miss) => 1 / (1 + (miss / scale) ** 4));
  for (let channel = 0; channel < 3; channel++) {
    const series = exposures.map((exposure) => exposure[channel]!);
    slowPart(frames, series, trust, radius).forEach((slow, i) => {
      tones[frames[i]!]!.gain[channel] = clamp(Math.exp(slow - series[i]!), 1 / MOST_GAIN, MOST_GAIN);
    });
  }
}

function slowPart(frames: number[], values: number[], trust: number[], radius: number): number[] {
  // In a handful of frames a ramp cannot be told from flicker, and counts as flicker.
  const stiffness = frames.length < 10 ? 1e6 : 0.01;
  return frames.map((frame, i) => {
    const first = Math.max(0, i - Math.ceil(3 * radius));
    const offsets = frames.slice(first, i + Math.ceil(3 * radius) + 1).map((other) => other - frame);
    const weights = offsets.map((offset, j) => trust[first + j]! * Math.exp(-0.5 * (offset / radius) ** 2));
    return lineFitShares(offsets, weights, stiffness).reduce(
      (sum, share, j) => sum + share * values[first + j]!,
      0,
    );
  });
}

/** One gain is wrong for shadows and highlights. What it leaves at each level is averaged with the neighbours. */
function evenCurves({ frames, rotations }: Run, compare: Compare, tones: Tone[]): void {
  const sums = frames.map(() => CURVE_LEVELS.map(() => 0));
  const counts = frames.map(() => 1);
  frames.forEach((frame, i) => {
    for (let j = Math.max(0, i - CURVE_NEIGHBOURS); j < i; j++) {
      const comparison = compare(frame, frames[j]!, between(rotations[i]!, rotations[j]!));
      const excesses = excessByLevel(comparison, tones[frame]!.gain, tones[frames[j]!]!.gain);
      excesses.forEach(([ofOwn, ofOther], k) => {
        sums[i]![k]! -= ofOwn;
        sums[j]![k]! += ofOther;
      });
      counts[i]!++;
      counts[j]!++;
    }
  });
  frames.forEach((frame, i) => {
    tones[frame]!.curve = sums[i]!.map((sum) => Math.exp(clamp(sum / counts[i]!, -MOST_CURVE, MOST_CURVE)));
  });
}

/**
 * How much brighter the own frame is after both gains, as a natural logarithm, around each curve level of the own
 * frame and of the other. Cells are sorted by the mean of both, since sorting by either would favour it.
 */
function excessByLevel(
  { own, other }: Comparison,
  ownGain: Tone["gain"],
  otherGain: Tone["gain"],
): [number, number][] {
  const middles: number[] = [];
  const excesses: number[] = [];
  for (let at = 0; at < own.length; at++) {
    const a = own[at]! * ownGain[at % 3]!;
    const b = other[at]! * otherGain[at % 3]!;
    if (!(Math.min(a, b) > DARKEST)) continue;
    middles.push(Math.sqrt(a * b));
    excesses.push(Math.log(a / b));
  }
  const overall = median(excesses);
  const [ofOwn, ofOther] = [ownGain, otherGain].map((gain) => {
    const edges = CURVE_LEVELS.slice(1).map(
      (level, k) => luminance(...gain) * toLinear((level + CURVE_LEVELS[k]!) / 2),
    );
    const bins = CURVE_LEVELS.map((): number[] => []);
    for (let cell = 0; cell < middles.length; cell++) {
      let bin = 0;
      while (bin < edges.length && middles[cell]! > edges[bin]!) bin++;
      bins[bin]!.push(excesses[cell]! - overall);
    }
    return bins.map((bin) => ((median(bin) || 0) * bin.length) / (bin.length + FEWEST_CELLS));
  });
  return CURVE_LEVELS.map((_, k) => [ofOwn![k]!, ofOther![k]!]);
}

/** A frame that could not be aligned follows its neighbour, but only if it looks like it: black stays black. */
function matchUnsolved(tone: Tone, neighbour: Tone, comparison: Comparison): void {
  const ratios = logRatios(comparison, 1);
  const step = median(ratios);
  if (!(Math.abs(step) < 1.5 && median(ratios.map((ratio) => Math.abs(ratio - step))) < 0.2)) return;
  exposureStep(comparison).forEach((channelStep, channel) => {
    tone.gain[channel] = clamp(neighbour.gain[channel]! / Math.exp(channelStep), 1 / MOST_GAIN, MOST_GAIN);
  });
}
