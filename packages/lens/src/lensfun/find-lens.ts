import { LensError, type LensErrorCode } from "../error.js";
import type { Lens } from "../model/lens.js";
import { buildLens } from "./build-lens.js";
import { checkDatabase } from "./check-database.js";
import type { CameraEntry, LensDatabase, LensEntry } from "./database.js";
import { hasBuiltInLens, matchCamera, mountsFor } from "./match-camera.js";
import { matchName, type NameMatch } from "./match-name.js";
import { fullName, prefer } from "./names.js";
import { checkQuery, type LensQuery } from "./query.js";

/** A lens with sentences for the user on what limits it, or why there is none. */
export type LensMatch =
  | { lens: Lens; warnings: string[] }
  | {
      lens: null;
      code: Extract<LensErrorCode, "lens-not-found" | "lens-ambiguous">;
      /** A sentence for the user. */
      reason: string;
      /** The closest names, best first. Each works as `model`. */
      candidates: string[];
    };

/** A profile from a slightly smaller sensor still covers the corners: 1.613 serves 1.6, but not 1.0. */
const CROP_TOLERANCE = 0.96;
/** A 35 mm equivalent is rounded, so only a clear difference from the camera's crop factor means a crop mode. */
const CROP_MODE_RATIO = 1.15;
const ACCESSORY = /, (with|at|macro)\b| \+ /;

/** The database's lens for a photo. Throws `lens-not-found` or `lens-ambiguous`, with `candidates`. */
export function findLens(database: LensDatabase, query: LensQuery): Lens {
  const match = matchLens(database, query);
  if (match.lens) return match.lens;
  const { code, reason, candidates } = match;
  const closest = candidates.map((name) => `"${name}"`).join(", ");
  throw new LensError(code, reason, { candidates, advice: closest && `Closest: ${closest}.` });
}

/** As `findLens`, for callers to whom an unknown lens is no error. It does not guess. */
export function matchLens(database: LensDatabase, query: LensQuery): LensMatch {
  checkDatabase(database);
  checkQuery(query);
  const camera = matchCamera(database, query);
  const { entries, isAmbiguous, isApproximate, candidates } = identify(database, query, camera);
  const notFound = (reason: string): LensMatch => ({
    lens: null,
    code: "lens-not-found",
    reason,
    candidates,
  });
  const [first] = entries;
  if (isAmbiguous) {
    const reason = `Several lenses fit "${query.model ?? query.cameraModel}". Give one of their names as the model.`;
    return { lens: null, code: "lens-ambiguous", reason, candidates };
  }
  if (!first) {
    const wanted =
      camera && hasBuiltInLens(camera) ? `for the ${fullName(camera)}` : query.model && `"${query.model}"`;
    return notFound(
      `${wanted ? `The database has no lens ${wanted}` : "No lens is named"}. Give its model, or calibrate it.`,
    );
  }

  const name = fullName(first);
  const [min, max] = first.focalRange ?? [1, 1];
  const focal = query.focal ?? (min === max ? first.focalRange?.[0] : undefined);
  if (focal === undefined) return notFound(`${name} needs the focal length. Give focal, in millimetres.`);
  const cropFactor = query.cropFactor ?? cropFactorOf(camera, focal, query.focal35);
  if (cropFactor === undefined)
    return notFound(`${name} needs the sensor's size. Give cropFactor, or a camera that the database knows.`);
  const covering = entries.filter((entry) => cropFactor >= CROP_TOLERANCE * entry.cropFactor);
  if (covering.length === 0) {
    return notFound(
      `${name} was measured on a smaller sensor (crop factor ${first.cropFactor}) than this photo's (${Number(cropFactor.toFixed(3))}), so its corners are unknown. Calibrate the lens.`,
    );
  }
  const misfit = (entry: LensEntry) =>
    Math.abs(Math.log(entry.cropFactor / cropFactor)) +
    (camera && entry.mounts.includes(camera.mount) ? 0 : 1e-6);
  const isSpelledOut = (entry: LensEntry) => Number(entry.model === query.model);
  covering.sort((a, b) => isSpelledOut(b) - isSpelledOut(a) || misfit(a) - misfit(b));
  const match = buildLens(covering, { ...query, focal, cropFactor });
  if (isApproximate)
    match.warnings.unshift(`"${query.model}" is taken for ${name}, the one lens that fits it.`);
  return match;
}

function identify(database: LensDatabase, query: LensQuery, camera: CameraEntry | undefined): NameMatch {
  if (!camera || !hasBuiltInLens(camera))
    return matchName(database.lenses, query, camera && mountsFor(database, camera));
  const own = database.lenses.filter(({ mounts }) => mounts.includes(camera.mount));
  const named = own.filter((entry) => entry.model === query.model || fullName(entry) === query.model);
  const bare = named.length > 0 ? named : own.filter(({ model }) => !ACCESSORY.test(model));
  const entries = prefer(bare, ({ cropFactor }) => Math.abs(cropFactor / camera.cropFactor - 1) < 0.01);
  const isAmbiguous = new Set(entries.map(({ model }) => model)).size > 1;
  return { entries: isAmbiguous ? [] : entries, isAmbiguous, candidates: [...new Set(own.map(fullName))] };
}

export function cropFactorOf(
  camera: Pick<CameraEntry, "cropFactor"> | undefined,
  focal: number | undefined,
  focal35: number | undefined,
): number | undefined {
  const stated = focal && focal35 && focal35 / focal;
  return camera && !(stated && stated > CROP_MODE_RATIO * camera.cropFactor) ? camera.cropFactor : stated;
}
