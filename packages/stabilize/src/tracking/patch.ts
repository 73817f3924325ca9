import { invertPositive } from "../math/linear.js";
import type { Plane } from "./plane.js";

/** Where a patch lies: its offset (u, v) appears at `(x + a u + b v, y + c u + d v)`. */
export interface Pose {
  x: number;
  y: number;
  a: number;
  b: number;
  c: number;
  d: number;
}

/** A square of a frame, prepared for inverse compositional Lucas-Kanade alignment. */
export interface Patch {
  radius: number;
  /** 2 to find a shift, 6 to find an affine pose. */
  unknowns: 2 | 6;
  /** For each pixel: its value, with mean 0 and norm 1 over the patch, then its slopes in x and y. */
  pixels: Float32Array;
  /** How much each unknown looks like a change of brightness, and like a change of contrast. */
  likeBrightness: Float64Array;
  likeContrast: Float64Array;
  inverseHessian: Float64Array;
}

/** Keeps the shape steady where the texture does not fix it. */
const SHAPE_DAMPING = 0.15;
const MOST_STEPS = 10;

/** Cuts a patch around the whole pixel (x, y). Undefined if it is flat. */
export function cutPatch(
  plane: Plane,
  x: number,
  y: number,
  radius: number,
  unknowns: 2 | 6,
): Patch | undefined {
  const { data, width, height } = plane;
  const count = (2 * radius + 1) ** 2;
  const pixels = new Float32Array(3 * count);
  let sum = 0;
  let squares = 0;
  for (let v = -radius, slot = 0; v <= radius; v++) {
    const row = Math.min(height - 2, Math.max(1, y + v)) * width;
    for (let u = -radius; u <= radius; u++, slot += 3) {
      const at = row + Math.min(width - 2, Math.max(1, x + u));
      const value = data[at]!;
      pixels[slot] = value;
      pixels[slot + 1] = (data[at + 1]! - data[at - 1]!) / 2;
      pixels[slot + 2] = (data[at + width]! - data[at - width]!) / 2;
      sum += value;
      squares += value * value;
    }
  }
  const norm = Math.sqrt(squares - (sum * sum) / count);
  if (!(norm > 0)) return undefined;

  const hessian = new Float64Array(unknowns * unknowns);
  const likeBrightness = new Float64Array(unknowns);
  const likeContrast = new Float64Array(unknowns);
  const effect = new Float64Array(6);
  for (let v = -radius, slot = 0; v <= radius; v++) {
    for (let u = -radius; u <= radius; u++, slot += 3) {
      pixels[slot] = (pixels[slot]! - sum / count) / norm;
      pixels[slot + 1]! /= norm;
      pixels[slot + 2]! /= norm;
      const value = pixels[slot]!;
      effect[0] = pixels[slot + 1]!;
      effect[1] = pixels[slot + 2]!;
      effect[2] = effect[0] * u;
      effect[3] = effect[0] * v;
      effect[4] = effect[1] * u;
      effect[5] = effect[1] * v;
      for (let i = 0; i < unknowns; i++) {
        const own = effect[i]!;
        likeBrightness[i]! += own / count;
        likeContrast[i]! += own * value;
        for (let j = 0; j <= i; j++) hessian[i * unknowns + j]! += own * effect[j]!;
      }
    }
  }
  for (let i = 0; i < unknowns; i++) {
    for (let j = 0; j <= i; j++) {
      const light = count * likeBrightness[i]! * likeBrightness[j]! + likeContrast[i]! * likeContrast[j]!;
      hessian[i * unknowns + j]! += (i === j && i > 1 ? SHAPE_DAMPING : 0) - light;
      hessian[j * unknowns + i] = hessian[i * unknowns + j]!;
    }
  }
  const inverseHessian = invertPositive(hessian, unknowns);
  return inverseHessian && { radius, unknowns, pixels, likeBrightness, likeContrast, inverseHessian };
}

/**
 * Moves `pose` onto the patch, whatever the brightness and contrast, until a step is below `precision` pixels.
 * Returns the correlation, up to 1; 0 if the patch left the plane or found no rest.
 */
