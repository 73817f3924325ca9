import { checkFlags, checkOptions } from "../checks.js";
import { LensError } from "../error.js";
import type { Lens, Pixel } from "../model/lens.js";
import { type CorrectionOptions, createGeometry } from "./correction.js";
import { type ImageLike, type ImageSamples, type ResampledImage, toRaster } from "./image.js";
import type { Warp } from "./job.js";
import { resample } from "./resample.js";
import type { ResampleOptions } from "./settings.js";

/** The geometry, the resampling, and the flaws to leave in. */
export interface CorrectImageOptions extends CorrectionOptions, ResampleOptions {
  /** `false` leaves the lens's chromatic aberration in the picture. */
  tca?: boolean;
  /** `false` leaves the lens's vignetting in the picture. */
  vignetting?: boolean;
}

/** What `correctImage` gives. */
export type CorrectedImage<Samples extends ImageSamples = ImageSamples> = ResampledImage<Samples> & {
  /** The magnification that `fit` and `zoom` came to. */
  readonly scale: number;
};

/**
 * Removes a lens's distortion, chromatic aberration and vignetting from a photo, and turns and crops it, in one
 * resample. Leave the image unchanged until the promise settles.
 *
 * @example
 * const straight = await correctImage(photo, lens, { interpolation: "cubic", fit: "fill" });
 */
export async function correctImage<Samples extends ImageSamples>(
  image: ImageLike<Samples>,
  lens: Lens,
  options: CorrectImageOptions = {},
): Promise<CorrectedImage<Samples>> {
  const { width, height, channels } = toRaster("image", image);
  const geometry = createGeometry(lens, options);
  checkOptions(options, ["tca", "vignetting"]);
  checkFlags(options, ["tca", "vignetting"]);
  if (width !== lens.width || height !== lens.height) {
    throw new LensError(
      "size-mismatch",
      `The image is ${width}x${height}, but the lens describes a ${lens.width}x${lens.height} photo. Its shape must be [height, width, channels]; for a resized, cropped or turned photo, use resizeLens, cropLens or rotateLens.`,
    );
  }
  const warp: Warp = {
    planes: lens.tca && options.tca !== false && channels >= 3 ? 3 : 1,
    locate: geometry.locate,
    gainAt: lens.vignetting && options.vignetting !== false ? vignettingOf(lens) : undefined,
  };
  return Object.assign(await resample(image, geometry, warp, options), { scale: geometry.scale });
}

function vignettingOf(lens: Lens): (x: number, y: number) => number {
  const pixel: Pixel = [0, 0];
  return (x, y) => {
    pixel[0] = x;
    pixel[1] = y;
    return lens.vignettingGain(pixel);
  };
}
