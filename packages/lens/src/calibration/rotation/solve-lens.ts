import type { OpenCvModel } from "../../model/profile.js";
import type { ImageSize } from "../../model/size.js";
import { type FreeCamera, RADIAL } from "../camera.js";
import { FULL_REACH } from "../reach.js";
import { type Calibration, refuseCalibration } from "../result.js";
import type { Sightings } from "../sightings.js";
import { describeUncertainty, requireKnownCorners, requireKnownFocalLength } from "../uncertainty.js";
import { type Fit, reduce } from "./adjust.js";
import { fitBestModel } from "./choose-model.js";
import { findFirstLens } from "./first-lens.js";
import { findFirstScene } from "./first-scene.js";
import type { Scene } from "./scene.js";
import { lensVariance } from "./variance.js";
import { findInliers, rms } from "./weights.js";

export type Solution = Pick<Calibration, "lens" | "uncertainty" | "warnings"> & { fit: Fit };

const MIN_STILL_TRACKS = 8;
const MAX_FOCAL_LENGTH_IN_DIAGONALS = 30;
const MIN_SWAY = { pixels: 1.5, typicalMisses: 5 };
const ADVICE = "Pan and tilt the camera further, and track still points all over the picture.";

/** Solves an unknown lens with the rotations, and refuses every result that the points do not bear out. */
export function solveLens(
  sightings: Sightings,
  size: ImageSize,
  options: { model?: OpenCvModel; focalLength?: number },
  onFirstGuess: () => void,
): Solution {
  const start = findFirstScene(findFirstLens(sightings, size, options), sightings);
  requireSway(start, MIN_SWAY.pixels, () => true);
  onFirstGuess();
  const solvesFocal = options.focalLength === undefined;
  const { fit, free, reach, warnings } = fitBestModel(start, sightings, {
    solvesFocal,
    mayChangeModel: options.model === undefined,
  });
  const { scene, trust, misses } = fit;
  const { camera } = scene;
  const inliers = findInliers(sightings, misses, trust);
  const stillTracks = trust.still.reduce((sum, still) => sum + still, 0);
  const typicalMiss = Math.sqrt(trust.scale);
  const diagonal = Math.hypot(size.width, size.height);
  if (stillTracks < MIN_STILL_TRACKS) {
    refuseCalibration(
      `Only ${stillTracks} points agree on a lens, and ${MIN_STILL_TRACKS} are needed.`,
      ADVICE,
    );
  }
  if (typicalMiss > Math.max(2, diagonal / 800)) {
    refuseCalibration(
      `The best lens still misses the points by ${typicalMiss.toFixed(1)} px, so they do not move as if the camera only turned.`,
      "Use still, distant points.",
    );
  }
  const isSolved = (frame: number) => sightings.inFrame[frame]!.some((at) => inliers[at]);
  requireSway(scene, Math.max(MIN_SWAY.pixels, MIN_SWAY.typicalMisses * typicalMiss), isSolved);
  if (solvesFocal && camera.focalLength > MAX_FOCAL_LENGTH_IN_DIAGONALS * diagonal) {
    refuseCalibration(
      "The picture shifts without any perspective, which leaves the focal length undetermined.",
      "Give focalLength, or use calibrateFromDistances.",
    );
  }

  const used = inliers.reduce((sum, inlier) => sum + inlier, 0);
  const redundancy =
    2 * (used - stillTracks) - 3 * (scene.rotations.filter(Boolean).length - 1) - free.length;
  // The floor keeps exact data from vouching for a parameter that it does not constrain.
  const noise = redundancy > 0 ? Math.max(1e-4, (rms(misses, inliers) ** 2 * used) / redundancy) : Infinity;
  const uncertaintyOf = (parameters: number[]) =>
    describeUncertainty(
      camera,
      parameters,
      lensVariance(reduce(scene, sightings, trust.weights, parameters), sightings, noise),
    );
  const uncertainty = uncertaintyOf(free);
  const lens = camera.toLens();
  requireKnownFocalLength(uncertainty, lens, ADVICE);
  requireKnownCorners(uncertainty.position, size, ADVICE);
  // Where no point went, the next term that was left out is the larger doubt.
  const omitted = RADIAL[camera.model].find((place) => !free.includes(place));
  if (reach < FULL_REACH && omitted) uncertainty.position = uncertaintyOf([...free, omitted]).position;
  return { fit, lens, uncertainty, warnings };
}

/** Without pan or tilt well above the noise, a solver would read a lens into that noise. */
function requireSway(
  { camera, rotations }: Scene<FreeCamera>,
  neededPixels: number,
  counts: (frame: number) => boolean,
): void {
  const sway = rotations.reduce(
    (most, m, frame) =>
      m && counts(frame) ? Math.max(most, camera.focalLength * Math.hypot(m[2]!, m[5]!)) : most,
    0,
  );
  if (sway >= neededPixels) return;
  refuseCalibration(
    `The camera pans and tilts by only ${sway.toFixed(1)} px, and one that stands still or only rolls shows nothing of its lens.`,
    ADVICE,
  );
}
