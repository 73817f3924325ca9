import { POSITION_BITS, WEIGHT_BITS } from "../src/remap/format";
import { CHANNELS, CUBIC_TABLE, SOURCE_PITCH } from "../src/remap/kernel/header";
import { ADDRESSES, BLOCK_BYTES, BLOCK_ROWS, ROW_BYTES, scratch, setting, UNREAD, XS, YS } from "./band";

// 16-bit pixels go one at a step, with a lane for each channel, whatever their number.

const FRACTION_MASK = (1 << POSITION_BITS) - 1;
/** Adding 1.5 * 2^23 to a float leaves it, rounded, in the low bits: cheaper than a saturating conversion. */
const ROUNDER: f32 = 12582912;
/** The dot product takes signed samples, so they are lowered by half their range. */
const HALF_RANGE = 32768;

export function linear16(out: usize, outPitch: usize): void {
  keepFractions(scratch(XS));
  keepFractions(scratch(YS));
  const pitch: usize = setting(SOURCE_PITCH);
  const pixelBytes: usize = setting(CHANNELS) * 2;
  let taps = scratch(ADDRESSES);
  let rows = BLOCK_ROWS;
  do {
    let to = out;
    const end = taps + ROW_BYTES;
    do {
      const above = load<usize>(taps);
      const below = above + pitch;
      const alongX = v128.load32_splat(taps, XS);
      const upper = mix(pixelAt(above), pixelAt(above + pixelBytes), alongX);
      const lower = mix(pixelAt(below), pixelAt(below + pixelBytes), alongX);
      inline.always(storePixel(to, mix(upper, lower, v128.load32_splat(taps, YS)), 0));
      to += pixelBytes;
      taps += 4;
    } while (taps < end);
    out += outPitch;
  } while (--rows);
}

export function cubic16(out: usize, outPitch: usize): void {
  const pitch: usize = setting(SOURCE_PITCH);
  const pixelBytes: usize = setting(CHANNELS) * 2;
  const table: usize = setting(CUBIC_TABLE);
  const unit = f32x4.splat(1 / f32(1 << (2 * WEIGHT_BITS)));
  let taps = scratch(ADDRESSES);
  let rows = BLOCK_ROWS;
  do {
    let to = out;
    const end = taps + ROW_BYTES;
    do {
      const address = load<usize>(taps);
      const weightsX = table + 8 * (load<usize>(taps, XS) & FRACTION_MASK);
      const left = v128.load32_splat(weightsX);
      const right = v128.load32_splat(weightsX, 4);
      const down = f32x4.convert_i32x4_s(
        v128.load16x4_s(table + 8 * (load<usize>(taps, YS) & FRACTION_MASK)),
      );
      const first = inline.always(weighLine(address, pixelBytes, left, right));
      const second = inline.always(weighLine(address + pitch, pixelBytes, left, right));
      const upper = f32x4.add(
        f32x4.mul(first, f32x4.shuffle(down, down, 0, 0, 0, 0)),
        f32x4.mul(second, f32x4.shuffle(down, down, 1, 1, 1, 1)),
      );
      // V8 puts off all arithmetic until a store needs it, and runs out of registers without this one.
      v128.store(taps, upper, UNREAD);
      const third = inline.always(weighLine(address + 2 * pitch, pixelBytes, left, right));
      const fourth = inline.always(weighLine(address + 3 * pitch, pixelBytes, left, right));
      const lower = f32x4.add(
        f32x4.mul(third, f32x4.shuffle(down, down, 2, 2, 2, 2)),
        f32x4.mul(fourth, f32x4.shuffle(down, down, 3, 3, 3, 3)),
      );
      inline.always(storePixel(to, f32x4.mul(f32x4.add(upper, lower), unit), HALF_RANGE));
      to += pixelBytes;
      taps += 4;
    } while (taps < end);
    out += outPitch;
  } while (--rows);
}

/** Replaces positions by their fractions, as floats. */
function keepFractions(positions: usize): void {
  const end = positions + BLOCK_BYTES;
  do {
    const fractions = f32x4.convert_i32x4_s(v128.and(v128.load(positions), i32x4.splat(FRACTION_MASK)));
    v128.store(positions, f32x4.mul(fractions, f32x4.splat(1 / f32(1 << POSITION_BITS))));
    positions += 16;
  } while (positions < end);
}

function weighLine(address: usize, pixelBytes: usize, left: v128, right: v128): v128 {
  return f32x4.convert_i32x4_s(
    i32x4.add(
      i32x4.dot_i16x8_s(inline.always(signedPairs(address, pixelBytes)), left),
      i32x4.dot_i16x8_s(inline.always(signedPairs(address + 2 * pixelBytes, pixelBytes)), right),
    ),
  );
}

/** For each channel, its samples in two neighbouring pixels. */
function signedPairs(address: usize, pixelBytes: usize): v128 {
  const pairs = i16x8.shuffle(
    v128.load64_zero(address),
    v128.load64_zero(address + pixelBytes),
    0,
    8,
    1,
    9,
    2,
    10,
    3,
    11,
  );
  return v128.xor(pairs, i16x8.splat(i16(-HALF_RANGE)));
}

function storePixel(to: usize, value: v128, lift: i32): void {
  const rounded = i32x4.sub(f32x4.add(value, f32x4.splat(ROUNDER + f32(lift))), f32x4.splat(ROUNDER));
  v128.store64_lane(to, i16x8.narrow_i32x4_u(rounded, rounded), 0);
}

function mix(from: v128, to: v128, part: v128): v128 {
  return f32x4.add(from, f32x4.mul(f32x4.sub(to, from), part));
}

function pixelAt(address: usize): v128 {
  return f32x4.convert_i32x4_s(v128.load16x4_u(address));
}
