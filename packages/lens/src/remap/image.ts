import type { NdArray } from "ndarray";
import { count, refuse } from "../checks.js";
import { LensError } from "../error.js";
import type { ImageSize } from "../model/size.js";

/** Samples of 8 or 16 bits. */
export type ImageSamples = Uint8Array | Uint8ClampedArray | Uint16Array;

/** An `ndarray`, or a plain object like one, of shape `[height, width, channels]` or `[height, width]`. */
export interface ImageLike<Samples extends ImageSamples = ImageSamples> {
  readonly data: Samples;
  readonly shape: readonly number[];
  /** In samples, not bytes. Defaults to packed rows, which must then fill `data` unless there is an `offset`. */
  readonly stride?: readonly number[];
  readonly offset?: number;
}

/** An `ndarray` with the same kind of samples as the input. A `Buffer` gives a plain `Uint8Array`. */
export type ResampledImage<Samples extends ImageSamples = ImageSamples> = NdArray<
  Samples extends Uint16Array
    ? Uint16Array
    : Samples extends Uint8ClampedArray
      ? Uint8ClampedArray
      : Uint8Array
>;

/** A checked image: every index that its size and strides give lies within `data`. */
export interface Raster extends ImageSize {
  readonly data: ImageSamples;
  readonly channels: number;
  readonly offset: number;
  readonly rowStride: number;
  readonly pixelStride: number;
  readonly channelStride: number;
}

/** Positions are 32-bit numbers with ten bits of fraction. */
const MAX_SIDE = 1_000_000;
const MAX_SAMPLES = 2 ** 32;

export function checkSize(name: string, size: ImageSize, channels = 1): ImageSize {
  const width = count(`The width of ${name}`, size?.width);
  const height = count(`The height of ${name}`, size?.height);
  if (Math.max(width, height) > MAX_SIDE || width * height * channels > MAX_SAMPLES) {
    throw new LensError(
      "limit-exceeded",
      `${name} is ${width}x${height}, but an image may have ${MAX_SIDE} pixels on a side and ${MAX_SAMPLES} samples in all.`,
    );
  }
  return { width, height };
}

export function toRaster(name: string, image: ImageLike): Raster {
  if (!Array.isArray(image?.shape)) refuse(name, image, "an ndarray, or an object with data and shape");
  const { data, shape } = image;
  if (!sampleArrayOf(data)) refuse(`${name}.data`, data, "a Uint8Array, Uint8ClampedArray or Uint16Array");
  const [height = 0, width = 0, channels = 1] = shape;
  if (shape.length < 2 || shape.length > 3 || ![1, 2, 3, 4].includes(channels)) {
    refuse(`${name}.shape`, shape, "[height, width, channels] with 1 to 4 channels, or [height, width]");
  }
  checkSize(name, { width, height }, channels);
  const { stride = [width * channels, channels, 1].slice(0, shape.length), offset = 0 } = image;
  if (stride?.length !== shape.length || ![offset, ...Array.from(stride)].every(Number.isInteger)) {
    refuse(`${name}.stride`, stride, `${shape.length} whole numbers, with a whole offset`);
  }
  const [rowStride = 0, pixelStride = 0, channelStride = 1] = stride;
  const raster = { data, width, height, channels, offset, rowStride, pixelStride, channelStride };
  const [first, last] = indexRange(raster);
  // Spare samples behind packed rows most often mean a wrong channel count, or 16-bit pixels still in bytes.
  const hasSpare = image.stride === undefined && image.offset === undefined && last < data.length - 1;
  if (first < 0 || last >= data.length || hasSpare) {
    throw new LensError(
      "invalid-argument",
      `${name} of shape [${shape.join(", ")}] reaches from sample ${first} to ${last}, but its data holds ${data.length}.`,
    );
  }
  return raster;
}

/** Goes by the tag, since `instanceof` fails for an array from another realm, such as a test sandbox. */
export function sampleArrayOf(data: ImageSamples) {
  return [Uint8Array, Uint8ClampedArray, Uint16Array].find(({ name }) => name === data?.[Symbol.toStringTag]);
}

export function largestSample(raster: Raster): number {
  return 256 ** raster.data.BYTES_PER_ELEMENT - 1;
}

/** The last of two or four channels is alpha, which no gain touches. */
export function colourChannels({ channels }: Raster): number {
  return channels < 3 ? 1 : 3;
}

export function shareMemory(one: Raster, other: Raster): boolean {
  if (one.data.buffer !== other.data.buffer) return false;
  const [oneFirst, oneLast] = byteRange(one);
  const [otherFirst, otherLast] = byteRange(other);
  return oneFirst <= otherLast && otherFirst <= oneLast;
}

function byteRange(raster: Raster): [first: number, last: number] {
  const { byteOffset, BYTES_PER_ELEMENT } = raster.data;
  const [first, last] = indexRange(raster);
  return [byteOffset + first * BYTES_PER_ELEMENT, byteOffset + last * BYTES_PER_ELEMENT];
}

function indexRange(raster: Raster): [first: number, last: number] {
  const reaches = [
    (raster.height - 1) * raster.rowStride,
    (raster.width - 1) * raster.pixelStride,
    (raster.channels - 1) * raster.channelStride,
  ];
  return [
    reaches.reduce((index, reach) => index + Math.min(reach, 0), raster.offset),
    reaches.reduce((index, reach) => index + Math.max(reach, 0), raster.offset),
  ];
}
