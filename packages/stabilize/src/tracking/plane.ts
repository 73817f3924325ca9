import type { Layout, Size } from "../picture.js";

/** A grey picture with no padding. */
export interface Plane extends Size {
  data: Uint8Array;
}

const SMALLEST_SIDE = 24;

export function toPlane(layout: Layout): Plane {
  const { data: source, width, height, offset, rowStep, columnStep, channelStep, extraBits } = layout;
  const data = new Uint8Array(width * height);
  const shift = 2 + extraBits;
  const blue = 2 * channelStep;
  for (let y = 0, to = 0; y < height; y++) {
    for (let from = offset + y * rowStep, end = to + width; to < end; to++, from += columnStep) {
      data[to] = (source[from]! + 2 * source[from + channelStep]! + source[from + blue]! + 2) >> shift;
    }
  }
  return { data, width, height };
}

/** Each level is half the size of the one before. */
export function buildPyramid(base: Plane, levels: number): Plane[] {
  const pyramid = [base];
  for (let top = base; pyramid.length < levels && Math.min(top.width, top.height) >= 2 * SMALLEST_SIDE; ) {
    top = halve(top);
    pyramid.push(top);
  }
  return pyramid;
}

/** A coordinate after scaling the picture by `factor`, with pixel centres at integers. */
export function rescale(coordinate: number, factor: number): number {
  return (coordinate + 0.5) * factor - 0.5;
}

function halve({ data: source, width: stride, height: rows }: Plane): Plane {
  const width = stride >> 1;
  const height = rows >> 1;
  const data = new Uint8Array(width * height);
  for (let y = 0, to = 0; y < height; y++) {
    for (let from = 2 * y * stride, end = to + width; to < end; to++, from += 2) {
      data[to] =
        (source[from]! + source[from + 1]! + source[from + stride]! + source[from + stride + 1]! + 2) >> 2;
    }
  }
  return { data, width, height };
}
