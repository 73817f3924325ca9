import { TILE } from "../src/remap/format";
import { HEADER_BYTES } from "../src/remap/kernel/header";

/** Each stage runs over this many rows of a tile, few enough for its arrays to stay in the first-level cache. */
export const BLOCK_ROWS = 16;
/** A block's array has one 32-bit number for each pixel. */
export const ROW_BYTES = TILE * 4;
export const BLOCK_BYTES = BLOCK_ROWS * ROW_BYTES;

/** Arrays exactly 4 kB apart would make the processor mistake loads from one for stores to another. */
const ARRAY_SPACING = BLOCK_BYTES + 320;

// Where the arrays lie in the scratch space. The places also count from a pixel's entry in ADDRESSES.
export const ADDRESSES = 0;
export const XS = ARRAY_SPACING;
export const YS = 2 * ARRAY_SPACING;
export const UPPER_WEIGHTS = 3 * ARRAY_SPACING;
export const LOWER_WEIGHTS = 4 * ARRAY_SPACING;
export const HIDDEN = 5 * ARRAY_SPACING;
/** Takes stores that only steer the engine's scheduling. */
export const UNREAD = 6 * ARRAY_SPACING;
/** A block of pixels, up to twice the size of the others. */
export const PLANE_PIXELS = 7 * ARRAY_SPACING;

// These take the place of arrays that are out of use at the time.
export const CUBIC_SUMS = UPPER_WEIGHTS;
export const GAINS = XS;

/** Globals belong to an instance, so each thread has its own. */
let header: usize = 0;

export function selectBand(address: usize): void {
  header = address;
}

export function setting(word: i32): i32 {
  return load<i32>(header + word * 4);
}

export function scratch(array: i32): usize {
  return header + HEADER_BYTES + array;
}
