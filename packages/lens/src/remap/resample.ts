import ndarray from "ndarray";
import { refuse } from "../checks.js";
import { LensError } from "../error.js";
import type { ImageSize } from "../model/size.js";
import { dispatch } from "./dispatch.js";
import {
  checkSize,
  type ImageLike,
  type ImageSamples,
  type Raster,
  type ResampledImage,
  sampleArrayOf,
  shareMemory,
  toRaster,
} from "./image.js";
import { createJob, type Warp } from "./job.js";
import { allocateResult, handOver } from "./result-memory.js";
import { type ResampleOptions, toSettings } from "./settings.js";

export async function resample<Samples extends ImageSamples>(
  image: ImageLike<Samples>,
  size: ImageSize,
  warp: Warp,
  options: ResampleOptions,
): Promise<ResampledImage<Samples>> {
  const source = toRaster("image", image);
  const { width, height } = checkSize("the result", size, source.channels);
  const shape = [height, width, source.channels].slice(0, image.shape.length);
  const settings = toSettings(options, source);
  const samplesIn = (buffer: ArrayBuffer) => new (sampleArrayOf(source.data)!)(buffer);
  const bytes = width * height * source.channels * source.data.BYTES_PER_ELEMENT;
  const buffer = options.output === undefined ? allocateResult(bytes) : undefined;
  const target = buffer
    ? toRaster("output", { data: samplesIn(buffer), shape })
    : checkOutput(options.output!, source, size);
  await dispatch(createJob(settings, source, target, warp));
  const data = buffer ? samplesIn(handOver(buffer)) : target.data;
  const { rowStride, pixelStride, channelStride, offset } = target;
  const stride = [rowStride, pixelStride, channelStride].slice(0, shape.length);
  return ndarray(data, shape, stride, offset) as ResampledImage<Samples>;
}

function checkOutput(output: ImageLike, source: Raster, { width, height }: ImageSize): Raster {
  const target = toRaster("output", output);
  if (target.width !== width || target.height !== height || target.channels !== source.channels) {
    refuse("output.shape", output.shape, `[${height}, ${width}, ${source.channels}]`);
  }
  if (target.data.BYTES_PER_ELEMENT !== source.data.BYTES_PER_ELEMENT) {
    refuse("output.data", output.data, `${8 * source.data.BYTES_PER_ELEMENT}-bit, like the image`);
  }
  if (shareMemory(source, target)) {
    throw new LensError(
      "invalid-argument",
      "output shares memory with the image, whose pixels would be overwritten before they are read. Give it an array of its own.",
    );
  }
  return target;
}
