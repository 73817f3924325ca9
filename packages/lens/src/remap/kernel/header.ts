// The 32-bit words that tell the kernel how to render one band. AssemblyScript compiles this file too.
// Addresses and pitches are in bytes; the address of a table that is not in use is 0.

export const TILES = 0;
export const ROWS = 1;
export const CHANNELS = 2;
export const SAMPLE_BYTES = 3;
export const IS_CUBIC = 4;
export const PLANES = 5;
export const PLAN_ADDRESS = 6;
export const OUTPUT_ADDRESS = 7;
export const OUTPUT_PITCH = 8;

/** Where the top left tap of position (0, 0) would lie if the ring of source rows never wrapped around. */
export const SOURCE_ORIGIN = 9;
export const SOURCE_PITCH = 10;
export const RING_BYTES = 11;

/** Positions are clamped to these, which keeps every read within the rows that were copied in. */
export const CLAMP_RIGHT = 12;
export const CLAMP_TOP = 13;
export const CLAMP_BOTTOM = 14;
export const VISIBLE_FIRST = 15;
export const VISIBLE_LAST_X = 16;
export const VISIBLE_LAST_Y = 17;

export const CUBIC_TABLE = 18;
export const ROOTS_TABLE = 19;
export const TO_ROOT_TABLE = 20;
export const TO_SAMPLE_TABLE = 21;
export const TO_SAMPLE_LAST = 22;
export const TONE_TABLE = 23;
/** One row of a tile, in the background colour. */
export const BACKGROUND_TABLE = 24;

export const HEADER_BYTES = 128;
/** The kernel's own working space, which follows the header. */
export const SCRATCH_BYTES = 40960;
/** Vector loads and stores reach this far beyond the last pixel of a row. */
export const OVERREACH_BYTES = 16;
