import type { LensProfile } from "./profile.js";
import { createRadialCurve, evenTerms, polynomial, type RadialCurve } from "./radial-curve.js";

/** A point that the steps of a mapping change in place, so that no step allocates. */
export interface Cursor {
  x: number;
  y: number;
  z: number;
}

/** The lens's flaw alone, without its projection. Coordinates start at the centre, in the model's unit. */
export interface Warp {
  forward(point: Cursor): void;
  /** Gives NaN where no point before the fold maps to this one. */
  inverse(point: Cursor): void;
  /** Radius of the fold before and after the warp, or Infinity. */
  readonly foldBefore: number;
  readonly foldAfter: number;
}

/** Terms in r of the gain g(r), leaving out the tangential part and the denominator of `brown`. */
export function gainTerms({
  model,
  coefficients,
}: Pick<LensProfile, "model" | "coefficients">): readonly number[] {
  const [first = 0, second = 0, third = 0] = coefficients;
  switch (model) {
    case "brown":
      return evenTerms([first, second, coefficients[4] ?? 0]);
    case "fisheye":
    case "poly5":
      return evenTerms(coefficients);
    case "poly3":
      return [1 - first, 0, first];
    case "ptlens":
      return [1 - first - second - third, third, second, first];
    case "polynomial":
      return coefficients;
  }
}

export function createWarp(profile: LensProfile): Warp {
  if (profile.model === "brown") return brownWarp(profile);
  const curve = createRadialCurve(gainTerms(profile));
  const forward = (point: Cursor) => scale(point, curve.gain(radiusOf(point)));
  const inverse = (point: Cursor) => invertRadius(curve, point);
  return profile.direction === "undistort"
    ? { forward: inverse, inverse: forward, foldBefore: curve.foldValue, foldAfter: curve.foldRadius }
    : { forward, inverse, foldBefore: curve.foldRadius, foldAfter: curve.foldValue };
}

export function radiusOf({ x, y }: Cursor): number {
  return Math.sqrt(x * x + y * y);
}

export function scale(point: Cursor, factor: number): void {
  point.x *= factor;
  point.y *= factor;
}

function invertRadius(curve: RadialCurve, point: Cursor): void {
  const radius = radiusOf(point);
  if (radius !== 0) scale(point, curve.invert(radius) / radius);
}

function brownWarp(profile: LensProfile): Warp {
  const [k1 = 0, k2 = 0, p1 = 0, p2 = 0, k3 = 0, k4 = 0, k5 = 0, k6 = 0] = profile.coefficients;
  const curve = createRadialCurve(gainTerms(profile), evenTerms([k4, k5, k6]));
  const { foldRadius, foldValue } = curve;
  const aboveSlope = Float64Array.of(k1, 2 * k2, 3 * k3);
  const belowSlope = Float64Array.of(k4, 2 * k5, 3 * k6);
  const below = (r2: number) => 1 + r2 * (k4 + r2 * (k5 + r2 * k6));
  const gain = (r2: number) => (1 + r2 * (k1 + r2 * (k2 + r2 * k3))) / below(r2);

  function forward(point: Cursor): void {
    const { x, y } = point;
    const r2 = x * x + y * y;
    const g = gain(r2);
    point.x = x * g + 2 * p1 * x * y + p2 * (r2 + 2 * x * x);
    point.y = y * g + p1 * (r2 + 2 * y * y) + 2 * p2 * x * y;
  }

  // The radial inverse starts Newton's method in the plane, which then removes the tangential part.
  function inverse(point: Cursor): void {
    const { x: targetX, y: targetY } = point;
    const radius = radiusOf(point);
    if (p1 === 0 && p2 === 0) {
      invertRadius(curve, point);
      return;
    }
    if (radius > 0) scale(point, curve.invert(Math.min(radius, 0.99 * foldValue)) / radius);
    let { x, y } = point;
    for (let iteration = 0; iteration < 50; iteration++) {
      point.x = x;
      point.y = y;
      forward(point);
      const missX = point.x - targetX;
      const missY = point.y - targetY;
      const r2 = x * x + y * y;
      if (Math.abs(missX) + Math.abs(missY) <= 1e-13 * (1 + radius)) {
        if (r2 > foldRadius * foldRadius) break;
        point.x = x;
        point.y = y;
        return;
      }
      const g = gain(r2);
      const slope = (2 * (polynomial(aboveSlope, r2) - g * polynomial(belowSlope, r2))) / below(r2);
      const xx = g + slope * x * x + 2 * p1 * y + 6 * p2 * x;
      const xy = slope * x * y + 2 * p1 * x + 2 * p2 * y;
      const yy = g + slope * y * y + 6 * p1 * y + 2 * p2 * x;
      const determinant = xx * yy - xy * xy;
      x -= (yy * missX - xy * missY) / determinant;
      y -= (xx * missY - xy * missX) / determinant;
    }
    scale(point, Number.NaN);
  }

  return { forward, inverse, foldBefore: foldRadius, foldAfter: foldValue };
}
