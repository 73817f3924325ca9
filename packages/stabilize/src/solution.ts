import type { Calibration, CropArea, ImageSize, Lens } from "@ediza/lens";
import { refuse } from "./checks.js";
import type { StabilizeMode } from "./framing/mode.js";
import type { FrameTone } from "./light/tone.js";
import type { LensSource } from "./motion/calibrate.js";

/**
 * - `missing`: the frame had no picture
 * - `unsolved`: it shares no points with other frames, and is shown as it was shot
 * - `uncertain`: its points agree far less than in other frames
 * - `limited`: it is not turned all the way, to keep the zoom limit
 */
export type FrameFlag = "missing" | "unsolved" | "uncertain" | "limited";

/** How one frame is turned and lit. */
export interface FrameSolution extends FrameTone {
  /** Nine numbers, row by row, that turn a ray of the film's view into the frame's ray. */
  rotation: number[];
  flag?: FrameFlag;
  /** How far still points lie from their place, in pixels of the frame (90th percentile). Absent if unsolved. */
  drift?: { before: number; after: number };
  /** The brightness, as linear light from 0 to 1, of the part that the film shows. Absent if there was no picture. */
  brightness?: { before: number; after: number };
}

/** All that is needed to render any one frame. `width` and `height` are those of the frames that go in. */
export interface Solution extends ImageSize {
  mode: StabilizeMode;
  /** A sentence for the user. */
  modeReason: string;
  /** At the frames' size. It always has a focal length. */
  lens: Lens;
  lensSource: LensSource;
  /** A sentence for the user. */
  lensReason: string;
  /** Set if `lensSource` is `"calibrated"`. */
  calibration?: Omit<Calibration, "lens">;
  /** The part of the lens's look that the film keeps, from 0 to 1. */
  keepDistortion: number;
  /** The part of the straightened, steadied frame that every frame fills, in pixels. */
  crop: CropArea;
  /** The size of a rendered frame. Both sides are even, as video encoders need. */
  output: ImageSize;
  /** The magnification that steadying costs. */
  zoom: number;
  /** The share of a frame's area that the film shows, from 0 to 1. */
  keptArea: number;
  frames: FrameSolution[];
  /** The points of one frame, as `[x, y]`: those the film is held on, and the others. */
  points?: { frame: number; still: [x: number, y: number][]; rejected: [x: number, y: number][] };
}

export function checkSolution(solution: Solution): void {
  if (Array.isArray(solution?.frames) && typeof solution.lens?.distort === "function") return;
  refuse(
    "solution",
    solution,
    "what solve or readSolution gives. To pass one between threads, use writeSolution",
  );
}
