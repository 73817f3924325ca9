import { createLens, type Lens } from "../model/lens.js";
import { gainTerms } from "../model/warp.js";
import { FULL_FRAME_DIAGONAL_MM, type LensEntry } from "./database.js";
import { termsAt, vignettingAt } from "./interpolate.js";
import { fullName } from "./names.js";
import type { LensQuery } from "./query.js";

export type Shot = LensQuery & { focal: number; cropFactor: number };

/** Half the diagonal and half the short side of the calibration sensor, in pixels of the photo. */
export function sensorRadii(
  entry: Pick<LensEntry, "cropFactor" | "aspectRatio">,
  shot: Pick<Shot, "width" | "height" | "cropFactor">,
) {
  const halfDiagonal =
    ((Math.hypot(shot.width - 1, shot.height - 1) / 2) * shot.cropFactor) / entry.cropFactor;
  return { halfDiagonal, halfShortSide: halfDiagonal / Math.hypot(entry.aspectRatio, 1) };
}

export function pixelsPerMillimetre({
  width,
  height,
  cropFactor,
}: Pick<Shot, "width" | "height" | "cropFactor">): number {
  return (Math.hypot(width, height) * cropFactor) / FULL_FRAME_DIAGONAL_MM;
}

/** `entries` are calibrations of one lens, best first. Each correction comes from the first that has it. */
export function buildLens(entries: readonly LensEntry[], shot: Shot): { lens: Lens; warnings: string[] } {
  const { width, height, focal, aperture, distance } = shot;
  const sourceOf = (correction: "distortion" | "tca" | "vignetting") =>
    shot[correction] === false ? undefined : entries.find((entry) => entry[correction]);
  const distortion = sourceOf("distortion")?.distortion;
  const main = sourceOf("distortion") ?? entries[0]!;
  const curve = distortion
    ? { model: distortion.model, coefficients: termsAt(distortion.rows, focal, () => true) }
    : { model: "poly3" as const, coefficients: [0] };
  // Lensfun takes the nominal focal length for the ideal picture's, and a measured one for the photo's centre.
  const idealFocal = main.realFocal
    ? termsAt(main.realFocal, focal, () => false)[0]! / gainTerms(curve)[0]!
    : focal;
  const [offsetX = 0, offsetY = 0] =
    main.center?.map((offset) => (offset * (Math.min(width, height) - 1)) / 2) ?? [];
  const fringeEntry = sourceOf("tca");
  const fringe = fringeEntry && termsAt(fringeEntry.tca!, focal, (term) => term % 3 !== 0);
  const falloffEntry = sourceOf("vignetting");
  const falloff =
    falloffEntry && aperture !== undefined
      ? vignettingAt(falloffEntry, focal, aperture, distance)
      : undefined;

  const lens = createLens({
    name: `${fullName(main)} at ${Number(focal.toFixed(2))} mm`,
    ...curve,
    width,
    height,
    cx: (width - 1) / 2 + offsetX,
    cy: (height - 1) / 2 + offsetY,
    radius: sensorRadii(main, shot).halfShortSide,
    ...(main.projection !== "other" && {
      projection: main.projection,
      fx: idealFocal * pixelsPerMillimetre(shot),
    }),
    tca: fringe && {
      radius: sensorRadii(fringeEntry, shot).halfShortSide,
      red: fringe.slice(0, 3),
      blue: fringe.slice(3),
    },
    vignetting: falloff && { radius: sensorRadii(falloffEntry!, shot).halfDiagonal, coefficients: falloff },
  });

  const warnings: string[] = [];
  if (!distortion && shot.distortion !== false) warnings.push(`${fullName(main)} has no distortion profile.`);
  const [min, max] = [distortion?.rows[0]?.[0] ?? focal, distortion?.rows.at(-1)?.[0] ?? focal];
  if (focal < 0.95 * min || focal > 1.05 * max) {
    warnings.push(
      `The profile was not measured at ${focal} mm, so the one for ${focal < min ? min : max} mm stands in.`,
    );
  }
  if (lens.foldOver) warnings.push("The profile folds over before the corners of this photo.");
  return { lens, warnings };
}
