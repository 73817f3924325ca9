// What the planner, the reference and the kernel agree on. AssemblyScript compiles this file too.

/** The output is planned in square tiles. A row of tiles is a band. */
export const TILE = 64;
/** The widest cell of a tile's grid is 2^5 pixels. */
export const COARSEST_SHIFT = 5;

/** Bits after the point of a position. */
export const POSITION_BITS = 10;
/** Positions are clamped to this, which lies beyond the largest image. */
export const POSITION_LIMIT = 0x3ff00000;
/** Stands for a point that the mapping gives no position. */
export const NOWHERE = -0x40000000;
/** Bits of a position's fraction that weigh 8-bit samples. */
export const PHASE_BITS = 7;
/** Bits after the point of a weight. */
export const WEIGHT_BITS = 14;
/** Bits after the point of the square root of a gain. */
export const GAIN_BITS = 15;

// A band's plan starts with these words for each tile, and the tiles' nodes follow. A tile has a square of
// nodes for each field: x and y, then x and y of red and of blue if they differ, then the gain if it varies.
export const TILE_KIND = 0;
/** Nodes lie 2^shift pixels apart. */
export const TILE_SHIFT = 1;
/** Index of the first node in the plan. */
export const TILE_NODES = 2;
export const TILE_WORDS = 3;

/** Nothing but background. */
export const EMPTY_TILE = 0;
/** Every position lies within the source. */
export const INNER_TILE = 1;
export const BORDER_TILE = 2;
