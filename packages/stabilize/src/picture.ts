import type { ImageLike, ImageSize } from "@ediza/lens";
import { MAX_SIDE, refuse } from "./checks.js";
import { StabilizeError } from "./error.js";

/** Where a picture's samples lie. A grey picture has a `channelStep` of 0, so it reads as three equal channels. */
export interface Layout extends ImageSize {
  data: ImageLike["data"];
  offset: number;
  rowStep: number;
  columnStep: number;
  channelStep: number;
  /** Bits to drop to reach 8. */
  extraBits: 0 | 8;
}

export function layoutOf(picture: ImageLike): Layout {
  if (!Array.isArray(picture?.shape))
    refuse("The picture", picture, "an ndarray, or an object with data and shape");
  const { data, shape } = picture;
  // The tag, since `instanceof` fails for an array from another realm, such as a test sandbox.
  if (!/^Uint(8|8Clamped|16)Array$/.test(data?.[Symbol.toStringTag])) {
    refuse("The picture's data", data, "a Uint8Array, Uint8ClampedArray or Uint16Array");
  }
  const [height = 0, width = 0, channels = 1] = shape;
  if (
    ![height, width, channels].every((size) => Number.isInteger(size) && size > 0) ||
    channels > 4 ||
    shape.length > 3
  ) {
    refuse("The picture's shape", shape, "[height, width, channels] with 1 to 4 channels");
  }
  const { stride = [width * channels, channels, 1].slice(0, shape.length), offset = 0 } = picture;
  if (stride?.length !== shape.length || ![offset, ...Array.from(stride)].every(Number.isInteger)) {
    refuse("The picture's stride", stride, `${shape.length} whole numbers, with a whole offset`);
  }
  const reaches = shape.map((size, axis) => (size - 1) * stride[axis]!);
  const first = reaches.reduce((index, reach) => index + Math.min(reach, 0), offset);
  const last = reaches.reduce((index, reach) => index + Math.max(reach, 0), offset);
  // Spare samples behind packed rows most often mean a wrong channel count, or 16-bit pixels still in bytes.
  const hasSpare = picture.stride === undefined && picture.offset === undefined && last < data.length - 1;
  if (first < 0 || last >= data.length || hasSpare) {
    throw new StabilizeError(
      "invalid-argument",
      `A picture of shape [${shape.join(", ")}] reaches from sample ${first} to ${last}, but its data has the length ${data.length}.`,
    );
  }
  const [rowStep = 0, columnStep = 0, channelStep = 1] = stride;
  const extraBits = data.BYTES_PER_ELEMENT === 2 ? 8 : 0;
  return {
    data,
    width,
    height,
    offset,
    rowStep,
    columnStep,
    channelStep: channels < 3 ? 0 : channelStep,
    extraBits,
  };
}

export function checkSize(size: ImageSize): void {
  for (const name of ["width", "height"] as const) {
    if (!(Number.isInteger(size?.[name]) && size[name] >= 16)) {
      refuse(name, size?.[name], "a whole number of pixels, at least 16");
    }
    if (size[name] > MAX_SIDE)
      throw new StabilizeError(
        "limit-exceeded",
        `${name} is ${size[name]}, and the limit is ${MAX_SIDE} pixels.`,
      );
  }
}

/** Accepts `copy` if it is `full` at some scale, give or take rounding. */
export function checkSameShape(name: string, copy: ImageSize, full: ImageSize): void {
  const scale = copy.width / full.width;
  // In pixels of the smaller of the two, where the rounding happened.
  const mismatch = Math.abs(scale * full.height - copy.height) / Math.max(1, scale);
  if (mismatch <= 1 + full.height / full.width) return;
  throw new StabilizeError(
    "size-mismatch",
    `${name} is ${copy.width}x${copy.height}, which is not the shape of the ${full.width}x${full.height} frames. Crop or turn it to match.`,
  );
}
