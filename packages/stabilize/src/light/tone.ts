import { fromLinear, toLinear } from "./srgb.js";

/** How a frame's light is changed. */
export interface Tone {
  /** Factors for red, green and blue, in linear light. */
  gain: [red: number, green: number, blue: number];
  /** A further factor for each of `CURVE_LEVELS`, which makes up for the camera's tone curve and for clipping. */
  curve: number[];
}

/** Sample values from 0 to 1. Saved solutions depend on them. */
export const CURVE_LEVELS = [0.08, 0.2, 0.35, 0.5, 0.65, 0.8, 0.92, 1];

export function neutralTone(): Tone {
  return { gain: [1, 1, 1], curve: CURVE_LEVELS.map(() => 1) };
}

export function curveAt(curve: readonly number[], level: number): number {
  const above = CURVE_LEVELS.findIndex((knot) => knot >= level);
  if (above <= 0) return curve.at(above)!;
  const share = (level - CURVE_LEVELS[above - 1]!) / (CURVE_LEVELS[above]! - CURVE_LEVELS[above - 1]!);
  return curve[above - 1]! + share * (curve[above]! - curve[above - 1]!);
}

/** The new value of each sample from 0 to `largest`. It never falls, so tones keep their order. */
export function toneTable(gain: number, curve: readonly number[], largest: number): Uint16Array {
  let highest = 0;
  return Uint16Array.from({ length: largest + 1 }, (_, sample) => {
    const level = sample / largest;
    highest = Math.max(highest, Math.min(1, toLinear(level) * gain * curveAt(curve, level)));
    return Math.round(largest * fromLinear(highest));
  });
}
