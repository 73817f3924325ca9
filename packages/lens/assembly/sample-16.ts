import { POSITION_BITS } from "../src/remap/format";
import { CHANNELS, IS_CUBIC, SOURCE_PITCH } from "../src/remap/kernel/header";
import { ADDRESSES, BLOCK_ROWS, ROW_BYTES, scratch, setting, XS, YS } from "./band";

/** Adding 1.5 * 2^23 to a float leaves it, rounded, in the low bits: cheaper than a saturating conversion. */
const ROUNDER: f32 = 12582912;

/** Resamples a block of 16-bit pixels, with a float lane for each channel. */
export function sample16(out: usize, outPitch: usize): void {
  keepFractions(scratch(XS));
  keepFractions(scratch(YS));
  if (setting(IS_CUBIC)) inline.always(sampleBlock(out, outPitch, true));
  else inline.always(sampleBlock(out, outPitch, false));
}

/** Replaces positions by their fractions, as floats. */
function keepFractions(positions: usize): void {
  const end = positions + BLOCK_ROWS * ROW_BYTES;
  do {
    const fractions = v128.and(v128.load(positions), i32x4.splat((1 << POSITION_BITS) - 1));
    v128.store(
      positions,
      f32x4.mul(f32x4.convert_i32x4_s(fractions), f32x4.splat(1 / f32(1 << POSITION_BITS))),
    );
    positions += 16;
  } while (positions < end);
}

function sampleBlock(out: usize, outPitch: usize, isCubic: bool): void {
  const pitch: usize = setting(SOURCE_PITCH);
  const pixelBytes: usize = setting(CHANNELS) * 2;
  const rounder = f32x4.splat(ROUNDER);
  let taps = scratch(ADDRESSES);
  for (let row = 0; row < BLOCK_ROWS; row++, out += outPitch) {
    let to = out;
    const end = taps + ROW_BYTES;
    do {
      const address = load<usize>(taps);
      const alongX = v128.load32_splat(taps, XS);
      const alongY = v128.load32_splat(taps, YS);
      const value = isCubic
        ? inline.always(cubic(address, pitch, pixelBytes, alongX, alongY))
        : inline.always(linear(address, pitch, pixelBytes, alongX, alongY));
      const rounded = i32x4.sub(f32x4.add(value, rounder), rounder);
      v128.store64_lane(to, i16x8.narrow_i32x4_u(rounded, rounded), 0);
      to += pixelBytes;
      taps += 4;
    } while (taps < end);
  }
}

function linear(address: usize, pitch: usize, pixelBytes: usize, alongX: v128, alongY: v128): v128 {
  const upper = inline.always(mix(pixelAt(address), pixelAt(address + pixelBytes), alongX));
  const lower = inline.always(mix(pixelAt(address + pitch), pixelAt(address + pitch + pixelBytes), alongX));
  return inline.always(mix(upper, lower, alongY));
}

function cubic(address: usize, pitch: usize, pixelBytes: usize, alongX: v128, alongY: v128): v128 {
  const weightsX = inline.always(cubicWeights(alongX));
  return inline.always(
    weigh(
      inline.always(cubicLine(address, pixelBytes, weightsX)),
      inline.always(cubicLine(address + pitch, pixelBytes, weightsX)),
      inline.always(cubicLine(address + 2 * pitch, pixelBytes, weightsX)),
      inline.always(cubicLine(address + 3 * pitch, pixelBytes, weightsX)),
      inline.always(cubicWeights(alongY)),
    ),
  );
}

function cubicLine(address: usize, pixelBytes: usize, weights: v128): v128 {
  return inline.always(
    weigh(
      pixelAt(address),
      pixelAt(address + pixelBytes),
      pixelAt(address + 2 * pixelBytes),
      pixelAt(address + 3 * pixelBytes),
      weights,
    ),
  );
}

/** The four Catmull-Rom polynomials, one in each lane. */
function cubicWeights(t: v128): v128 {
  const squares = f32x4.add(f32x4.mul(f32x4(-0.5, 1.5, -1.5, 0.5), t), f32x4(1, -2.5, 2, -0.5));
  const slopes = f32x4.add(f32x4.mul(squares, t), f32x4(-0.5, 0, 0.5, 0));
  return f32x4.add(f32x4.mul(slopes, t), f32x4(0, 1, 0, 0));
}

function weigh(first: v128, second: v128, third: v128, fourth: v128, weights: v128): v128 {
  return f32x4.add(
    f32x4.add(
      f32x4.mul(first, f32x4.shuffle(weights, weights, 0, 0, 0, 0)),
      f32x4.mul(second, f32x4.shuffle(weights, weights, 1, 1, 1, 1)),
    ),
    f32x4.add(
      f32x4.mul(third, f32x4.shuffle(weights, weights, 2, 2, 2, 2)),
      f32x4.mul(fourth, f32x4.shuffle(weights, weights, 3, 3, 3, 3)),
    ),
  );
}

function mix(from: v128, to: v128, part: v128): v128 {
  return f32x4.add(from, f32x4.mul(f32x4.sub(to, from), part));
}

function pixelAt(address: usize): v128 {
  return f32x4.convert_i32x4_s(v128.load16x4_u(address));
}
