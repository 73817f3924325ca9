import { checkFlags, checkOptions, checkTexts, positive } from "../checks.js";
import { toSize } from "../model/size.js";

/** What is known about a photo. `readExif` gives all of it but the size. */
export interface LensQuery {
  /** Of the lens. A camera with a built-in lens needs neither. */
  maker?: string;
  model?: string;
  /** They give the crop factor, narrow the search to lenses that fit, and find built-in lenses. */
  cameraMaker?: string;
  cameraModel?: string;
  /** In millimetres. A zoom needs it. */
  focal?: number;
  /** Of the photo. Defaults to the camera's. */
  cropFactor?: number;
  /** The 35 mm equivalent of `focal`. It gives the crop factor of an unknown camera, or of one in a crop mode. */
  focal35?: number;
  /** The f-number. Without it vignetting is left alone. */
  aperture?: number;
  /** Focus distance in metres. Without it the mildest measured vignetting is taken. */
  distance?: number;
  /** Of the whole, uncropped photo in pixels, either way up. */
  width: number;
  height: number;
  /** `false` turns a correction off. */
  distortion?: boolean;
  tca?: boolean;
  vignetting?: boolean;
}

const TEXTS = ["maker", "model", "cameraMaker", "cameraModel"] as const;
const FIGURES = ["focal", "cropFactor", "focal35", "aperture", "distance"] as const;
const FLAGS = ["distortion", "tca", "vignetting"] as const;

export function checkQuery(query: LensQuery): void {
  toSize(query, 2);
  checkOptions(query, [...TEXTS, ...FIGURES, ...FLAGS]);
  checkTexts(query, TEXTS);
  checkFlags(query, FLAGS);
  for (const name of FIGURES) {
    const value = query[name];
    if (value !== undefined && !(name === "distance" && value === Infinity)) positive(name, value);
  }
}
