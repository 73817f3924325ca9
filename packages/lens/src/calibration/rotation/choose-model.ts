import type { FreeCamera } from "../camera.js";
import { refuseCalibration } from "../result.js";
import type { Sightings } from "../sightings.js";
import { fitLens, folds, type LensFit } from "./choose-terms.js";
import { findFirstLens } from "./first-lens.js";
import { findFirstScene } from "./first-scene.js";
import type { Scene } from "./scene.js";

/** A `brown` lens that pulls its corners in by less than this share of their radius is no fisheye. */
const MILD_BARREL = 0.12;
/** In typical squared misses: the most that one sighting costs, and what one parameter does. */
const MAX_MISS = 16;
const PARAMETER_COST = 10;

/**
 * Fits the model that the search began with. Between a strong barrel and a fisheye the search cannot tell, and
 * the wrong one misses the corners, so there the other model is fitted too.
 */
export function fitBestModel(
  start: Scene<FreeCamera>,
  sightings: Sightings,
  options: { solvesFocal: boolean; mayChangeModel: boolean },
): LensFit {
  const first = fitLens(start, sightings, options.solvesFocal);
  const fits = [first];
  const { model, size, focalLength } = first.fit.scene.camera;
  if (options.mayChangeModel && !isMild(first)) {
    const rival = findFirstLens(sightings, size, {
      model: model === "brown" ? "fisheye" : "brown",
      focalLength,
    });
    fits.push(fitLens(findFirstScene(rival, sightings), sightings, options.solvesFocal));
  }
  const scale = Math.min(...fits.map(({ fit }) => fit.trust.scale));
  const cost = ({ fit, free }: LensFit) =>
    fit.misses.reduce((sum, miss) => sum + Math.min(miss / scale, MAX_MISS), PARAMETER_COST * free.length);
  const [best] = fits.filter((fit) => !folds(fit)).sort((one, other) => cost(one) - cost(other));
  return (
    best ??
    refuseCalibration(
      "Every lens that fits these points folds the corners over.",
      "Track points nearer the corners.",
    )
  );
}

function isMild({ fit }: LensFit): boolean {
  const lens = fit.scene.camera.toLens();
  if (lens.model !== "brown" || lens.foldOver) return false;
  const [x, y] = lens.undistort([0, 0]);
  return Math.hypot(lens.cx, lens.cy) > (1 - MILD_BARREL) * Math.hypot(x - lens.cx, y - lens.cy);
}
