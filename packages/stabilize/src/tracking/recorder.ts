import { StabilizeError } from "../error.js";
import type { Footage, LightMap, Track } from "../footage.js";
import { measureLight } from "../light/light-map.js";
import { checkSameShape, checkSize, layoutOf, type Picture, type Size } from "../picture.js";
import { createPlane, type Plane, rescale, toPlane } from "./plane.js";

/** Takes frames in order and keeps a few kilobytes of each. */
export interface Tracker {
  /**
   * Adds the next frame, or a smaller copy of it; every copy must have the same size. Pass null for a frame that
   * could not be read, so that it keeps its place. The picture is not used after the call.
   */
  add(picture: Picture | null): void;
  /** Ends the sequence and returns what was seen. */
  close(): Footage;
}

/** A way to follow points. It works in pixels of the planes it is given, whose memory is reused. */
export interface Follower {
  add(plane: Plane, frame: number): void;
  close(): Track[];
}

/** Wraps a follower with what all trackers share: checks, light maps, and the scale of the copies. */
export function createRecorder(size: Size, start: (copy: Size) => Follower): Tracker {
  checkSize(size);
  const { width, height } = size;
  const light: (LightMap | null)[] = [];
  let running: { copy: Plane; follower: Follower } | undefined;
  let footage: Footage | undefined;

  return {
    add(picture) {
      if (footage)
        throw new StabilizeError("invalid-argument", "This tracker is closed. Create another one.");
      if (picture === null) {
        light.push(null);
        return;
      }
      const layout = layoutOf(picture);
      if (!running) {
        const copy = createPlane(layout);
        checkSize(copy);
        checkSameShape("The first picture", copy, size);
        running = { copy, follower: start(copy) };
      }
      const { copy, follower } = running;
      if (layout.width !== copy.width || layout.height !== copy.height) {
        throw new StabilizeError(
          "size-mismatch",
          `Frame ${light.length} is ${layout.width}x${layout.height}, but those before it are ${copy.width}x${copy.height}. Resize it, or add null in its place.`,
        );
      }
      follower.add(toPlane(layout, copy), light.length);
      light.push(measureLight(layout));
    },

    close() {
      const copy = running?.copy ?? size;
      const factors = [width / copy.width, height / copy.height];
      footage ??= {
        width,
        height,
        pixelSize: factors[0]!,
        tracks: (running?.follower.close() ?? []).map(({ firstFrame, points, noise = 0 }) => ({
          firstFrame,
          noise: noise * factors[0]!,
          points: Float32Array.from(points).map((value, i) => rescale(value, factors[i % 2]!)),
        })),
        light,
      };
      return footage;
    },
  };
}
