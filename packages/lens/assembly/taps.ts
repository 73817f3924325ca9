import { PHASE_BITS, POSITION_BITS } from "../src/remap/format";
import {
  CHANNELS,
  CUBIC_TABLE,
  IS_CUBIC,
  RING_FIRST_ROW,
  RING_ROWS,
  SAMPLE_BYTES,
  SOURCE_ADDRESS,
  SOURCE_PITCH,
} from "../src/remap/kernel/header";
import { ADDRESSES, BLOCK_BYTES, FIRST_WEIGHTS, SECOND_WEIGHTS, scratch, setting } from "./band";

const PHASES = 1 << PHASE_BITS;
const PHASE_SHIFT = POSITION_BITS - PHASE_BITS;

/** Pairs of 16-bit weights for the upper and for the lower two taps. */
const LINEAR_PAIRS = 0;
/** Addresses of the four weights along x and along y. */
const CUBIC_ROWS = 1;
/** Fractions along x and along y, as floats. */
const FRACTIONS = 2;

/** Turns a block's positions into the address of each pixel's top left tap, and its weights. */
export function locateTaps(xs: usize, ys: usize): void {
  if (setting(SAMPLE_BYTES) === 2) inline.always(locate(xs, ys, FRACTIONS));
  else if (setting(IS_CUBIC)) inline.always(locate(xs, ys, CUBIC_ROWS));
  else inline.always(locate(xs, ys, LINEAR_PAIRS));
}

function locate(xs: usize, ys: usize, weights: i32): void {
  const reach = setting(IS_CUBIC);
  const pixelBytes = setting(CHANNELS) * setting(SAMPLE_BYTES);
  const rounding = weights === FRACTIONS ? 0 : 1 << (PHASE_SHIFT - 1);
  const shiftX = i32x4.splat(rounding);
  const shiftY = i32x4.splat(rounding - ((setting(RING_FIRST_ROW) + reach) << POSITION_BITS));
  const origin = i32x4.splat(setting(SOURCE_ADDRESS) - reach * pixelBytes);
  const pitch = i32x4.splat(setting(SOURCE_PITCH));
  const pixel = i32x4.splat(pixelBytes);
  const ringBytes = i32x4.splat(setting(RING_ROWS) * setting(SOURCE_PITCH));
  const table = i32x4.splat(setting(CUBIC_TABLE));
  const fractionMask = i32x4.splat(
    weights === FRACTIONS ? (1 << POSITION_BITS) - 1 : (PHASES - 1) << PHASE_SHIFT,
  );
  const addresses = scratch(ADDRESSES);
  const firsts = scratch(FIRST_WEIGHTS);
  const seconds = scratch(SECOND_WEIGHTS);
  for (let at = 0; at < BLOCK_BYTES; at += 16) {
    const x = i32x4.add(v128.load(xs + at), shiftX);
    const y = i32x4.add(v128.load(ys + at), shiftY);
    const offset = i32x4.add(
      i32x4.mul(i32x4.shr_u(y, POSITION_BITS), pitch),
      i32x4.mul(i32x4.shr_u(x, POSITION_BITS), pixel),
    );
    // Within the ring's first lap, the subtraction wraps around to a huge number.
    v128.store(addresses + at, i32x4.add(origin, i32x4.min_u(offset, i32x4.sub(offset, ringBytes))));
    const alongX = v128.and(x, fractionMask);
    const alongY = v128.and(y, fractionMask);
    if (weights === FRACTIONS) {
      const unit = f32x4.splat(1 / f32(1 << POSITION_BITS));
      v128.store(firsts + at, f32x4.mul(f32x4.convert_i32x4_s(alongX), unit));
      v128.store(seconds + at, f32x4.mul(f32x4.convert_i32x4_s(alongY), unit));
    } else if (weights === CUBIC_ROWS) {
      // A phase's weights take 2^PHASE_SHIFT bytes, so the masked fraction is their offset already.
      v128.store(firsts + at, i32x4.add(table, alongX));
      v128.store(seconds + at, i32x4.add(table, alongY));
    } else {
      const phaseX = i32x4.shr_u(alongX, PHASE_SHIFT);
      const phaseY = i32x4.shr_u(alongY, PHASE_SHIFT);
      const pair = v128.or(i32x4.sub(i32x4.splat(PHASES), phaseX), i32x4.shl(phaseX, 16));
      const lower = i32x4.mul(pair, phaseY);
      v128.store(firsts + at, i32x4.sub(i32x4.shl(pair, PHASE_BITS), lower));
      v128.store(seconds + at, lower);
    }
  }
}
