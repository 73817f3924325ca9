import { checkOptions, checkPoint, refuse } from "../checks.js";
import type { Pixel } from "../model/lens.js";
import type { ImageSize } from "../model/size.js";
import { type ImageLike, type ImageSamples, type ResampledImage, toRaster } from "./image.js";
import type { Warp } from "./job.js";
import { resample } from "./resample.js";
import type { ResampleOptions } from "./settings.js";

/**
 * Gives the source position of an output pixel, or NaN where there is none. It is called on a grid that reaches
 * up to 64 pixels beyond the right and bottom edges of the output.
 */
export type Mapping = (pixel: Pixel) => ArrayLike<number>;

export interface RemapOptions extends ResampleOptions {
  /** Of the result. Defaults to the size of `output`, or else of the image. */
  size?: ImageSize;
}

/**
 * Resamples an image through any smooth mapping.
 *
 * @example
 * const mirrored = await remap(image, ([x, y]) => [width - 1 - x, y]);
 */
export async function remap<Samples extends ImageSamples>(
  image: ImageLike<Samples>,
  mapping: Mapping,
  options: RemapOptions = {},
): Promise<ResampledImage<Samples>> {
  if (typeof mapping !== "function") refuse("mapping", mapping, "a function from [x, y] to [x, y]");
  checkOptions(options, ["size"]);
  const size =
    options.size ?? (options.output ? toRaster("output", options.output) : toRaster("image", image));
  return resample(image, size, mappingWarp(mapping), options);
}

function mappingWarp(mapping: Mapping): Warp {
  return {
    planes: 1,
    locate(points, planes) {
      const positions = planes[0]!;
      for (let index = 0; index < points.length; index += 2) {
        const position = mapping([points[index]!, points[index + 1]!]);
        checkPoint("The mapping's result", position);
        positions[index] = position[0]!;
        positions[index + 1] = position[1]!;
      }
    },
  };
}
