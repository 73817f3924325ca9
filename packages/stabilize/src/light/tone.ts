import { clamp } from "../math/statistics.js";
import { fromLinear, toLinear } from "./srgb.js";

/** How a frame's light is changed. */
export interface FrameTone {
  /** Factors for red, green and blue, in linear light. */
  gain: [red: number, green: number, blue: number];
  /**
   * What is then added to samples that were shot at 0, 4, 12, 25, 42, 60, 76, 90 and 100% of full scale, as a share of
   * full scale. It makes up for the camera's tone curve and for clipping.
   */
  curve: number[];
}

/** Sample values from 0 to 1. Saved solutions depend on them. */
export const CURVE_LEVELS = [0, 0.04, 0.12, 0.25, 0.42, 0.6, 0.76, 0.9, 1];
/** How many there are. */
export const KNOTS = 9;

export function neutralTone(): FrameTone {
  return { gain: [1, 1, 1], curve: CURVE_LEVELS.map(() => 0) };
}

/** A sample's index among the curve's levels, with a fraction. */
export function placeOnCurve(sample: number): number {
  let knot = 0;
  while (knot < KNOTS - 2 && sample > CURVE_LEVELS[knot + 1]!) knot++;
  return knot + (sample - CURVE_LEVELS[knot]!) / (CURVE_LEVELS[knot + 1]! - CURVE_LEVELS[knot]!);
}

/** What becomes of each of the curve's levels, in red, green and blue. */
export function tonedLevels({ gain, curve }: FrameTone): number[][] {
  return gain.map((factor) => CURVE_LEVELS.map((level) => toned(level, factor, curve)));
}

function toned(sample: number, gain: number, curve: readonly number[]): number {
  const place = placeOnCurve(sample);
  const knot = Math.min(KNOTS - 2, Math.floor(place));
  const lift = curve[knot]! + (place - knot) * (curve[knot + 1]! - curve[knot]!);
  return clamp(Math.min(1, fromLinear(toLinear(sample) * gain)) + lift, 0, 1);
}

/** The new value of each sample from 0 to `largest`. It never falls, so tones keep their order. */
export function toneTable(gain: number, curve: readonly number[], largest: number): Uint16Array {
  const table = new Uint16Array(largest + 1);
  // Plain rounding would swallow a change of 2% in the shadows, so each error is carried to the next level.
  for (let sample = 0, value = 0, carried = 0; sample <= largest; sample++) {
    const exact = largest * toned(sample / largest, gain, curve);
    value = exact === largest ? largest : clamp(Math.round(exact + carried), value, largest);
    carried = clamp(exact + carried - value, -0.49, 0.49);
    table[sample] = value;
  }
  return table;
}
