import { CENTRE, FOCAL, FreeCamera, RADIAL, TANGENTIAL, TERMS } from "../camera.js";
import { FULL_REACH, reachOf, reachWarnings } from "../reach.js";
import { refuse } from "../result.js";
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

/** A further term must lower the cost by this many typical squared misses, and by this share of it. */
const MIN_GAIN = { misses: 15, share: 0.005 };

/** Fits two radial terms, then adds those that the points call for and drops those they cannot support. */
export function fitLens(
  start: Scene<FreeCamera>,
  sightings: Sightings,
  options: { solvesFocal: boolean; mayChangeModel: boolean },
): LensFit {
  const first = start.camera;
  const radial = RADIAL[first.model];
  const fitFrom = (scene: Scene<FreeCamera>, free: number[]) => ({
    fit: adjust(assess(scene, sightings), sightings, free),
    free,
  });
  const oneTerm = [...(options.solvesFocal ? [FOCAL] : []), radial[0]!];
  let best = fitFrom(start, [...oneTerm, radial[1]!]);
  const inliers = findInliers(sightings, best.fit.misses, best.fit.trust);
  const reach = reachOf(sightings.pixels, first.size, (at) => inliers[at] === 1);
  const warnings = reachWarnings(reach);
  const folds = () => best.fit.scene.camera.toLens().foldOver !== null;

  let groups = [CENTRE, ...(first.model === "brown" ? [TANGENTIAL] : [])];
  if (reach >= FULL_REACH) groups.push(...radial.slice(2).map((place) => [place]));
  for (
    let wanted = mostWanted(best, sightings, groups);
    wanted;
    wanted = mostWanted(best, sightings, groups)
  ) {
    const free = [...best.free, ...wanted];
    const fit = adjust(best.fit, sightings, free);
    groups = groups.filter((group) => group !== wanted);
    if (folds() || !fit.scene.camera.toLens().foldOver) best = { fit, free };
  }

  if (folds() || reach < FULL_REACH) {
    const reason = folds() ? "more would fold the corners over" : "the points do not determine more";
    const dropped = radial.slice(1);
    const fewer = fitFrom(
      findFirstScene(best.fit.scene.camera.without(dropped), sightings),
      best.free.filter((place) => !dropped.includes(place)),
    );
    const willDo =
      !fewer.fit.scene.camera.toLens().foldOver && (folds() || !mostWanted(fewer, sightings, [[radial[1]!]]));
    if (willDo) {
      best = fewer;
      warnings.push(`The lens has one radial term, since ${reason}.`);
    }
  }
  if (folds() && options.mayChangeModel && first.model === "brown") {
    const { focalLength, parameters } = best.fit.scene.camera;
    // tan t = t + t³/3 + ..., so this fisheye bends like the brown lens near the centre.
    const fisheye = FreeCamera.centred("fisheye", first.size, focalLength, [parameters[TERMS]! + 1 / 3]);
    return fitLens(findFirstScene(fisheye, sightings), sightings, options);
  }
  if (folds())
    refuse("Every lens that fits these points folds the corners over. Track points nearer the corners.");
  return { ...best, reach, warnings };
}

/** The group of parameters whose release promises most, if that is more than noise would give. */
function mostWanted(
  { fit, free }: Pick<LensFit, "fit" | "free">,
  sightings: Sightings,
  groups: number[][],
): number[] | undefined {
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
