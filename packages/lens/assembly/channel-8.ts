// With chromatic aberration each colour has its own positions. These loops resample one channel of 8-bit RGB, a
// pixel or a line to each lane, and leave the other two channels of the output as they are.

import { WEIGHT_BITS } from "../src/remap/format";
import { CUBIC_TABLE, SOURCE_PITCH } from "../src/remap/kernel/header";
import {
  ADDRESSES,
  BLOCK_ROWS,
  LOWER_WEIGHTS,
  ROW_BYTES,
  scratch,
  setting,
  UNREAD,
  UPPER_WEIGHTS,
  XS,
  YS,
} from "./band";
import { LINE_SHIFT, PHASE_MASK } from "./cubic-8";
import { narrowPair } from "./pixels";
import { weighLinearTaps } from "./taps";

const PIXEL_BYTES = 3;

export function linearChannel8(channel: usize, out: usize, outPitch: usize): void {
  weighLinearTaps();
  const below = channel + setting(SOURCE_PITCH);
  let taps = scratch(ADDRESSES);
  let rows = BLOCK_ROWS;
  do {
    let to = out + channel;
    const end = taps + ROW_BYTES;
    do {
      const first = load<usize>(taps);
      const second = load<usize>(taps, 4);
      const third = load<usize>(taps, 8);
      const fourth = load<usize>(taps, 12);
      const upper = inline.always(
        gatherPairs(first + channel, second + channel, third + channel, fourth + channel, 0),
      );
      const lower = inline.always(
        gatherPairs(first + below, second + below, third + below, fourth + below, 0),
      );
      const sums = i32x4.add(
        i32x4.dot_i16x8_s(upper, v128.load(taps, UPPER_WEIGHTS)),
        i32x4.dot_i16x8_s(lower, v128.load(taps, LOWER_WEIGHTS)),
      );
      inline.always(storeSamples(to, i32x4.shr_u(sums, WEIGHT_BITS - 1)));
      to += 4 * PIXEL_BYTES;
      taps += 16;
    } while (taps < end);
    out += outPitch;
  } while (--rows);
}

export function cubicChannel8(channel: usize, out: usize, outPitch: usize): void {
  const pitch: usize = setting(SOURCE_PITCH);
  const table: usize = setting(CUBIC_TABLE);
  let taps = scratch(ADDRESSES);
  let rows = BLOCK_ROWS;
  do {
    const start = taps;
    const end = taps + ROW_BYTES;
    do {
      const first = inline.always(weighLines(taps, channel, pitch, table));
      // V8 puts off all arithmetic until a store needs it, and runs out of registers without this one.
      v128.store(taps, first, UNREAD);
      const second = inline.always(weighLines(taps + 4, channel, pitch, table));
      const weights = v128.load64_lane(
        table + 8 * (load<usize>(taps, YS + 4) & PHASE_MASK),
        v128.load64_zero(table + 8 * (load<usize>(taps, YS) & PHASE_MASK)),
        1,
      );
      const halves = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(first, second), weights);
      const sums = i32x4.add(halves, i32x4.shuffle(halves, halves, 1, 0, 3, 2));
      v128.store64_lane(taps, i32x4.shuffle(sums, sums, 0, 2, 0, 2), 0, UPPER_WEIGHTS);
      taps += 8;
    } while (taps < end);
    for (let from = start, to = out + channel; from < end; from += 16, to += 4 * PIXEL_BYTES) {
      inline.always(
        storeSamples(to, i32x4.shr_s(v128.load(from, UPPER_WEIGHTS), 2 * WEIGHT_BITS - LINE_SHIFT - 1)),
      );
    }
    out += outPitch;
  } while (--rows);
}

/** The sum along each of one pixel's four lines of taps. */
function weighLines(taps: usize, channel: usize, pitch: usize, table: usize): v128 {
  const first = load<usize>(taps) + channel;
  const second = first + pitch;
  const third = second + pitch;
  const fourth = third + pitch;
  const weights = table + 8 * (load<usize>(taps, XS) & PHASE_MASK);
  const left = inline.always(gatherPairs(first, second, third, fourth, 0));
  const right = inline.always(gatherPairs(first, second, third, fourth, 2 * PIXEL_BYTES));
  const sums = i32x4.add(
    i32x4.dot_i16x8_s(left, v128.load32_splat(weights)),
    i32x4.dot_i16x8_s(right, v128.load32_splat(weights, 4)),
  );
  return i32x4.shr_s(sums, LINE_SHIFT);
}

/** For each address, the sample `offset` bytes on and its right neighbour, widened to 16 bits. */
function gatherPairs(first: usize, second: usize, third: usize, fourth: usize, offset: usize): v128 {
  let bytes = v128.load32_zero(first + offset);
  bytes = v128.load32_lane(second + offset, bytes, 1);
  bytes = v128.load32_lane(third + offset, bytes, 2);
  bytes = v128.load32_lane(fourth + offset, bytes, 3);
  return i8x16.swizzle(bytes, i8x16(0, -1, 3, -1, 4, -1, 7, -1, 8, -1, 11, -1, 12, -1, 15, -1));
}

/** Takes four samples at twice their value. */
function storeSamples(to: usize, doubled: v128): void {
  const rounded = narrowPair(doubled, doubled);
  const samples = i32x4.extract_lane(i8x16.narrow_i16x8_u(rounded, rounded), 0);
  store<u8>(to, samples);
  store<u8>(to, samples >>> 8, PIXEL_BYTES);
  store<u8>(to, samples >>> 16, 2 * PIXEL_BYTES);
  store<u8>(to, samples >>> 24, 3 * PIXEL_BYTES);
}
