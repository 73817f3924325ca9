import { WEIGHT_BITS } from "../src/remap/format";
import { CHANNELS, IS_CUBIC, SOURCE_PITCH } from "../src/remap/kernel/header";
import { ADDRESSES, BLOCK_ROWS, FIRST_WEIGHTS, ROW_BYTES, SECOND_WEIGHTS, scratch, setting } from "./band";

// Engines emit their best shuffles only for constant patterns, so each channel count gets its own inlined loop.

/** A cubic line's sum loses this many bits, to fit into sixteen. */
const LINE_SHIFT = 8;

/** Resamples a block of 8-bit pixels. */
export function sample8(out: usize, outPitch: usize): void {
  const channels = setting(CHANNELS);
  if (setting(IS_CUBIC)) {
    if (channels === 1) inline.always(sampleBlock(out, outPitch, 1, true));
    else if (channels === 2) inline.always(sampleBlock(out, outPitch, 2, true));
    else if (channels === 3) inline.always(sampleBlock(out, outPitch, 3, true));
    else inline.always(sampleBlock(out, outPitch, 4, true));
  } else if (channels === 1) inline.always(sampleBlock(out, outPitch, 1, false));
  else if (channels === 2) inline.always(sampleBlock(out, outPitch, 2, false));
  else if (channels === 3) inline.always(sampleBlock(out, outPitch, 3, false));
  else inline.always(sampleBlock(out, outPitch, 4, false));
}

function sampleBlock(out: usize, outPitch: usize, channels: i32, isCubic: bool): void {
  const pitch: usize = setting(SOURCE_PITCH);
  const zero = i32x4.splat(0);
  let taps = scratch(ADDRESSES);
  for (let row = 0; row < BLOCK_ROWS; row++, out += outPitch) {
    let to = out;
    const end = taps + ROW_BYTES;
    do {
      // Sums keep one bit too many, which the average with zero rounds away.
      if (channels === 1 && !isCubic) {
        const grey = inline.always(linearGrey(taps, pitch));
        const rounded = i16x8.avgr_u(i16x8.narrow_i32x4_u(grey, grey), zero);
        v128.store32_lane(to, i8x16.narrow_i16x8_u(rounded, rounded), 0);
      } else {
        const first = i16x8.narrow_i32x4_u(
          inline.always(samplePixel(taps, 0, pitch, channels, isCubic)),
          inline.always(samplePixel(taps, 4, pitch, channels, isCubic)),
        );
        const second = i16x8.narrow_i32x4_u(
          inline.always(samplePixel(taps, 8, pitch, channels, isCubic)),
          inline.always(samplePixel(taps, 12, pitch, channels, isCubic)),
        );
        const pixels = i8x16.narrow_i16x8_u(i16x8.avgr_u(first, zero), i16x8.avgr_u(second, zero));
        v128.store(to, inline.always(packPixels(pixels, channels)));
      }
      to += 4 * channels;
      taps += 16;
    } while (taps < end);
  }
}

function samplePixel(taps: usize, offset: usize, pitch: usize, channels: i32, isCubic: bool): v128 {
  const address = load<usize>(taps + offset);
  if (isCubic) {
    const weightsX = load<usize>(taps + offset, FIRST_WEIGHTS);
    const weightsY = load<usize>(taps + offset, SECOND_WEIGHTS);
    const left = v128.load32_splat(weightsX);
    const right = v128.load32_splat(weightsX, 4);
    const upper = inline.always(cubicLines(address, pitch, left, right, channels));
    const lower = inline.always(cubicLines(address + 2 * pitch, pitch, left, right, channels));
    const sum = i32x4.add(
      i32x4.dot_i16x8_s(upper, v128.load32_splat(weightsY)),
      i32x4.dot_i16x8_s(lower, v128.load32_splat(weightsY, 4)),
    );
    return i32x4.shr_s(sum, 2 * WEIGHT_BITS - LINE_SHIFT - 1);
  }
  const upper = inline.always(leftPairs(v128.load64_zero(address), channels));
  const lower = inline.always(leftPairs(v128.load64_zero(address + pitch), channels));
  const sum = i32x4.add(
    i32x4.dot_i16x8_s(upper, v128.load32_splat(taps + offset, FIRST_WEIGHTS)),
    i32x4.dot_i16x8_s(lower, v128.load32_splat(taps + offset, SECOND_WEIGHTS)),
  );
  return i32x4.shr_u(sum, WEIGHT_BITS - 1);
}

