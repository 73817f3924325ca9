import type { CropArea, Lens } from "@ediza/lens";
import { refuse } from "./error.js";
import type { Footage } from "./footage.js";
import { keptShare } from "./framing/crop.js";
import { defaultZoomLimit, frameFilm, LOCK_ZOOM_LIMIT, runsOf, zoomToLock } from "./framing/framing.js";
import { chooseMode, type Mode, type ModeChoice } from "./framing/mode.js";
import { deflicker } from "./light/deflicker.js";
import { neutralTone } from "./light/tone.js";
import { IDENTITY } from "./math/rotation.js";
import { mean, median } from "./math/statistics.js";
import { type CameraOptions, solveCamera } from "./motion/camera.js";
import { adjustPath, chainPath } from "./motion/camera-path.js";
import { checkSize, type Size } from "./picture.js";
import { brightnessOf, driftOf, pointsToShow } from "./review.js";
import type { FrameFlag, FrameSolution, Solution } from "./solution.js";

export interface SolveOptions extends CameraOptions {
  /** Defaults to `"auto"`. */
  mode?: Mode | "auto";
  /**
   * The most that steadying may magnify, at least 1. Smoothing defaults to 1.25. Locking defaults to what nine
   * frames in ten need, up to 2, and a quarter more.
   */
  maxZoom?: number;
  /** The film's width over its height. Defaults to that of the frames. */
  aspect?: number;
  /** The standard deviation of the smoothing in `smooth` mode. Defaults to 15. */
  smoothingFrames?: number;
  /** Changes of light quicker than about this many frames are evened out. Defaults to 12; 0 leaves the light alone. */
  deflickerFrames?: number;
  /** The part of the lens's look to keep, from 0 to 1. Defaults to 0, or to 1 for a lens too wide to straighten. */
  keepDistortion?: number;
}

/** In degrees off the axis, at the corners. Straightening a wider view stretches its edges beyond use. */
const WIDEST_STRAIGHT_VIEW = 68;

/** Finds the lens, each frame's rotation and light, and the crop. The same footage always gives the same solution. */
export function solve(footage: Footage, options: SolveOptions = {}): Solution {
  checkArguments(footage, options);
  const { width, height, pixelSize, light } = footage;
  const { maxZoom, aspect = width / height, smoothingFrames = 15, deflickerFrames = 12 } = options;
  const camera = solveCamera(footage, options);
  const { lens, sightlines, walks } = camera;
  const viewer = { lens, keepDistortion: options.keepDistortion ?? (isTooWide(lens) ? 1 : 0) };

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
      : { mode: options.mode as Mode, reason: "This mode was asked for." };
  const { path, held } = walks
    ? { path: chain, held: camera.still.tracks }
    : adjustPath(sightlines, camera.still.tracks, chain);
  const framing = frameFilm(viewer, path, {
    mode,
    aspect,
    maxZoom: maxZoom ?? defaultZoomLimit(mode, lockZoom),
    smoothingFrames,
  });
  const { crop, output } = toWholePixels(framing.crop, footage);
  const tones =
    deflickerFrames > 0 ? deflicker(light, lens, runsOf(path), deflickerFrames) : light.map(neutralTone);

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
    keptArea: mean(frames.map(({ rotation }) => keptShare(viewer, crop, rotation))),
    frames,
    ...(points && { points }),
  };
}

function isTooWide(lens: Lens): boolean {
  return lens.pixelToRay([0, 0])[2] < Math.cos((WIDEST_STRAIGHT_VIEW * Math.PI) / 180);
}

/** Trims the crop to even sides. The scale stays 1 at the centre, unless that would outgrow the frames. */
function toWholePixels(crop: CropArea, frame: Size): { crop: CropArea; output: Size } {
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

function checkArguments(footage: Footage, options: SolveOptions): void {
  if (!Array.isArray(footage?.light) || !Array.isArray(footage.tracks)) {
    refuse("footage", footage, "what a tracker's close() returns");
  }
  checkSize(footage);
  if (footage.light.length === 0) refuse("The number of frames", 0, "at least 1");
  const { mode = "auto" } = options;
  if (!["auto", "lock", "smooth"].includes(mode)) refuse("mode", mode, '"auto", "lock" or "smooth"');
  const ranges = {
    maxZoom: [1, 10],
    aspect: [0.1, 10],
    smoothingFrames: [0.5, 1000],
    deflickerFrames: [0, 1000],
    keepDistortion: [0, 1],
    focalLength: [1, 1e7],
  } as const;
  for (const [name, [low, high]] of Object.entries(ranges)) {
    const value = options[name as keyof typeof ranges];
    if (value !== undefined && !(typeof value === "number" && value >= low && value <= high)) {
      refuse(name, value, `a number from ${low} to ${high}`);
    }
  }
  if (options.stillAt?.length === 0) refuse("stillAt", "empty", "a list of at least one [x, y]");
}
