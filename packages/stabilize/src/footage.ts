import type { Size } from "./picture.js";

/** One point of the scene, followed through the frames. */
export interface Track {
  firstFrame: number;
  /** `[x, y, x, y, ...]` in pixels of the full frame, from `firstFrame` on. NaN where it was not seen. */
  points: ArrayLike<number>;
  /** The error to expect of each place, in pixels of the full frame. Faint texture has more. Defaults to none. */
  noise?: number;
}

/** A frame's light, as histograms of coarse cells. Only a tracker makes it, and only `solve` reads it. */
export interface LightMap extends Size {
  data: Uint16Array;
}

/** All that `solve` needs to know of a sequence. It is plain data, so it passes between workers. */
export interface Footage extends Size {
  /** Pixels of the full frame for each pixel of the copies that were tracked. */
  pixelSize: number;
  tracks: Track[];
  /** One for each frame; null for a frame that had no picture. */
  light: (LightMap | null)[];
  /** Set when the user chose every track, so none is taken for a moving thing. */
  chosen?: boolean;
}

export function lastFrameOf({ firstFrame, points }: Track): number {
  return firstFrame + points.length / 2 - 1;
}

export function pointAt({ firstFrame, points }: Track, frame: number): [x: number, y: number] | undefined {
  const x = points[2 * (frame - firstFrame)];
  return x === undefined || Number.isNaN(x) ? undefined : [x, points[2 * (frame - firstFrame) + 1]!];
}
