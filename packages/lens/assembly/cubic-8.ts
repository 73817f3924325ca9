import { PHASE_BITS, WEIGHT_BITS } from "../src/remap/format";
import { CUBIC_TABLE, SOURCE_PITCH } from "../src/remap/kernel/header";
import { ADDRESSES, BLOCK_ROWS, CUBIC_SUMS, ROW_BYTES, scratch, setting, XS, YS } from "./band";
import { leftPairs, narrowPair, rightPairs, storePixels } from "./pixels";

/** A line's sum loses its lowest byte, to fit into sixteen bits. */
export const LINE_SHIFT = 8;
export const PHASE_MASK = (1 << PHASE_BITS) - 1;

/** Resamples a block of 8-bit pixels bicubically. */
export function cubic8<Pixel>(out: usize, outPitch: usize): void {
  const pitch: usize = setting(SOURCE_PITCH);
  const sums = scratch(CUBIC_SUMS);
  const table: usize = setting(CUBIC_TABLE);
  let taps = scratch(ADDRESSES);
  let rows = BLOCK_ROWS;
  do {
    // A row of sums goes through memory: four pixels at a step would need more registers than there are.
    let to = sums;
    const end = taps + ROW_BYTES;
    do {
      const address = load<usize>(taps);
      const weightsX = table + 8 * (load<usize>(taps, XS) & PHASE_MASK);
      const weightsY = table + 8 * (load<usize>(taps, YS) & PHASE_MASK);
      const left = v128.load32_splat(weightsX);
      const right = v128.load32_splat(weightsX, 4);
      const upper = inline.always(weighLines<Pixel>(address, pitch, left, right));
      const lower = inline.always(weighLines<Pixel>(address + 2 * pitch, pitch, left, right));
      const sum = i32x4.add(
        i32x4.dot_i16x8_s(upper, v128.load32_splat(weightsY)),
        i32x4.dot_i16x8_s(lower, v128.load32_splat(weightsY, 4)),
      );
      v128.store(to, i32x4.shr_s(sum, 2 * WEIGHT_BITS - LINE_SHIFT - 1));
      to += 16;
      taps += 4;
    } while (taps < end);
    let from = sums;
    let pixel = out;
    do {
      const left = narrowPair(v128.load(from), v128.load(from, 16));
      const right = narrowPair(v128.load(from, 32), v128.load(from, 48));
      inline.always(storePixels<Pixel>(pixel, left, right));
      pixel += 4 * offsetof<Pixel>();
      from += 64;
    } while (from < to);
    out += outPitch;
  } while (--rows);
}

/** The sums along two lines of four taps, as a 16-bit pair for each channel. */
function weighLines<Pixel>(address: usize, pitch: usize, left: v128, right: v128): v128 {
  const upper = inline.always(weighLine<Pixel>(v128.load(address), left, right));
  const lower = inline.always(weighLine<Pixel>(v128.load(address + pitch), left, right));
  // biome-ignore format: one pattern
  return i8x16.shuffle(i32x4.shr_u(upper, LINE_SHIFT), i32x4.shl(lower, 16 - LINE_SHIFT), 0, 1, 18, 19, 4, 5, 22, 23, 8, 9, 26, 27, 12, 13, 30, 31);
}

function weighLine<Pixel>(bytes: v128, left: v128, right: v128): v128 {
  return i32x4.add(
    i32x4.dot_i16x8_s(inline.always(leftPairs<Pixel>(bytes)), left),
    i32x4.dot_i16x8_s(inline.always(rightPairs<Pixel>(bytes)), right),
  );
}
