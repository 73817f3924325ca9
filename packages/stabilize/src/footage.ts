import type { ImageSize } from "@ediza/lens";
import { checkFrameCount, refuse } from "./checks.js";
import { KNOTS } from "./light/tone.js";
import { checkSize } from "./picture.js";

/** One point of the scene, followed through the frames. */
export interface FootageTrack {
  /** Counted from 0. */
  firstFrame: number;
  /** `[x, y, x, y, ...]` in pixels of the full frame, from `firstFrame` on. NaN where it was not seen. */
  points: ArrayLike<number>;
  /** The error to expect of each place, in pixels of the full frame. Faint texture has more. Defaults to none. */
  noise?: number;
}

/** A frame's light, as histograms of coarse cells. Only a tracker makes it, and only `solve` reads it. */
export interface LightMap extends ImageSize {
  data: Uint16Array;
}

/** All that `solve` needs to know of a sequence. It passes between workers, but not through JSON. */
export interface Footage extends ImageSize {
  /** Pixels of the full frame for each pixel of the copies that were tracked. */
  pixelSize: number;
  tracks: FootageTrack[];
  /** One for each frame; null for a frame that had no picture. */
  light: (LightMap | null)[];
  /** Set when the user chose every track, so none is taken for a moving thing. */
  chosen?: boolean;
}

export function checkFootage(footage: Footage): void {
  const expected = "as a tracker's end() gives it, which JSON does not preserve";
  if (!Array.isArray(footage?.light) || !Array.isArray(footage.tracks)) refuse("footage", footage, expected);
  const { light, tracks, pixelSize } = footage;
  checkSize(footage);
  checkFrameCount(light.length);
  if (light.length === 0) refuse("The number of frames", 0, "at least 1");
  if (!(Number.isFinite(pixelSize) && pixelSize > 0))
    refuse("footage.pixelSize", pixelSize, "a number above 0");
  for (const [frame, map] of light.entries()) {
    if (map !== null && map?.data?.length !== map?.width * map?.height * 3 * KNOTS)
      refuse(`footage.light[${frame}]`, map, expected);
  }
  for (const [index, track] of tracks.entries()) {
    const isSound =
      Number.isInteger(track?.firstFrame) &&
      track.firstFrame >= 0 &&
      track.points?.length % 2 === 0 &&
      lastFrameOf(track) < light.length &&
      Number.isFinite(track.noise ?? 0);
    if (!isSound)
      refuse(
        `footage.tracks[${index}]`,
        track,
        `{ firstFrame, points: [x, y, ...] } within the ${light.length} frames`,
      );
  }
}

export function lastFrameOf({ firstFrame, points }: FootageTrack): number {
  return firstFrame + points.length / 2 - 1;
}

export function pointAt(
  { firstFrame, points }: FootageTrack,
  frame: number,
): [x: number, y: number] | undefined {
  const x = points[2 * (frame - firstFrame)];
  return x === undefined || Number.isNaN(x) ? undefined : [x, points[2 * (frame - firstFrame) + 1]!];
}