/** Four grey pixels at once. */
function linearGrey(taps: usize, pitch: usize): v128 {
  const first = load<usize>(taps);
  const second = load<usize>(taps, 4);
  const third = load<usize>(taps, 8);
  const fourth = load<usize>(taps, 12);
  let upper = v128.load32_zero(first);
  let lower = v128.load32_zero(first + pitch);
  upper = v128.load16_lane(second, upper, 1);
  lower = v128.load16_lane(second + pitch, lower, 1);
  upper = v128.load16_lane(third, upper, 2);
  lower = v128.load16_lane(third + pitch, lower, 2);
  upper = v128.load16_lane(fourth, upper, 3);
  lower = v128.load16_lane(fourth + pitch, lower, 3);
  const sum = i32x4.add(
    i32x4.dot_i16x8_s(i16x8.extend_low_i8x16_u(upper), v128.load(taps, FIRST_WEIGHTS)),
    i32x4.dot_i16x8_s(i16x8.extend_low_i8x16_u(lower), v128.load(taps, SECOND_WEIGHTS)),
  );
  return i32x4.shr_u(sum, WEIGHT_BITS - 1);
}

/** The sums along two lines of four taps, as a 16-bit pair for each channel. */
function cubicLines(address: usize, pitch: usize, left: v128, right: v128, channels: i32): v128 {
  const upper = inline.always(cubicLine(v128.load(address), left, right, channels));
  const lower = inline.always(cubicLine(v128.load(address + pitch), left, right, channels));
  // biome-ignore format: one pattern
  return i8x16.shuffle(i32x4.shr_u(upper, LINE_SHIFT), i32x4.shl(lower, 16 - LINE_SHIFT), 0, 1, 18, 19, 4, 5, 22, 23, 8, 9, 26, 27, 12, 13, 30, 31);
}

function cubicLine(bytes: v128, left: v128, right: v128, channels: i32): v128 {
  return i32x4.add(
    i32x4.dot_i16x8_s(inline.always(leftPairs(bytes, channels)), left),
    i32x4.dot_i16x8_s(inline.always(rightPairs(bytes, channels)), right),
  );
}

/** For each channel, its samples in the first and second pixel, widened to 16 bits. Index -1 gives zero. */
function leftPairs(bytes: v128, channels: i32): v128 {
  if (channels === 1) return i16x8.extend_low_i8x16_u(bytes);
  if (channels === 2)
    return i8x16.swizzle(bytes, i8x16(0, -1, 2, -1, 1, -1, 3, -1, 0, -1, 0, -1, 0, -1, 0, -1));
  if (channels === 3)
    return i8x16.swizzle(bytes, i8x16(0, -1, 3, -1, 1, -1, 4, -1, 2, -1, 5, -1, 0, -1, 0, -1));
  return i8x16.swizzle(bytes, i8x16(0, -1, 4, -1, 1, -1, 5, -1, 2, -1, 6, -1, 3, -1, 7, -1));
}

/** The same for the third and fourth pixel. */
function rightPairs(bytes: v128, channels: i32): v128 {
  if (channels === 1)
    return i8x16.swizzle(bytes, i8x16(2, -1, 3, -1, 0, -1, 0, -1, 0, -1, 0, -1, 0, -1, 0, -1));
  if (channels === 2)
    return i8x16.swizzle(bytes, i8x16(4, -1, 6, -1, 5, -1, 7, -1, 0, -1, 0, -1, 0, -1, 0, -1));
  if (channels === 3)
    return i8x16.swizzle(bytes, i8x16(6, -1, 9, -1, 7, -1, 10, -1, 8, -1, 11, -1, 0, -1, 0, -1));
  return i8x16.swizzle(bytes, i8x16(8, -1, 12, -1, 9, -1, 13, -1, 10, -1, 14, -1, 11, -1, 15, -1));
}

/** Closes the gaps between four pixels of four bytes each. */
function packPixels(bytes: v128, channels: i32): v128 {
  if (channels === 1) return i8x16.swizzle(bytes, i8x16(0, 4, 8, 12, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0));
  if (channels === 2) return i8x16.swizzle(bytes, i8x16(0, 1, 4, 5, 8, 9, 12, 13, 0, 0, 0, 0, 0, 0, 0, 0));
  if (channels === 3) return i8x16.swizzle(bytes, i8x16(0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0));
  return bytes;
}
