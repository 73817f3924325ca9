import type { CropArea, ImageSize, Lens } from "@ediza/lens";
import { checkOptions, checkPixels, checkRange, refuse } from "./checks.js";
import { checkFootage, type Footage } from "./footage.js";
import { keptShare } from "./framing/crop.js";
import { defaultZoomLimit, frameFilm, LOCK_ZOOM_LIMIT, runsOf, zoomToLock } from "./framing/framing.js";
import { chooseMode, type ModeChoice, type StabilizeMode } from "./framing/mode.js";
import { deflicker } from "./light/deflicker.js";
import { neutralTone } from "./light/tone.js";
import { IDENTITY } from "./math/rotation.js";
import { mean, median } from "./math/statistics.js";
import { type CameraOptions, solveCamera } from "./motion/camera.js";
import { adjustPath, chainPath } from "./motion/camera-path.js";
import { brightnessOf, driftOf, pointsToShow } from "./review.js";
import type { FrameFlag, FrameSolution, Solution } from "./solution.js";

/** Each has a default that suits most footage. */
export interface SolveOptions extends CameraOptions {
  /** Defaults to `"auto"`. */
  mode?: StabilizeMode | "auto";
  /**
   * The most that steadying may magnify, at least 1. Smoothing defaults to 1.25. Locking defaults to what nine
   * frames in ten need, up to 2, and a quarter more.
   */
  maxZoom?: number;
  /** The film's width over its height. Defaults to that of the frames. */
  aspect?: number;
  /** The standard deviation, in frames, of the smoothing in `smooth` mode. Defaults to 15. */
  smoothingFrames?: number;
  /** Changes of light quicker than about this many frames are evened out. Defaults to 12; 0 leaves the light alone. */
  deflickerFrames?: number;
  /** The part of the lens's look to keep, from 0 to 1. Defaults to 0, or to 1 for a lens too wide to straighten. */
  keepDistortion?: number;
  /** Called after each step. Steps differ in length. */
  onProgress?: (progress: { done: number; total: number }) => void;
}

/** In degrees off the axis, at the corners. Straightening a wider view stretches its edges beyond use. */
const WIDEST_STRAIGHT_VIEW = 68;
/** Lens and still points, camera path, crop, light, and the figures of each frame. */
const STEPS = 5;
const RANGES = {
  maxZoom: [1, 10],
  aspect: [0.1, 10],
  smoothingFrames: [0.5, 1000],
  deflickerFrames: [0, 1000],
  keepDistortion: [0, 1],
  focalLength: [1, 1e7],
} as const;

