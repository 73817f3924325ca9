/** In one film. It keeps every solution.json that is written within the size that is read. */
export const MAX_FRAMES = 50_000;
/** Pixels, of a photo. */
export const SHORTEST_SIDE = 16;
/** Pixels, of a frame that --width scales. */
export const MAX_SCALED_WIDTH = 16_384;
export const MAX_SCALED_HEIGHT = 32_768;
