import type { NdArray, TypedArray } from "ndarray";
import { WmsError } from "../error.js";

/** Rows of RGBA bytes, top first, not premultiplied. */
export interface Raster {
  data: Uint8ClampedArray<ArrayBuffer>;
  width: number;
  height: number;
}

/** 8-bit grey, grey with alpha, RGB or RGBA: an ndarray of `[height, width, channels]`, or rows as in `ImageData`. */
export type DecodedImage =
  NdArray<TypedArray | number[]> | { data: ArrayLike<number>; width: number; height: number };

export function createRaster(width: number, height: number): Raster {
  return { data: new Uint8ClampedArray(width * height * 4), width, height };
}

function layout(image: DecodedImage) {
  if ("shape" in image) return image;
  const channels = image.data.length / (image.width * image.height);
  return {
    shape: [image.height, image.width, channels],
    stride: [image.width * channels, channels, 1],
    offset: 0,
  };
}

export function toRaster(image: DecodedImage): Raster {
  const { shape, stride, offset } = layout(image);
  const [height = 0, width = 0, channels = 1] = shape;
  const [rowStep = 0, columnStep = 0, channelStep = 0] = stride;
  if (![1, 2, 3, 4].includes(channels)) {
    throw new WmsError("invalid-reply", `decodeImage gave ${channels} values a pixel, but must give 1 to 4.`);
  }
  const raster = createRaster(width, height);
  const { data } = raster;
  const source: ArrayLike<number> = image.data;
  if (source.length === data.length && rowStep === 4 * width && columnStep === 4 && channelStep === 1) {
    data.set(source);
    return raster;
  }
  const colourStep = channels < 3 ? 0 : channelStep;
  for (let row = 0, to = 0; row < height; row++) {
    for (let column = 0, from = offset + row * rowStep; column < width; column++, from += columnStep) {
      data[to++] = source[from]!;
      data[to++] = source[from + colourStep]!;
      data[to++] = source[from + 2 * colourStep]!;
      data[to++] = channels % 2 ? 255 : source[from + (channels - 1) * channelStep]!;
    }
  }
  return raster;
}

const rowOf = ({ data, width }: Raster, row: number) => data.subarray(row * width * 4, (row + 1) * width * 4);

export function paste(target: Raster, source: Raster, left: number, top: number): void {
  for (let row = 0; row < source.height; row++) rowOf(target, top + row).set(rowOf(source, row), left * 4);
}

/** The `width` × `height` pixels that start `inset` from the top and the left. */
export function crop(source: Raster, inset: number, width: number, height: number): Raster {
  if (width === source.width && height === source.height) return source;
  const result = createRaster(width, height);
  for (let row = 0; row < height; row++) {
    rowOf(result, row).set(rowOf(source, inset + row).subarray(inset * 4, (inset + width) * 4));
  }
  return result;
}