/** Finds the lens, each frame's rotation and light, and the crop. The same footage always gives the same solution. */
export function solve(footage: Footage, options: SolveOptions = {}): Solution {
  checkFootage(footage);
  checkSolveOptions(options);
  let done = 0;
  const stepDone = () => options.onProgress?.({ done: ++done, total: STEPS });
  const { width, height, pixelSize, light } = footage;
  const { maxZoom, aspect = width / height, smoothingFrames = 15, deflickerFrames = 12 } = options;
  const camera = solveCamera(footage, options);
  const { lens, sightlines, walks } = camera;
  const viewer = { lens, keepDistortion: options.keepDistortion ?? (isTooWide(lens) ? 1 : 0) };
  stepDone();

  const chain = chainPath(sightlines, camera.still.tracks, walks);
  const chained = runsOf(chain);
  const lockZoom = zoomToLock(viewer, chained, aspect);
  const { mode, reason }: ModeChoice =
    (options.mode ?? "auto") === "auto"
      ? chooseMode({
          runs: chained,
          lens,
          walks,
          lockZoom,
          zoomLimit: maxZoom ?? LOCK_ZOOM_LIMIT,
        })
      : { mode: options.mode as StabilizeMode, reason: "This mode was asked for." };
  const { path, held } = walks
    ? { path: chain, held: camera.still.tracks }
    : adjustPath(sightlines, camera.still.tracks, chain);
  stepDone();

  const framing = frameFilm(viewer, path, {
    mode,
    aspect,
    maxZoom: maxZoom ?? defaultZoomLimit(mode, lockZoom),
    smoothingFrames,
  });
  const { crop, output } = toWholePixels(framing.crop, footage);
  stepDone();
  const tones =
    deflickerFrames > 0 ? deflicker(light, lens, runsOf(path), deflickerFrames) : light.map(neutralTone);
  stepDone();

  const usualMiss = median(path.flatMap((orientation) => orientation?.miss ?? []));
  const frames = light.map((map, frame): FrameSolution => {
    const [orientation, view, tone] = [path[frame], framing.views[frame], tones[frame]!];
    const rotation = view?.correction ?? IDENTITY;
    const drift = orientation && view && driftOf(viewer, crop, view, orientation.miss * pixelSize);
    let flag: FrameFlag | undefined;
    if (!orientation) flag = map ? "unsolved" : "missing";
    else if (orientation.miss > Math.max(1.5, 8 * usualMiss)) flag = "uncertain";
    else if (mode === "lock" && drift!.after > orientation.miss * pixelSize + 0.1) flag = "limited";
    return {
      rotation: [...rotation],
      ...tone,
      ...(flag && { flag }),
      ...(drift && { drift }),
      ...(map && { brightness: brightnessOf(viewer, crop, rotation, map, tone) }),
    };
  });
  const points = pointsToShow(footage, sightlines.seenIn, held);
  const keptArea = mean(frames.map(({ rotation }) => keptShare(viewer, crop, rotation)));
  stepDone();
  return {
    width,
    height,
    mode,
    modeReason: reason,
    lens,
    lensSource: camera.source,
    lensReason: camera.reason,
    ...(camera.calibration && { calibration: camera.calibration }),
    keepDistortion: viewer.keepDistortion,
    crop,
    output,
    zoom: framing.zoom,
    keptArea,
    frames,
    ...(points && { points }),
  };
}

function isTooWide(lens: Lens): boolean {
  // The corners may lie outside a fisheye's image circle, and then its rim counts.
  for (let inset = 0; inset < 1; inset += 0.02) {
    const [, , forward] = lens.pixelToRay([inset * lens.cx, inset * lens.cy]);
    if (!Number.isNaN(forward)) return forward < Math.cos((WIDEST_STRAIGHT_VIEW * Math.PI) / 180);
  }
  return false;
}

/** Trims the crop to even sides. The scale stays 1 at the centre, unless that would outgrow the frames. */
function toWholePixels(crop: CropArea, frame: ImageSize): { crop: CropArea; output: ImageSize } {
  // Half a pixel beyond the border still has the border's colour, so a camera at rest keeps its full size.
  const spare = 0.5;
  const step = Math.max(1, crop.width / frame.width, crop.height / frame.height);
  const even = (length: number) => Math.max(2, 2 * Math.floor((length / step + spare) / 2));
  const output = { width: even(crop.width), height: even(crop.height) };
  const [width, height] = [output.width * step, output.height * step];
  return {
    crop: {
      left: crop.left + (crop.width - width) / 2,
      top: crop.top + (crop.height - height) / 2,
      width,
      height,
    },
    output,
  };
}

function checkSolveOptions(options: SolveOptions): void {
  const figures = Object.keys(RANGES) as (keyof typeof RANGES)[];
  checkOptions(options, ["mode", ...figures, "lens", "candidateLens", "stillAt", "onProgress"]);
  const { mode = "auto", lens, stillAt, onProgress } = options;
  if (!["auto", "lock", "smooth"].includes(mode)) refuse("mode", mode, '"auto", "lock" or "smooth"');
  for (const name of figures) checkRange(name, options[name], RANGES[name][0], RANGES[name][1]);
  if (lens !== undefined && lens !== "none" && typeof lens !== "object")
    refuse("lens", lens, 'a profile or "none"');
  if (stillAt !== undefined) checkPixels("stillAt", stillAt);
  if (onProgress !== undefined && typeof onProgress !== "function")
    refuse("onProgress", onProgress, "a function");
}
