import type { ImageSize } from "@ediza/lens";
import type { Layout } from "../picture.js";

/** A grey picture with no padding. */
export interface Plane extends ImageSize {
  data: Uint8Array;
}

const SMALLEST_SIDE = 24;

export function createPlane({ width, height }: ImageSize): Plane {
  return { data: new Uint8Array(width * height), width, height };
}

/** Grey is (red + 2 green + blue) / 4. */
export function toPlane(layout: Layout, plane = createPlane(layout)): Plane {
  const { data: source, width, height, offset, rowStep, columnStep, channelStep, extraBits } = layout;
  const { data } = plane;
  const isPackedRgb = extraBits === 0 && columnStep === 3 && channelStep === 1;
  const [words, greys] = [wordsOf(source), wordsOf(data)];
  for (let y = 0; y < height; y++) {
    let from = offset + y * rowStep;
    let to = y * width;
    const end = to + width;
    // Four pixels lie in three words.
    for (; isPackedRgb && to + 4 <= end; to += 4, from += 12) {
      const a = words.getInt32(from, true);
      const b = words.getInt32(from + 4, true);
      const c = words.getInt32(from + 8, true);
      const four =
        grey(a) |
        (grey((a >>> 24) | (b << 8)) << 8) |
        (grey((b >>> 16) | (c << 16)) << 16) |
        (grey(c >> 8) << 24);
      greys.setInt32(to, four, true);
    }
    for (; to < end; to++, from += columnStep) {
      data[to] =
        (source[from]! + 2 * source[from + channelStep]! + source[from + 2 * channelStep]! + 2) >>
        (2 + extraBits);
    }
  }
  return plane;
}

/** Returns a function that gives a plane's pyramid, each level half the size of the one before, in reused memory. */
export function createPyramidBuilder(size: ImageSize, levels: number): (base: Plane) => Plane[] {
  const upper: Plane[] = [];
  for (let top = size; upper.length + 1 < levels && Math.min(top.width, top.height) >= 2 * SMALLEST_SIDE; ) {
    upper.push(createPlane({ width: top.width >> 1, height: top.height >> 1 }));
    top = upper.at(-1)!;
  }
  return (base) => {
    for (const [level, plane] of upper.entries()) halve(upper[level - 1] ?? base, plane);
    return [base, ...upper];
  };
}

/** A coordinate after scaling the picture by `factor`, with pixel centres at integers. */
export function rescale(coordinate: number, factor: number): number {
  return (coordinate + 0.5) * factor - 0.5;
}

function wordsOf({ buffer, byteOffset, byteLength }: ArrayBufferView): DataView {
  return new DataView(buffer, byteOffset, byteLength);
}

/** Of the pixel in the low three bytes. The product adds red to blue in the upper half. */
function grey(word: number): number {
  return ((Math.imul(word & 0xff00ff, 0x10001) >>> 16) + ((word >> 7) & 0x1fe) + 2) >> 2;
}

function halve({ data: source, width: stride }: Plane, { data, width, height }: Plane): void {
  const words = wordsOf(source);
  const even = 0xff00ff;
  for (let y = 0; y < height; y++) {
    let from = 2 * y * stride;
    let to = y * width;
    const end = to + width;
    // Two sums of four pixels fit side by side in one word.
    for (; to + 2 <= end; to += 2, from += 4) {
      const upper = words.getInt32(from, true);
      const lower = words.getInt32(from + stride, true);
      const sums = (upper & even) + ((upper >> 8) & even) + (lower & even) + ((lower >> 8) & even) + 0x20002;
      data[to] = sums >> 2;
      data[to + 1] = sums >> 18;
    }
    if (to < end)
      data[to] =
        (source[from]! + source[from + 1]! + source[from + stride]! + source[from + stride + 1]! + 2) >> 2;
  }
}
