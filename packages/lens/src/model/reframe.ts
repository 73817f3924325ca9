import { positive, refuse } from "../checks.js";
import { LensError } from "../error.js";
import { createLens, type Lens } from "./lens.js";
import { type LensProfile, toProfile } from "./profile.js";
import { type ImageSize, toSize } from "./size.js";

/** A part of a picture, in pixels; `left` and `top` name the first column and row that are kept. */
export interface CropArea {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** The lens of the same photo at another resolution. The shape may differ only by rounding. */
export function resizeLens(lens: LensProfile, size: ImageSize): Lens {
  const profile = toProfile(lens);
  const { width, height } = toSize(size);
  const scaleX = width / profile.width;
  const scaleY = height / profile.height;
  if (Math.abs(scaleX - scaleY) > Math.max(1, scaleX) * (1 / profile.width + 1 / profile.height)) {
    throw new LensError(
      "size-mismatch",
      `A ${width}x${height} picture has another shape than the ${profile.width}x${profile.height} one this lens describes. If it was cropped or turned, use cropLens or rotateLens first.`,
    );
  }
  const scale = Math.hypot(width, height) / Math.hypot(profile.width, profile.height);
  return createLens({
    ...profile,
    width,
    height,
    fx: profile.fx && profile.fx * scaleX,
    fy: profile.fy && profile.fy * scaleY,
    cx: (profile.cx + 0.5) * scaleX - 0.5,
    cy: (profile.cy + 0.5) * scaleY - 0.5,
    radius: profile.radius && profile.radius * scale,
    tca: profile.tca && { ...profile.tca, radius: profile.tca.radius * scale },
    vignetting: profile.vignetting && { ...profile.vignetting, radius: profile.vignetting.radius * scale },
  });
}

/** The lens of a part cut from the photo. */
export function cropLens(lens: LensProfile, crop: CropArea): Lens {
  const profile = toProfile(lens);
  const { left, top } = checkCrop(crop);
  const { width, height } = toSize(crop);
  if (!(left >= 0 && top >= 0 && left + width <= profile.width && top + height <= profile.height)) {
    throw new LensError(
      "invalid-argument",
      `The ${width}x${height} crop at ${left}, ${top} does not lie inside the ${profile.width}x${profile.height} photo.`,
    );
  }
  return createLens({ ...profile, width, height, cx: profile.cx - left, cy: profile.cy - top });
}

/** The lens of the photo after turning it clockwise by a multiple of 90 degrees. */
export function rotateLens(lens: LensProfile, degrees: number): Lens {
  let turned = toProfile(lens);
  if (!Number.isInteger(degrees) || degrees % 90 !== 0) refuse("degrees", degrees, "a multiple of 90");
  for (let turns = (((degrees / 90) % 4) + 4) % 4; turns > 0; turns--) turned = quarterTurn(turned);
  return createLens(turned);
}

function quarterTurn(lens: LensProfile): LensProfile {
  const { width, height, fx, fy, cx, cy } = lens;
  const coefficients = [...lens.coefficients];
  // The tangential terms (p2, p1) form a vector in the picture, which turns with it.
  if (lens.model === "brown") coefficients.splice(2, 2, coefficients[3]!, 0 - coefficients[2]!);
  return { ...lens, width: height, height: width, fx: fy, fy: fx, cx: height - 1 - cy, cy: cx, coefficients };
}

export function checkCrop(crop: CropArea): CropArea {
  for (const side of ["left", "top"] as const) {
    if (!Number.isFinite(crop?.[side])) refuse(`crop.${side}`, crop?.[side], "a number of pixels");
  }
  positive("crop.width", crop.width);
  positive("crop.height", crop.height);
  return crop;
}
