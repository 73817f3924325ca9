import { CENTRE, FOCAL, type FreeCamera, RADIAL, TANGENTIAL } from "../camera.js";
import { FULL_REACH, reachOf, reachWarnings } from "../reach.js";
import type { Sightings } from "../sightings.js";
import { adjust, assess, type Fit, reduce } from "./adjust.js";
import { findFirstScene } from "./first-scene.js";
import type { Scene } from "./scene.js";
import { findInliers } from "./weights.js";

export interface LensFit {
  fit: Fit<FreeCamera>;
  /** The camera parameters that were solved. */
  free: number[];
  /** How far towards the corners the still points go, from 0 to 1. */
  reach: number;
  warnings: string[];
}

type Trial = Pick<LensFit, "fit" | "free">;

/** A further term must lower the cost by this many typical squared misses, and by this share of it. */
const MIN_GAIN = { misses: 15, share: 0.005 };

/**
 * Fits two radial terms, then adds those that the points call for and drops those they cannot support. The
 * result may still fold the corners over.
 */
export function fitLens(start: Scene<FreeCamera>, sightings: Sightings, solvesFocal: boolean): LensFit {
  const { model, size } = start.camera;
  const radial = RADIAL[model];
  const fitFrom = (scene: Scene<FreeCamera>, free: number[]) => ({
    fit: adjust(assess(scene, sightings), sightings, free),
    free,
  });
  const twoTerms = fitFrom(start, [...(solvesFocal ? [FOCAL] : []), ...radial.slice(0, 2)]);
  const asymmetries = [CENTRE, ...(model === "brown" ? [TANGENTIAL] : [])];
  const higherTerms = radial.slice(2).map((place) => [place]);

  // Too few terms make the outer points look as if they moved, so higher terms get a trial wherever points lie.
  const mayReachCorners = reachOf(sightings.pixels, size) >= FULL_REACH;
  let best = addTerms(twoTerms, sightings, [...asymmetries, ...(mayReachCorners ? higherTerms : [])]);
  const hasHigherTerms = higherTerms.some(([place]) => best.free.includes(place!));
  if (hasHigherTerms && stillReach(best, sightings) < FULL_REACH)
    best = addTerms(twoTerms, sightings, asymmetries);
  const reach = stillReach(best, sightings);
  const warnings = reachWarnings(reach);

  if (folds(best) || reach < FULL_REACH) {
    const reason = folds(best) ? "more would fold the corners over" : "the points do not determine more";
    const dropped = radial.slice(1);
    const fewer = fitFrom(
      findFirstScene(best.fit.scene.camera.without(dropped), sightings),
      best.free.filter((place) => !dropped.includes(place)),
    );
    if (!folds(fewer) && (folds(best) || !mostWanted(fewer, sightings, [[radial[1]!]]))) {
      best = fewer;
      warnings.push(`The lens has one radial term, since ${reason}.`);
    }
  }
  return { ...best, reach, warnings };
}

export function folds({ fit }: Trial): boolean {
  return fit.scene.camera.toLens().foldOver !== null;
}

function stillReach({ fit }: Trial, sightings: Sightings): number {
  const inliers = findInliers(sightings, fit.misses, fit.trust);
  return reachOf(sightings.pixels, fit.scene.camera.size, (at) => inliers[at] === 1);
}

/** Frees one group of parameters after another, for as long as the points call for one. */
function addTerms(start: Trial, sightings: Sightings, groups: number[][]): Trial {
  const wanted = mostWanted(start, sightings, groups);
  if (!wanted) return start;
  const free = [...start.free, ...wanted];
  const next = { fit: adjust(start.fit, sightings, free), free };
  return addTerms(
    folds(next) && !folds(start) ? start : next,
    sightings,
    groups.filter((group) => group !== wanted),
  );
}

/** The group of parameters whose release promises most, if that is more than noise would give. */
function mostWanted({ fit, free }: Trial, sightings: Sightings, groups: number[][]): number[] | undefined {
  if (groups.length === 0) return undefined;
  const all = [...free, ...groups.flat()];
  const { equations } = reduce(fit.scene, sightings, fit.trust.weights, all);
  const gainWith = (group: number[]) =>
    equations.select([...free, ...group].map((place) => all.indexOf(place))).gain();
  const gains = groups.map(gainWith);
  const most = Math.max(...gains);
  const needed = Math.max(MIN_GAIN.misses * fit.trust.scale, MIN_GAIN.share * equations.cost);
  return most - gainWith([]) > needed ? groups[gains.indexOf(most)] : undefined;
}
