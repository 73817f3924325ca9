import { LensError } from "../error.js";
import { createLens, type Lens } from "./lens.js";
import type { LensProfile } from "./profile.js";

/** Whole pixels of a photo; `left` and `top` name the first column and row that are kept. */
export interface CropArea {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** The lens of the same photo at another resolution. The shape may differ only by rounding. */
export function resizeLens(lens: LensProfile, { width, height }: { width: number; height: number }): Lens {
  const scaleX = width / lens.width;
  const scaleY = height / lens.height;
  if (Math.abs(scaleX - scaleY) > Math.max(1, scaleX) * (1 / lens.width + 1 / lens.height)) {
    throw new LensError(
      "size-mismatch",
      `A ${width}x${height} picture has another shape than the ${lens.width}x${lens.height} one this lens describes. If it was cropped or turned, use cropLens or rotateLens first.`,
    );
  }
  const scale = Math.hypot(width, height) / Math.hypot(lens.width, lens.height);
  return createLens({
    ...lens,
    width,
    height,
    fx: lens.fx && lens.fx * scaleX,
    fy: lens.fy && lens.fy * scaleY,
    cx: (lens.cx + 0.5) * scaleX - 0.5,
    cy: (lens.cy + 0.5) * scaleY - 0.5,
    radius: lens.radius && lens.radius * scale,
    tca: lens.tca && { ...lens.tca, radius: lens.tca.radius * scale },
    vignetting: lens.vignetting && { ...lens.vignetting, radius: lens.vignetting.radius * scale },
  });
}

/** The lens of a part cut from the photo. */
export function cropLens(lens: LensProfile, { left, top, width, height }: CropArea): Lens {
  if (!(left >= 0 && top >= 0 && left + width <= lens.width && top + height <= lens.height)) {
    throw new LensError(
      "invalid-argument",
      `The ${width}x${height} crop at ${left}, ${top} does not lie inside the ${lens.width}x${lens.height} photo.`,
    );
  }
  return createLens({ ...lens, width, height, cx: lens.cx - left, cy: lens.cy - top });
}

/** The lens of the photo after turning it clockwise by a multiple of 90 degrees. */
export function rotateLens(lens: LensProfile, degrees: number): Lens {
  if (degrees % 90 !== 0) {
    throw new LensError("invalid-argument", `The turn is ${degrees} degrees, but must be a multiple of 90.`);
  }
  let turned = lens;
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
