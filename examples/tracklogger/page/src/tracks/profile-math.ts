import type { ProfilePoint } from "../service/types.js";

/** The least of 1, 2 or 5 times a power of ten that divides `span` into at most `maxSteps`. */
export function roundStep(span: number, maxSteps: number): number {
  const least = span / Math.max(1, maxSteps);
  const power = 10 ** Math.floor(Math.log10(least));
  return [1, 2, 5].map((factor) => factor * power).find((step) => step >= least) ?? 10 * power;
}

/** The multiples of `step` from `from` to `to`. */
export function multiples(step: number, from: number, to: number): number[] {
  const first = Math.ceil(from / step - 1e-9);
  const length = Math.floor(to / step + 1e-9) - first + 1;
  return Array.from({ length }, (_, index) => Number(((first + index) * step).toPrecision(12)));
}

/** The index of the point that is closest to a distance along the track. */
export function indexAt(profile: ProfilePoint[], distance: number): number {
  const after = profile.findIndex((point) => point.distance >= distance);
  if (after <= 0) return after === 0 ? 0 : profile.length - 1;
  return distance - profile[after - 1]!.distance < profile[after]!.distance - distance ? after - 1 : after;
}

/** Rise over run around a point, across enough ground to drown a receiver's noise; undefined on a short track. */
export function gradientAt(profile: ProfilePoint[], index: number): number | undefined {
  const reach = 50;
  const { distance } = profile[index]!;
  const before = profile.findLast((point) => point.distance <= distance - reach) ?? profile[0]!;
  const after = profile.find((point) => point.distance >= distance + reach) ?? profile.at(-1)!;
  const run = after.distance - before.distance;
  return run < reach ? undefined : (after.altitude - before.altitude) / run;
}
