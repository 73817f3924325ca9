import { refuse, StabilizeError } from "./error.js";

export interface Size {
  width: number;
  height: number;
}

/** An `ndarray` of shape `[height, width, channels]`, or a plain object like one. 8 or 16 bits, sRGB-like tones. */
export interface Picture {
  data: Uint8Array | Uint8ClampedArray | Uint16Array;
  shape: readonly number[];
  stride?: readonly number[];
  offset?: number;
}

/** Where a picture's samples lie. A grey picture has a `channelStep` of 0, so it reads as three equal channels. */
export interface Layout extends Size {
  data: Picture["data"];
  offset: number;
  rowStep: number;
  columnStep: number;
  channelStep: number;
  /** Bits to drop to reach 8. */
  extraBits: 0 | 8;
}

export function layoutOf(picture: Picture): Layout {
  const { data, shape, stride, offset = 0 } = picture ?? {};
  if (!(data instanceof Uint8Array || data instanceof Uint8ClampedArray || data instanceof Uint16Array)) {
    refuse("The picture's data", Object(data).constructor.name, "a Uint8Array or a Uint16Array");
  }
  const [height = 0, width = 0, channels = 1] = shape ?? [];
  if (![height, width, channels].every((size) => Number.isInteger(size) && size > 0) || channels > 4) {
    refuse("The picture's shape", `[${shape}]`, "[height, width, channels] with 1 to 4 channels");
  }
  if (!stride && data.length < offset + height * width * channels) {
    refuse(
      "The length of the picture's data",
      data.length,
      `${height * width * channels}, to fill its shape`,
    );
  }
  const [rowStep = width * channels, columnStep = channels, channelStep = 1] = stride ?? [];
  const extraBits = data instanceof Uint16Array ? 8 : 0;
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

export function checkSize(size: Size): void {
  for (const name of ["width", "height"] as const) {
    if (!(Number.isInteger(size?.[name]) && size[name] >= 16)) {
      refuse(name, size?.[name], "a whole number of pixels, at least 16");
    }
  }
}

/** Accepts `copy` if it is `full` at some scale, give or take rounding. */
export function checkSameShape(name: string, copy: Size, full: Size): void {
  const scale = Math.min(copy.width / full.width, 1);
  const mismatch = Math.abs((copy.width / full.width) * full.height - copy.height);
  if (mismatch * scale * (full.width / copy.width) <= 1 + full.height / full.width) return;
  throw new StabilizeError(
    "size-mismatch",
    `${name} is ${copy.width}x${copy.height}, which is not the shape of the ${full.width}x${full.height} frames. Crop or turn it to match.`,
  );
}
