import { createLens, type Lens } from "@ediza/lens";
import { type Footage, pointAt } from "../footage.js";
import { LeastSquares } from "../math/linear.js";
import { RotationFit, rotate } from "../math/rotation.js";
import { clamp, evenSample, median } from "../math/statistics.js";

/** The same points in a middle frame and in one or two others, as `[x, y, ...]`. */
interface Sample {
  middle: number[];
  others: number[][];
  weights: Float64Array;
}

/** The logarithm of the focal length in pixels, then the r³ and r⁵ terms that straighten the photo. */
type Guess = readonly number[];

const SAMPLES = 10;
const POINTS_PER_SAMPLE = 140;
const ROUNDS = 7;
const NUDGE = 1e-4;

/**
 * A lens good enough to tell still things from moving ones, found before it is known which are which.
 *
 * Whatever drifts at a steady pace lies, in the middle one of three frames, halfway between its places in the other
 * two. So clouds and foreground tell as much about the lens as rock does. Pairs of frames help out where the
 * camera's own motion is too steady for that.
 */
export function roughLens(footage: Footage, focalLength: number | undefined): Lens {
  return fitLens(footage, focalLength, 1);
}

/** The focal length that holds the tracks best if no distortion is corrected. Without sway, it stays at the guess. */
export function straightFocalLength(footage: Footage, focalLength: number | undefined): number {
  return fitLens(footage, focalLength, 1e-4).fx!;
}

function fitLens(footage: Footage, focalLength: number | undefined, freedomToBend: number): Lens {
  const { width, height, pixelSize } = footage;
  const prior = [Math.log(focalLength ?? 0.85 * Math.max(width, height)), 0, 0];
  const priorSpread = [focalLength ? 0.05 : 0.6, 0.15 * freedomToBend, 0.04 * freedomToBend];
  const lensOf = ([logFocal, cubic, quintic]: Guess) =>
    createLens({
      model: "polynomial",
      direction: "undistort",
      radius: "half-diagonal",
      width,
      height,
      fx: Math.exp(logFocal!),
      coefficients: [1, 0, cubic!, 0, quintic!],
    });
  const samples = chooseSamples(footage);
  let guess: Guess = prior;
  for (let round = 0; round < ROUNDS && samples.length > 0; round++) {
    const lens = lensOf(guess);
    const nudged = guess.map((_, i) => lensOf(guess.map((value, j) => value + (i === j ? NUDGE : 0))));
    const fit = new LeastSquares(3);
    for (const sample of samples) {
      for (let pass = round === 0 ? 3 : 1; pass > 0; pass--) reweigh(sample, misses(sample, lens), pixelSize);
      const here = misses(sample, lens);
      const there = nudged.map((other) => misses(sample, other));
      here.forEach((miss, i) => {
        const slopes = there.map((other) => (other[i]! - miss) / NUDGE);
        if (Number.isFinite(slopes[0]! + slopes[1]! + slopes[2]!))
          fit.add(slopes, -miss, sample.weights[i >> 1]!);
      });
    }
    // Errors are far from independent, so the priors count for more than their spread alone would give.
    for (const [i, value] of guess.entries()) fit.addPrior(i, prior[i]! - value, 10 / priorSpread[i]! ** 2);
    const step = fit.solve() ?? [0, 0, 0];
    guess = [
      clamp(guess[0]! + clamp(step[0]!, -0.35, 0.35), prior[0]! - 1.5, prior[0]! + 2.5),
      clamp(guess[1]! + step[1]!, -0.15, 1),
      clamp(guess[2]! + step[2]!, -0.08, 0.6),
    ];
    if (step.every((change) => Math.abs(change) < 4e-3)) break;
  }
  return lensOf(guess);
}

function chooseSamples({ tracks, light }: Footage): Sample[] {
  const sampleOf = (middle: number, others: number[]): Sample => {
    const seen = tracks.filter(
      (track) => pointAt(track, middle) && others.every((frame) => pointAt(track, frame)),
    );
    const chosen = evenSample(seen, POINTS_PER_SAMPLE);
    const pointsIn = (frame: number) => chosen.flatMap((track) => pointAt(track, frame)!);
    return {
      middle: pointsIn(middle),
      others: others.map(pointsIn),
      weights: new Float64Array(chosen.length).fill(1),
    };
  };
  const samples = evenSample([...light.keys()].slice(1), SAMPLES).flatMap((frame, i) => {
    const stride = Math.max(1, Math.min(2 ** (i % 4), frame, light.length - 1 - frame));
    const triple = sampleOf(frame, [frame - stride, frame + stride]);
    return i % 2 === 0 ? [triple, sampleOf(frame, [frame - stride])] : [triple];
  });
  return samples.filter((sample) => sample.weights.length >= 12);
}

/** For each point, in pixels, how far the middle frame is from the mean of the others turned onto it. */
function misses({ middle, others, weights }: Sample, lens: Lens): Float64Array {
  const target = lens.pixelsToRays(middle);
  const sum = new Float64Array(target.length);
  for (const points of others) {
    const rays = turnOnto(lens.pixelsToRays(points), target, weights);
    for (let i = 0; i < sum.length; i++) sum[i]! += rays[i]! / others.length;
  }
  return lens.raysToPixels(turnOnto(sum, target, weights)).map((value, i) => value - middle[i]!);
}

function turnOnto(rays: Float64Array, target: Float64Array, weights: Float64Array): Float64Array {
  const fit = new RotationFit();
  for (let i = 0; i < rays.length; i += 3) {
    if (!Number.isNaN(rays[i]! + target[i]!)) fit.add(rays, i, target, i, weights[i / 3]!);
  }
  const rotation = fit.solve();
  for (let i = 0; i < rays.length; i += 3) rotate(rotation, rays, i, rays, i);
  return rays;
}

/** Cauchy weights on the sample's own scale, so that a sample full of moving things counts for little. */
function reweigh({ weights }: Sample, missed: Float64Array, pixelSize: number): void {
  const squares = weights.map((_, i) => missed[2 * i]! ** 2 + missed[2 * i + 1]! ** 2);
  const scale = Math.max(median(squares), (0.03 * pixelSize) ** 2);
  squares.forEach((square, i) => {
    weights[i] = 1 / (scale + square / 2) || 0;
  });
}
