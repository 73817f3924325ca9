import { checkOptions, oneOf, positive, refuse } from "../../checks.js";
import { LensError } from "../../error.js";
import { createLens, type Lens } from "../../model/lens.js";
import { requireFocalLength } from "../../model/optics.js";
import type { LensProfile, OpenCvModel } from "../../model/profile.js";
import { type ImageSize, toSize } from "../../model/size.js";
import { FixedCamera, FreeCamera } from "../camera.js";
import { multiply, transpose } from "../matrix3.js";
import { type Calibration, refuseCalibration } from "../result.js";
import { collectSightings, type PointTrack, type Sightings } from "../sightings.js";
import { adjust, assess, type Fit, settlePose } from "./adjust.js";
import { findFirstScene } from "./first-scene.js";
import { squaredMisses } from "./scene.js";
import { type Solution, solveLens } from "./solve-lens.js";
import { findInliers, MIN_FRAME_POINTS, rms } from "./weights.js";

/** What is known before a calibration from rotation. */
export interface RotationCalibrationOptions {
  /** Size of the frames in pixels. Needed unless `lens` is given. */
  width?: number;
  height?: number;
  /** A known lens. Only the rotations are solved then, and a camera that stands still is no obstacle. */
  lens?: LensProfile;
  /** A known focal length in pixels, which is kept. */
  focalLength?: number;
  /** By default `brown`, or `fisheye` where the points call for it. */
  model?: OpenCvModel;
  /** The frame whose rotation is the identity. Defaults to the first that can be solved. */
  referenceFrame?: number;
  /** Called after each step. Steps differ in length. */
  onProgress?: (progress: { done: number; total: number }) => void;
}

export interface RotationCalibration extends Calibration {
  /** For each frame, the `rotation` that `distort` takes; null if the frame could not be solved. */
  rotations: (number[] | null)[];
  /** The frame whose rotation is the identity. */
  referenceFrame: number;
  /** For each track, whether its point stands still. */
  inliers: boolean[];
  /** For each frame, how many sightings agree with the solution, and their error in pixels (NaN if none). */
  frames: { points: number; rms: number }[];
}

/** A first guess, the fit, and the error that would remain without distortion terms. */
const STEPS = 3;

/**
 * Finds focal length, distortion and each frame's rotation from still, distant points seen by a camera that
 * turns. Throws `calibration-refused` if the points cannot determine them.
 */
export function calibrateFromRotation(
  tracks: readonly PointTrack[],
  options: RotationCalibrationOptions,
): RotationCalibration {
  checkOptions(options, ["width", "height", "lens", "focalLength", "model", "referenceFrame", "onProgress"]);
  const known = options.lens && createLens(options.lens);
  const size = toSize({ width: options.width ?? known?.width, height: options.height ?? known?.height }, 2);
  const sightings = collectSightings(tracks);
  checkValues(options, size, sightings.frameCount);
  if (sightings.count === 0)
    refuseCalibration("No point is seen in two frames.", "Track points through several frames.");
  let done = 0;
  const stepDone = () => options.onProgress?.({ done: ++done, total: STEPS });
  const { fit, lens, uncertainty, warnings } = known
    ? solveRotations(known, sightings, stepDone)
    : solveLens(sightings, size, options, stepDone);
  stepDone();

  const inliers = findInliers(sightings, fit.misses, fit.trust);
  const frames = describeFrames(sightings, fit.misses, inliers);
  const solved = frames.map(({ points }) => points > 0);
  const unsolved = solved.filter((isSolved) => !isSolved).length;
  if (solved.length - unsolved < 2)
    refuseCalibration(`No two frames share ${MIN_FRAME_POINTS} points that agree on a rotation.`);
  if (unsolved > 0)
    warnings.push(`${unsolved} of ${solved.length} frames have too few agreeing points and no rotation.`);
  const referenceFrame = options.referenceFrame ?? solved.indexOf(true);
  if (!solved[referenceFrame])
    refuseCalibration(`Reference frame ${referenceFrame} has too few agreeing points.`, "Choose another.");
  const fromReference = transpose(fit.scene.rotations[referenceFrame]!);
  const rmsBefore = rms(missesWithoutDistortion(fit, lens, sightings), inliers);
  stepDone();
  return {
    lens,
    rmsBefore,
    rmsAfter: rms(fit.misses, inliers),
    uncertainty,
    warnings,
    rotations: fit.scene.rotations.map((rotation, frame) =>
      solved[frame] ? [...multiply(rotation!, fromReference)] : null,
    ),
    referenceFrame,
    inliers: Array.from(fit.trust.still, Boolean),
    frames,
  };
}

function checkValues(
  { lens, model = "brown", focalLength, referenceFrame, onProgress }: RotationCalibrationOptions,
  size: ImageSize,
  frameCount: number,
): void {
  oneOf("model", model, ["brown", "fisheye"]);
  if (focalLength !== undefined) positive("focalLength", focalLength);
  if (onProgress !== undefined && typeof onProgress !== "function")
    refuse("onProgress", onProgress, "a function");
  if (lens && (lens.width !== size.width || lens.height !== size.height)) {
    throw new LensError(
      "size-mismatch",
      `The frames are ${size.width}x${size.height}, but the lens describes ${lens.width}x${lens.height}. Use resizeLens.`,
    );
  }
  if (
    referenceFrame !== undefined &&
    !(Number.isInteger(referenceFrame) && referenceFrame >= 0 && referenceFrame < frameCount)
  ) {
    throw new LensError(
      "invalid-argument",
      `referenceFrame is ${referenceFrame}, but the tracks span ${frameCount} frames, counted from 0.`,
    );
  }
}

function solveRotations(lens: Lens, sightings: Sightings, onFirstGuess: () => void): Solution {
  requireFocalLength(lens, "Solving rotations");
  const start = findFirstScene(new FixedCamera(lens), sightings);
  onFirstGuess();
  const fit = adjust(assess(start, sightings), sightings, []);
  const coefficients = lens.coefficients.map(() => 0);
  return {
    fit,
    lens,
    uncertainty: { focalLength: 0, center: [0, 0], coefficients, position: 0 },
    warnings: [],
  };
}

function describeFrames({ inFrame }: Sightings, misses: Float64Array, inliers: Uint8Array) {
  return inFrame.map((seen) => {
    const agreeing = seen.filter((at) => inliers[at]);
    return {
      points: agreeing.length,
      rms: Math.sqrt(agreeing.reduce((sum, at) => sum + misses[at]!, 0) / agreeing.length),
    };
  });
}

function missesWithoutDistortion({ scene, trust }: Fit, lens: Lens, sightings: Sightings): Float64Array {
  const camera = FreeCamera.centred("brown", lens, lens.fx!);
  const seenAt = lens.raysToPixels(scene.directions);
  const directions = camera.toLens().pixelsToRays(seenAt);
  // A track that the anchor frame cannot see keeps its direction as the start.
  for (let at = 0; at < directions.length; at++) {
    const [x, y] = seenAt.subarray(2 * Math.floor(at / 3));
    if (!(x! >= 0 && x! < lens.width && y! >= 0 && y! < lens.height)) directions[at] = scene.directions[at]!;
  }
  let plain = { ...scene, camera, directions };
  for (let round = 0; round < 2; round++) plain = settlePose(plain, sightings, trust.weights);
  return squaredMisses(plain, sightings);
}
