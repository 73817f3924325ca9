import { WEIGHT_BITS } from "../src/remap/format";
import { SOURCE_PITCH } from "../src/remap/kernel/header";
import {
  ADDRESSES,
  BLOCK_ROWS,
  LOWER_WEIGHTS,
  ROW_BYTES,
  scratch,
  setting,
  UNREAD,
  UPPER_WEIGHTS,
} from "./band";
import { leftPairs, narrowPair, storePixels } from "./pixels";
import { weighLinearTaps } from "./taps";

/** Resamples a block of 8-bit pixels bilinearly, four at a step. */
export function linear8<Pixel>(out: usize, outPitch: usize): void {
  weighLinearTaps();
  const pitch: usize = setting(SOURCE_PITCH);
  let taps = scratch(ADDRESSES);
  let rows = BLOCK_ROWS;
  do {
    let to = out;
    const end = taps + ROW_BYTES;
    do {
      if (offsetof<Pixel>() === 1) inline.always(storeGrey(to, taps, pitch));
      else inline.always(storeColour<Pixel>(to, taps, pitch));
      to += 4 * offsetof<Pixel>();
      taps += 16;
    } while (taps < end);
    out += outPitch;
  } while (--rows);
}

function storeColour<Pixel>(to: usize, taps: usize, pitch: usize): void {
  const first = inline.always(
    weigh<Pixel>(
      load<usize>(taps, 0),
      pitch,
      v128.load32_splat(taps, UPPER_WEIGHTS + 0),
      v128.load32_splat(taps, LOWER_WEIGHTS + 0),
    ),
  );
  const second = inline.always(
    weigh<Pixel>(
      load<usize>(taps, 4),
      pitch,
      v128.load32_splat(taps, UPPER_WEIGHTS + 4),
      v128.load32_splat(taps, LOWER_WEIGHTS + 4),
    ),
  );
  const left = narrowPair(first, second);
  // V8 puts off all arithmetic until a store needs it, and runs out of registers without this one.
  v128.store(taps, left, UNREAD);
  const third = inline.always(
    weigh<Pixel>(
      load<usize>(taps, 8),
      pitch,
      v128.load32_splat(taps, UPPER_WEIGHTS + 8),
      v128.load32_splat(taps, LOWER_WEIGHTS + 8),
    ),
  );
  const fourth = inline.always(
    weigh<Pixel>(
      load<usize>(taps, 12),
      pitch,
      v128.load32_splat(taps, UPPER_WEIGHTS + 12),
      v128.load32_splat(taps, LOWER_WEIGHTS + 12),
    ),
  );
  inline.always(storePixels<Pixel>(to, left, narrowPair(third, fourth)));
}

function weigh<Pixel>(address: usize, pitch: usize, upperWeights: v128, lowerWeights: v128): v128 {
  const upper = inline.always(leftPairs<Pixel>(v128.load64_zero(address)));
  const lower = inline.always(leftPairs<Pixel>(v128.load64_zero(address + pitch)));
  const sum = i32x4.add(i32x4.dot_i16x8_s(upper, upperWeights), i32x4.dot_i16x8_s(lower, lowerWeights));
  return i32x4.shr_u(sum, WEIGHT_BITS - 1);
}

/** With one channel, four pixels fit into one vector. */
function storeGrey(to: usize, taps: usize, pitch: usize): void {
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
    i32x4.dot_i16x8_s(i16x8.extend_low_i8x16_u(upper), v128.load(taps, UPPER_WEIGHTS)),
    i32x4.dot_i16x8_s(i16x8.extend_low_i8x16_u(lower), v128.load(taps, LOWER_WEIGHTS)),
  );
  const doubled = i32x4.shr_u(sum, WEIGHT_BITS - 1);
  const rounded = narrowPair(doubled, doubled);
  v128.store32_lane(to, i8x16.narrow_i16x8_u(rounded, rounded), 0);
}
