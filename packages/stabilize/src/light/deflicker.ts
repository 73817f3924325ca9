import type { Lens } from "@ediza/lens";
import type { LightMap } from "../footage.js";
import type { Run } from "../framing/views.js";
import { between, IDENTITY } from "../math/rotation.js";
import { clamp, median } from "../math/statistics.js";
import { type Compare, type Comparison, createComparer } from "./compare.js";
import { evenCurves } from "./curves.js";
import { meanOf } from "./light-map.js";
import { slowPart, trustIn } from "./slow-part.js";
import { toLinear } from "./srgb.js";
import { CURVE_LEVELS, type FrameTone, KNOTS, neutralTone } from "./tone.js";

/** Of full scale. Anything darker is lost in noise. */
const DARKEST = 0.02;
/** The share of a cell that may be burnt out. */
const MOST_CLIPPED = 0.1;
const FEWEST_CELLS = 10;
const MOST_GAIN = 16;

/**
 * Evens out the light from frame to frame, and keeps changes slower than about `radius` frames. Frames are compared
 * at the same places of the scene, so a swaying horizon or a passing cloud does not pass for a change of exposure.
 */
export function deflicker(
  light: readonly (LightMap | null)[],
  lens: Lens,
  solved: readonly Run[],
  radius: number,
): FrameTone[] {
  const tones = light.map(neutralTone);
  const lit = [...light.keys()].filter((frame) => light[frame]);
  if (lit.length === 0) return tones;
  const compare = createComparer(light, lens);
  const aligned = solved
    .map(({ frames, rotations }) => ({
      frames: frames.filter((frame) => light[frame]),
      rotations: rotations.filter((_, i) => light[frames[i]!]),
    }))
    .filter(({ frames }) => frames.length > 0);
  const runs = aligned.length > 0 ? aligned : [{ frames: lit, rotations: lit.map(() => IDENTITY) }];
  for (const run of runs) evenCurves(run, compare, evenExposure(run, compare, radius, tones), radius, tones);
  const known = runs.flatMap((run) => run.frames).sort((one, other) => one - other);
  let closest = 0;
  for (const frame of lit) {
    while (Math.abs(known[closest + 1]! - frame) < Math.abs(known[closest]! - frame)) closest++;
    const nearest = known[closest]!;
    if (nearest !== frame) matchUnsolved(tones[frame]!, tones[nearest]!, compare(frame, nearest, IDENTITY));
  }
  return tones;
}

/** The natural logarithm of own over other in linear light, for the cells of one channel that are well exposed. */
function logRatios({ own, other }: Comparison, channel: number): number[] {
  const ratios: number[] = [];
  for (let i = channel; i < own.length / KNOTS; i += 3) {
    const [mean, otherMean] = [meanOf(own, i, CURVE_LEVELS), meanOf(other, i, CURVE_LEVELS)];
    const top = (i + 1) * KNOTS - 1;
    if (Math.min(mean, otherMean) > DARKEST && Math.max(own[top]!, other[top]!) < MOST_CLIPPED) {
      ratios.push(Math.log(toLinear(mean) / toLinear(otherMean)));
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

/** Sets the gains. Returns, for each frame and channel, the factor by which it stays brighter than the one before. */
function evenExposure(
  { frames, rotations }: Run,
  compare: Compare,
  radius: number,
  tones: FrameTone[],
): number[][] {
  const exposures = [[0, 0, 0]];
  for (let i = 1; i < frames.length; i++) {
    const step = exposureStep(compare(frames[i]!, frames[i - 1]!, between(rotations[i]!, rotations[i - 1]!)));
    exposures.push(exposures[i - 1]!.map((exposure, channel) => exposure + step[channel]!));
  }
  const green = exposures.map((exposure) => exposure[1]!);
  const trust = trustIn(frames, green, radius);
  const brightness = slowPart(frames, green, trust, radius);
  // Colour flickers far less than brightness, so a slight change of it stands out when taken alone.
  const tints = [0, 1, 2].map((channel) =>
    slowPart(
      frames,
      exposures.map((exposure, i) => exposure[channel]! - green[i]!),
      trust,
      radius,
    ),
  );
  const wanted = brightness.map((level, i) => tints.map((tint) => level + tint[i]!));
  return wanted.map((levels, i) =>
    levels.map((level, channel) => {
      tones[frames[i]!]!.gain[channel] = limitGain(Math.exp(level - exposures[i]![channel]!));
      return Math.exp(level - (wanted[i - 1]?.[channel] ?? level));
    }),
  );
}

/** A frame that could not be aligned follows its neighbour, but only if it looks like it: black stays black. */
function matchUnsolved(tone: FrameTone, neighbour: FrameTone, comparison: Comparison): void {
  const ratios = logRatios(comparison, 1);
  const step = median(ratios);
  if (!(Math.abs(step) < 1.5 && median(ratios.map((ratio) => Math.abs(ratio - step))) < 0.2)) return;
  exposureStep(comparison).forEach((channelStep, channel) => {
    tone.gain[channel] = limitGain(neighbour.gain[channel]! / Math.exp(channelStep));
  });
}

function limitGain(gain: number): number {
  return clamp(gain, 1 / MOST_GAIN, MOST_GAIN);
}
