// Engines emit their best shuffles only for constant patterns. These types let the compiler make a loop for each
// channel count: `offsetof<Pixel>()` is a constant, the number of channels.

export class Grey {
  grey: u8;
}

export class GreyAlpha extends Grey {
  alpha: u8;
}

export class Rgb {
  red: u8;
  green: u8;
  blue: u8;
}

export class Rgba extends Rgb {
  alpha: u8;
}

/** For each channel, its samples in the first and second pixel, widened to 16 bits. Index -1 gives zero. */
export function leftPairs<Pixel>(bytes: v128): v128 {
  if (offsetof<Pixel>() === 1) return i16x8.extend_low_i8x16_u(bytes);
  if (offsetof<Pixel>() === 2)
    return i8x16.swizzle(bytes, i8x16(0, -1, 2, -1, 1, -1, 3, -1, 0, -1, 0, -1, 0, -1, 0, -1));
  if (offsetof<Pixel>() === 3)
    return i8x16.swizzle(bytes, i8x16(0, -1, 3, -1, 1, -1, 4, -1, 2, -1, 5, -1, 0, -1, 0, -1));
  return i8x16.swizzle(bytes, i8x16(0, -1, 4, -1, 1, -1, 5, -1, 2, -1, 6, -1, 3, -1, 7, -1));
}

/** The same for the third and fourth pixel. */
export function rightPairs<Pixel>(bytes: v128): v128 {
  if (offsetof<Pixel>() === 1)
    return i8x16.swizzle(bytes, i8x16(2, -1, 3, -1, 0, -1, 0, -1, 0, -1, 0, -1, 0, -1, 0, -1));
  if (offsetof<Pixel>() === 2)
    return i8x16.swizzle(bytes, i8x16(4, -1, 6, -1, 5, -1, 7, -1, 0, -1, 0, -1, 0, -1, 0, -1));
  if (offsetof<Pixel>() === 3)
    return i8x16.swizzle(bytes, i8x16(6, -1, 9, -1, 7, -1, 10, -1, 8, -1, 11, -1, 0, -1, 0, -1));
  return i8x16.swizzle(bytes, i8x16(8, -1, 12, -1, 9, -1, 13, -1, 10, -1, 14, -1, 11, -1, 15, -1));
}

/** Takes two pixels with a 32-bit lane for each channel, at twice its value, and rounds them into 16-bit lanes. */
export function narrowPair(first: v128, second: v128): v128 {
  return i16x8.avgr_u(i16x8.narrow_i32x4_u(first, second), i32x4.splat(0));
}

export function storePixels<Pixel>(to: usize, leftPair: v128, rightPair: v128): void {
  v128.store(to, inline.always(closeGaps<Pixel>(i8x16.narrow_i16x8_u(leftPair, rightPair))));
}

function closeGaps<Pixel>(bytes: v128): v128 {
  if (offsetof<Pixel>() === 1)
    return i8x16.swizzle(bytes, i8x16(0, 4, 8, 12, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0));
  if (offsetof<Pixel>() === 2)
    return i8x16.swizzle(bytes, i8x16(0, 1, 4, 5, 8, 9, 12, 13, 0, 0, 0, 0, 0, 0, 0, 0));
  if (offsetof<Pixel>() === 3)
    return i8x16.swizzle(bytes, i8x16(0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0));
  return bytes;
}
