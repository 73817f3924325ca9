import { PHASE_BITS } from "../src/remap/format";
import { CHANNELS, RING_BYTES, SOURCE_ORIGIN, SOURCE_PITCH } from "../src/remap/kernel/header";
import { ADDRESSES, BLOCK_BYTES, LOWER_WEIGHTS, scratch, setting, UPPER_WEIGHTS, XS, YS } from "./band";
import { fractionBits } from "./fields";

const PHASES = 1 << PHASE_BITS;

/** Turns a block's positions into the address of each pixel's top left tap. */
export function locateTaps<Sample>(): void {
  const origin = i32x4.splat(setting(SOURCE_ORIGIN));
  const pitch = i32x4.splat(setting(SOURCE_PITCH));
  const pixelBytes = i32x4.splat(setting(CHANNELS) * sizeof<Sample>());
  const ringBytes = i32x4.splat(setting(RING_BYTES));
  let taps = scratch(ADDRESSES);
  const end = taps + BLOCK_BYTES;
  do {
    const column = i32x4.shr_u(v128.load(taps, XS), fractionBits<Sample>());
    const row = i32x4.shr_u(v128.load(taps, YS), fractionBits<Sample>());
    const address = i32x4.add(i32x4.add(i32x4.mul(row, pitch), origin), i32x4.mul(column, pixelBytes));
    // The ring starts the memory, so on its first lap the subtraction wraps around to a huge number.
    v128.store(taps, i32x4.min_u(address, i32x4.sub(address, ringBytes)));
    taps += 16;
  } while (taps < end);
}

/** Gives each pixel a pair of 16-bit weights for its upper two taps, and one for its lower two. */
export function weighLinearTaps(): void {
  const phaseMask = i32x4.splat(PHASES - 1);
  let taps = scratch(ADDRESSES);
  const end = taps + BLOCK_BYTES;
  do {
    const phaseX = v128.and(v128.load(taps, XS), phaseMask);
    const phaseY = v128.and(v128.load(taps, YS), phaseMask);
    // PHASES - phaseX in the low half, phaseX in the high half.
    const pair = i32x4.add(i32x4.mul(phaseX, i32x4.splat(0xffff)), i32x4.splat(PHASES));
    const lower = i32x4.mul(pair, phaseY);
    v128.store(taps, i32x4.sub(i32x4.shl(pair, PHASE_BITS), lower), UPPER_WEIGHTS);
    v128.store(taps, lower, LOWER_WEIGHTS);
    taps += 16;
  } while (taps < end);
}
