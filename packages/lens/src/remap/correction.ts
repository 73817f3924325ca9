import { checkOptions, checkPoint, oneOf, positive, refuse } from "../checks.js";
import type { Lens, Pixel } from "../model/lens.js";
import { type CropArea, checkCrop } from "../model/reframe.js";
import type { Rotation } from "../model/rotation.js";
import type { ImageSize } from "../model/size.js";
import { type Fit, fitScale, zoomCentre } from "./fit.js";
import { checkSize } from "./image.js";
import type { Warp } from "./job.js";
import { createView } from "./view.js";

/** The steps apply in this order. Up to `crop`, the frame has the size of the photo. */
export interface CorrectionOptions {
  /** How the camera was turned against the view wanted. Needs the lens's focal length. */
  rotation?: Rotation;
  /** The part of the lens's distortion to keep, from 0 (straight lines; the default) to 1 (as shot). */
  keepDistortion?: number;
  /** Defaults to `"none"`. */
  fit?: Fit;
  /** Magnifies about the optical centre, on top of `fit`. Defaults to 1. */
  zoom?: number;
  /** The part of the corrected frame to give. It may have fractions, and reach beyond the frame. */
  crop?: CropArea;
  /** Of the result. Defaults to the size of the crop, rounded. */
  size?: ImageSize;
}

/** How the pixels of a corrected image relate to those of the photo. A point with no counterpart maps to NaN. */
export interface Correction extends ImageSize {
  /** The magnification that `fit` and `zoom` came to. */
  readonly scale: number;
  /** Where the photo shows a pixel of the corrected image. */
  toSource(pixel: ArrayLike<number>): Pixel;
  /** Where a pixel of the photo lands in the corrected image. */
  fromSource(pixel: ArrayLike<number>): Pixel;
}

interface Geometry extends Correction {
  locate: Warp["locate"];
}

/**
 * The geometry that `correctImage` applies with the same options. It touches no pixels.
 *
 * @example
 * const { scale, fromSource } = planCorrection(lens, { fit: "fill" });
 */
export function planCorrection(lens: Lens, options: CorrectionOptions = {}): Correction {
  const { locate, ...correction } = createGeometry(lens, options);
  return correction;
}

export function createGeometry(lens: Lens, options: CorrectionOptions): Geometry {
  if (typeof lens?.distortPoints !== "function") refuse("lens", lens, "a lens, as createLens gives it");
  checkOptions(options, ["rotation", "keepDistortion", "fit", "zoom", "crop", "size"]);
  const { rotation, keepDistortion = 0, fit = "none", zoom = 1 } = options;
  if (!(Number.isFinite(keepDistortion) && keepDistortion >= 0 && keepDistortion <= 1)) {
    refuse("keepDistortion", keepDistortion, "a number from 0 to 1");
  }
  const crop = checkCrop(options.crop ?? { left: 0, top: 0, width: lens.width, height: lens.height });
  const size = checkSize(
    "size",
    options.size ?? { width: wholePixels(crop.width), height: wholePixels(crop.height) },
  );
  const view = createView(lens, rotation, keepDistortion);
  const scale = fitScale(lens, view, oneOf("fit", fit, ["none", "fill", "all"])) * positive("zoom", zoom);

  // An output pixel p lies at origin + p * step in the view.
  const [centreX, centreY] = zoomCentre(lens);
  const stepX = crop.width / size.width / scale;
  const stepY = crop.height / size.height / scale;
  const originX = centreX + (crop.left - 0.5 - centreX) / scale + stepX / 2;
  const originY = centreY + (crop.top - 0.5 - centreY) / scale + stepY / 2;

  function locate(points: Float64Array, planes: readonly Float64Array[]): void {
    const [fromX, fromY, byX, byY] = [originX, originY, stepX, stepY];
    for (let index = 0; index < points.length; index += 2) {
      points[index] = fromX + points[index]! * byX;
      points[index + 1] = fromY + points[index + 1]! * byY;
    }
    view.toPhoto(points, planes);
  }

  return {
    ...size,
    scale,
    locate,
    toSource(pixel) {
      const point = toPoint(pixel);
      locate(point, [point]);
      return [point[0]!, point[1]!];
    },
    fromSource(pixel) {
      const point = view.fromPhoto(toPoint(pixel));
      return [(point[0]! - originX) / stepX, (point[1]! - originY) / stepY];
    },
  };
}

function wholePixels(length: number): number {
  return Math.max(1, Math.round(length));
}

function toPoint(pixel: ArrayLike<number>): Float64Array {
  checkPoint("The pixel", pixel);
  return Float64Array.from(pixel);
}
