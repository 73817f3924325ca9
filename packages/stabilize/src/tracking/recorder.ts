import type { ImageLike, ImageSize } from "@ediza/lens";
import { checkFrameCount } from "../checks.js";
import { StabilizeError } from "../error.js";
import type { Footage, FootageTrack, LightMap } from "../footage.js";
import { measureLight } from "../light/light-map.js";
import { checkSameShape, checkSize, layoutOf } from "../picture.js";
import { createPlane, type Plane, rescale, toPlane } from "./plane.js";

/** Takes frames in order and keeps a few dozen kilobytes of each. */
export interface Tracker {
  /**
   * Adds the next frame, or a smaller copy of it; every copy must have the same size. Pass null for a frame that
   * could not be read, so that it keeps its place. The picture is not used after the call.
   */
  add(picture: ImageLike | null): void;
  /** Ends the sequence and returns what was seen. */
  end(): Footage;
}

/** A way to follow points. It works in pixels of the planes it is given, whose memory is reused. */
export interface Follower {
  add(plane: Plane, frame: number): void;
  end(): FootageTrack[];
}

/** Wraps a follower with what all trackers share: checks, light maps, and the scale of the copies. */
export function createRecorder({ width, height }: ImageSize, start: (copy: ImageSize) => Follower): Tracker {
  const size = { width, height };
  const light: (LightMap | null)[] = [];
  let running: { copy: Plane; follower: Follower } | undefined;
  let footage: Footage | undefined;

  return {
    add(picture) {
      if (footage) throw new StabilizeError("closed", "This tracker has ended. Create another one.");
      checkFrameCount(light.length + 1);
      if (picture === null) {
        light.push(null);
        return;
      }
      const layout = layoutOf(picture);
      if (!running) {
        checkSize(layout);
        checkSameShape("The first picture", layout, size);
        const copy = createPlane(layout);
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

    end() {
      const copy = running?.copy ?? size;
      const factors = [width / copy.width, height / copy.height];
      footage ??= {
        width,
        height,
        pixelSize: factors[0]!,
        tracks: (running?.follower.end() ?? []).map(({ firstFrame, points, noise = 0 }) => ({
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