export function alignPatch(patch: Patch, plane: Plane, pose: Pose, precision: number): number {
  const { radius, unknowns, likeBrightness, likeContrast, inverseHessian } = patch;
  const count = (2 * radius + 1) ** 2;
  const sums = [0.5, 0, 0, 0, 0, 0, 0, 0, 0];
  const step = [0.5, 0, 0, 0, 0, 0];
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    if (!fitsInside(pose, radius, plane)) return 0;
    compare(patch, plane, pose, sums);
    const total = sums[6]!;
    const contrast = sums[8]!;
    const norm = Math.sqrt(sums[7]! - (total * total) / count);
    const correlation = contrast / norm;
    if (!(correlation > (steps < 3 ? 0 : 0.45))) return 0;
    for (let i = 0; i < unknowns; i++) {
      sums[i] = (sums[i]! - likeBrightness[i]! * total - likeContrast[i]! * contrast) / norm;
    }
    for (let i = 0; i < unknowns; i++) {
      let change = 0;
      for (let j = 0; j < unknowns; j++) change += inverseHessian[i * unknowns + j]! * sums[j]!;
      step[i] = change;
    }
    undoStep(pose, step);
    const squaredStep = step[0]! ** 2 + step[1]! ** 2;
    if (squaredStep < (steps < MOST_STEPS - 1 ? 1 : 25) * precision ** 2) return correlation;
  }
  return 0;
}

export function fitsInside({ x, y, a, b, c, d }: Pose, radius: number, { width, height }: Plane): boolean {
  const reachX = radius * (Math.abs(a) + Math.abs(b)) + 1e-6;
  const reachY = radius * (Math.abs(c) + Math.abs(d)) + 1e-6;
  return x >= reachX && y >= reachY && x + reachX < width - 1 && y + reachY < height - 1;
}

/** Sums the plane's values under the patch: times the effect of each unknown, plain, squared, times the patch. */
function compare({ radius, pixels }: Patch, { data, width }: Plane, pose: Pose, sums: number[]): void {
  const { a, b, c, d } = pose;
  let total = 0;
  let squares = 0;
  let contrast = 0;
  let alongX = 0;
  let alongY = 0;
  let xByU = 0;
  let xByV = 0;
  let yByU = 0;
  let yByV = 0;
  for (let v = -radius, slot = 0; v <= radius; v++) {
    let x = pose.x - a * radius + b * v;
    let y = pose.y - c * radius + d * v;
    let rowX = 0;
    let rowY = 0;
    for (let u = -radius; u <= radius; u++, slot += 3, x += a, y += c) {
      const column = x | 0;
      const row = y | 0;
      const at = row * width + column;
      const across = x - column;
      const upper = data[at]! + across * (data[at + 1]! - data[at]!);
      const lower = data[at + width]! + across * (data[at + width + 1]! - data[at + width]!);
      const value = upper + (y - row) * (lower - upper);
      const slopeX = value * pixels[slot + 1]!;
      const slopeY = value * pixels[slot + 2]!;
      total += value;
      squares += value * value;
      contrast += value * pixels[slot]!;
      rowX += slopeX;
      rowY += slopeY;
      xByU += slopeX * u;
      yByU += slopeY * u;
    }
    alongX += rowX;
    alongY += rowY;
    xByV += rowX * v;
    yByV += rowY * v;
  }
  sums[0] = alongX;
  sums[1] = alongY;
  sums[2] = xByU;
  sums[3] = xByV;
  sums[4] = yByU;
  sums[5] = yByV;
  sums[6] = total;
  sums[7] = squares;
  sums[8] = contrast;
}

/** Composes the pose with the inverse of a small affine step, to first order. */
function undoStep(pose: Pose, step: number[]): void {
  const { a, b, c, d } = pose;
  pose.a -= a * step[2]! + b * step[4]!;
  pose.b -= a * step[3]! + b * step[5]!;
  pose.c -= c * step[2]! + d * step[4]!;
  pose.d -= c * step[3]! + d * step[5]!;
  pose.x -= pose.a * step[0]! + pose.b * step[1]!;
  pose.y -= pose.c * step[0]! + pose.d * step[1]!;
}
