import { checkOptions, oneOf, positive } from "../checks.js";
import { createLens } from "../model/lens.js";
import type { LensProfile } from "../model/profile.js";
import { toBarrel, toLensCorrection } from "./command-lines.js";
import { toLensJson } from "./lens-json.js";
import { type LensfunLabels, toLensfunXml } from "./lensfun-writer.js";
import { toOpenCvJson, toOpenCvYaml } from "./opencv-writer.js";

/** `"json"` is lens.json; the others are for the programs that they name. */
export type LensFormat = "json" | "opencv-yaml" | "opencv-json" | "lensfun" | "imagemagick" | "ffmpeg";

/** All but `tolerancePixels` are for the `"lensfun"` format. */
export interface WriteLensOptions extends LensfunLabels {
  /** How far another program's model may miss the lens, anywhere in the photo. Defaults to 0.1. */
  tolerancePixels?: number;
}

const WRITERS = {
  json: toLensJson,
  "opencv-yaml": toOpenCvYaml,
  "opencv-json": toOpenCvJson,
  lensfun: toLensfunXml,
  imagemagick: toBarrel,
  ffmpeg: toLensCorrection,
};

/**
 * The lens as a file's text, as the argument of ImageMagick's `-distort Barrel`, or as an ffmpeg filter.
 * Only `"json"` (lens.json) holds every lens whole; the others throw `not-exportable` where their model falls short.
 */
export function writeLens(
  lens: LensProfile,
  format: LensFormat = "json",
  options: WriteLensOptions = {},
): string {
  oneOf("format", format, Object.keys(WRITERS));
  checkOptions(options, [
    "tolerancePixels",
    "maker",
    "model",
    "mount",
    "cropFactor",
    "focal",
    "aperture",
    "distance",
  ]);
  const { tolerancePixels = 0.1 } = options;
  if (tolerancePixels !== Infinity) positive("tolerancePixels", tolerancePixels);
  return WRITERS[format](createLens(lens), tolerancePixels, options);
}
