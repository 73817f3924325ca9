import type { ImageLike, ImageSize } from "@ediza/lens";
import { checkOptions, checkRange } from "../checks.js";
import { StabilizeError } from "../error.js";
import type { FootageTrack } from "../footage.js";
import { checkSameShape, checkSize, layoutOf } from "../picture.js";
import { toTrack } from "./feature.js";
import { findLandmarks } from "./landmarks.js";
import { createPyramidBuilder, type Plane, toPlane } from "./plane.js";
import { createRecorder, type Follower, type Tracker } from "./recorder.js";
import { Scene, type SceneSettings } from "./scene.js";

/** `width` and `height` are those of the full frame. */
export interface TrackerOptions extends ImageSize {
  /** Points are taken only where this picture is bright. It has the frames' shape, at any size. */
  mask?: ImageLike;
  /** How many cells the frame is divided into; each cell with texture gets a point. Defaults to 650. */
  cells?: number;
}

const PYRAMID_LEVELS = 6;
const SMALLEST_CELL = 14;

/** Finds points by itself and follows them to a fraction of a pixel. */
export function createTracker(options: TrackerOptions): Tracker {
  checkOptions(options, ["width", "height", "mask", "cells"]);
  checkSize(options);
  const { cells = 650 } = options;
  checkRange("cells", cells, 20, 20_000);
  const mask = options.mask && toPlane(layoutOf(options.mask));
  if (mask) checkSameShape("The mask", mask, options);
  // A small bright area gets smaller cells, so that it still holds enough points.
  const share = mask ? mask.data.reduce((sum, value) => sum + (value >> 7), 0) / mask.data.length : 1;
  if (share === 0)
    throw new StabilizeError(
      "invalid-argument",
      "The mask is all dark, but must be bright where the scene is still.",
    );
  return createRecorder(options, (copy) => {
    const area = copy.width * copy.height * Math.max(0.2, share);
    return createSceneFollower(copy, Math.max(SMALLEST_CELL, Math.sqrt(area / cells)), (x, y) =>
      mask ? isBright(mask, (x + 0.5) / copy.width, (y + 0.5) / copy.height) : true,
    );
  });
}

function isBright({ data, width, height }: Plane, across: number, down: number): boolean {
  return data[Math.floor(down * height) * width + Math.floor(across * width)]! >= 128;
}

/**
 * A frame that does not continue the scene may be a stray or the start of another scene, and only the next frame
 * tells which. So two scenes are kept, the one last continued first.
 */
function createSceneFollower(size: ImageSize, cellSide: number, allows: SceneSettings["allows"]): Follower {
  const tracks: FootageTrack[] = [];
  const settings: SceneSettings = {
    cellSide,
    allows,
    retire(feature) {
      if (feature.lastFrame > feature.firstFrame) tracks.push(toTrack(feature));
    },
  };
  const scenes: Scene[] = [];
  const buildPyramid = createPyramidBuilder(size, PYRAMID_LEVELS);
  return {
    add(plane, index) {
      const pyramid = buildPyramid(plane);
      const frame = { index, pyramid, landmarks: findLandmarks(pyramid) };
      const continued = scenes.findIndex((scene) => scene.advance(frame));
      if (continued > 0) scenes.reverse();
      if (continued >= 0) return;
      const scene = new Scene(frame, settings);
      if (scene.isEmpty) return;
      if (scenes.length === 2) scenes.pop()!.close();
      scenes.push(scene);
    },
    end() {
      for (const scene of scenes) scene.close();
      return tracks.sort((one, other) => one.firstFrame - other.firstFrame);
    },
  };
}
