import { LensError } from "../error.js";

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

export function checkQuery(query: LensQuery): void {
  const fail = (field: string, value: unknown, expected: string) => {
    throw new LensError(
      "invalid-argument",
      `${field} is ${typeof value === "string" ? `"${value}"` : value}, but must be ${expected}.`,
    );
  };
  for (const field of ["width", "height"] as const) {
    if (!(Number.isInteger(query?.[field]) && query[field] > 1))
      fail(field, query?.[field], "the photo's size in pixels");
  }
  for (const field of ["focal", "cropFactor", "focal35", "aperture", "distance"] as const) {
    const value = query[field];
    const isInRange = field === "distance" ? typeof value === "number" : Number.isFinite(value);
    if (value !== undefined && !(isInRange && value > 0)) fail(field, value, "a number above 0");
  }
  for (const field of ["maker", "model", "cameraMaker", "cameraModel"] as const) {
    if (typeof (query[field] ?? "") !== "string") fail(field, query[field], "text");
  }
}
