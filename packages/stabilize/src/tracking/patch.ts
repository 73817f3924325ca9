import { invertPositive, zeros } from "../math/linear.js";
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
  /** For each pixel: its texture, which is its value less the patch's mean and ramp, at norm 1; then its two slopes. */
  pixels: Float32Array;
  /** For each unknown, how much it looks like each change of light: brightness, ramps along u and v, contrast. */
  likeLight: number[];
  inverseHessian: number[];
}

/** Keeps the shape steady where the texture does not fix it. */
const SHAPE_DAMPING = 0.15;
const MOST_STEPS = 8;
const LIGHTS = 4;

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
  const light = zeros(LIGHTS);
  let squares = 0;
  for (let v = -radius, slot = 0; v <= radius; v++) {
    const row = Math.min(height - 2, Math.max(1, y + v)) * width;
    for (let u = -radius; u <= radius; u++, slot += 3) {
      const at = row + Math.min(width - 2, Math.max(1, x + u));
      const value = data[at]!;
      pixels[slot] = value;
      pixels[slot + 1] = (data[at + 1]! - data[at - 1]!) / 2;
      pixels[slot + 2] = (data[at + width]! - data[at - width]!) / 2;
      light[0]! += value;
      light[1]! += value * u;
      light[2]! += value * v;
      squares += value * value;
    }
  }
  const norm = normOfTexture(radius, light, squares);
  if (!(norm > 0.5)) return undefined;

  const energies = lightEnergies(radius);
  const [mean, rampU, rampV] = light.map((sum, i) => sum / energies[i]!) as [number, number, number];
  const hessian = zeros(unknowns * unknowns);
  const likeLight = zeros(unknowns * LIGHTS);
  const effect = zeros(6);
  for (let v = -radius, slot = 0; v <= radius; v++) {
    for (let u = -radius; u <= radius; u++, slot += 3) {
      pixels[slot] = (pixels[slot]! - mean - rampU * u - rampV * v) / norm;
      pixels[slot + 1]! /= norm;
      pixels[slot + 2]! /= norm;
      const texture = pixels[slot]!;
      effect[0] = pixels[slot + 1]!;
      effect[1] = pixels[slot + 2]!;
      effect[2] = effect[0] * u;
      effect[3] = effect[0] * v;
      effect[4] = effect[1] * u;
      effect[5] = effect[1] * v;
      for (let i = 0; i < unknowns; i++) {
        const own = effect[i]!;
        likeLight[LIGHTS * i]! += own;
        likeLight[LIGHTS * i + 1]! += own * u;
        likeLight[LIGHTS * i + 2]! += own * v;
        likeLight[LIGHTS * i + 3]! += own * texture;
        for (let j = 0; j <= i; j++) hessian[i * unknowns + j]! += own * effect[j]!;
      }
    }
  }
  for (let i = 0; i < likeLight.length; i++) likeLight[i]! /= energies[i % LIGHTS]!;
  for (let i = 0; i < unknowns; i++) {
    for (let j = 0; j <= i; j++) {
      let entry = hessian[i * unknowns + j]! + (i === j && i > 1 ? SHAPE_DAMPING : 0);
      for (let k = 0; k < LIGHTS; k++)
        entry -= energies[k]! * likeLight[LIGHTS * i + k]! * likeLight[LIGHTS * j + k]!;
      hessian[i * unknowns + j] = entry;
      hessian[j * unknowns + i] = entry;
    }
  }
  const inverseHessian = invertPositive(hessian, unknowns);
  return inverseHessian && { radius, unknowns, pixels, likeLight, inverseHessian };
}

/**
 * Moves `pose` onto the patch, whatever the light, until a step is below `precision` pixels.
 * Returns the correlation, up to 1; 0 if the patch left the plane or found no rest.
 */
export function alignPatch(patch: Patch, plane: Plane, pose: Pose, precision: number): number {
  const { radius, unknowns, likeLight, inverseHessian } = patch;
  const sums = zeros(6);
  const light = zeros(LIGHTS);
  const step = zeros(6);
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    if (!fitsInside(pose, radius, plane)) return 0;
    const norm = compare(patch, plane, pose, sums, light);
    const correlation = light[3]! / norm;
    // A search that is not getting warmer is given up early.
    if (!(correlation > Math.min(0.6, 0.2 * steps - 0.2))) return 0;
    for (let i = 0; i < unknowns; i++) {
      for (let k = 0; k < LIGHTS; k++) sums[i]! -= likeLight[LIGHTS * i + k]! * light[k]!;
      sums[i]! /= norm;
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

/** The RMS error of a place found with this correlation, in pixels, if noise is all that lowered it. */
export function expectedError({ radius, unknowns, inverseHessian }: Patch, correlation: number): number {
  const variance = Math.max(0, 2 * (1 - correlation)) / (2 * radius + 1) ** 2;
  return Math.sqrt(variance * (inverseHessian[0]! + inverseHessian[unknowns + 1]!));
}

export function fitsInside({ x, y, a, b, c, d }: Pose, radius: number, { width, height }: Plane): boolean {
  const reachX = radius * (Math.abs(a) + Math.abs(b)) + 1e-6;
  const reachY = radius * (Math.abs(c) + Math.abs(d)) + 1e-6;
  return x >= reachX && y >= reachY && x + reachX < width - 1 && y + reachY < height - 1;
}

/** The sum of squares of each change of light. They are orthogonal to one another. */
function lightEnergies(radius: number): number[] {
  const count = (2 * radius + 1) ** 2;
  const ramp = (count * radius * (radius + 1)) / 3;
  return [count, ramp, ramp, 1];
}

/** What is left without mean and ramp. A clear sky is all ramp, and would otherwise correlate with any other. */
function normOfTexture(radius: number, light: number[], squares: number): number {
  const energies = lightEnergies(radius);
  return Math.sqrt(
    squares - light[0]! ** 2 / energies[0]! - (light[1]! ** 2 + light[2]! ** 2) / energies[1]!,
  );
}

/**
 * Sums the plane's values under the patch, times the effect of each unknown and times each change of light.
 * Returns the norm of their texture.
 */
function compare(
  { radius, pixels }: Patch,
  { data, width }: Plane,
  pose: Pose,
  sums: number[],
  light: number[],
): number {
  const { a, b, c, d } = pose;
  let total = 0;
  let totalByU = 0;
  let totalByV = 0;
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
    let rowTotal = 0;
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
      rowTotal += value;
      totalByU += value * u;
      squares += value * value;
      contrast += value * pixels[slot]!;
      rowX += slopeX;
      rowY += slopeY;
      xByU += slopeX * u;
      yByU += slopeY * u;
    }
    total += rowTotal;
    totalByV += rowTotal * v;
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
  light[0] = total;
  light[1] = totalByU;
  light[2] = totalByV;
  light[3] = contrast;
  return normOfTexture(radius, light, squares);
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
