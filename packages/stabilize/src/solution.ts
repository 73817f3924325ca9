import type { Calibration, CropArea, Lens } from "@ediza/lens";
import type { Mode } from "./framing/mode.js";
import type { Tone } from "./light/tone.js";
import type { LensSource } from "./motion/calibrate.js";
import type { Size } from "./picture.js";

/**
 * - `missing`: the frame had no picture
 * - `unsolved`: it shares no points with other frames, and is shown as it was shot
 * - `uncertain`: its points agree far less than in other frames
 * - `limited`: it is not turned all the way, to keep the zoom limit
 */
export type FrameFlag = "missing" | "unsolved" | "uncertain" | "limited";

export interface FrameSolution extends Tone {
  /** Nine numbers, row by row, that turn a ray of the film's view into the frame's ray. */
  rotation: number[];
  flag?: FrameFlag;
  /** How far still points lie from their place, in pixels of the frame (90th percentile). Absent if unsolved. */
  drift?: { before: number; after: number };
  /** The brightness, as linear light from 0 to 1, of the part that the film shows. Absent if there was no picture. */
  brightness?: { before: number; after: number };
}

/** All that is needed to render any one frame. `width` and `height` are those of the frames that go in. */
export interface Solution extends Size {
  mode: Mode;
  /** A sentence for the user. */
  modeReason: string;
  lens: Lens;
  lensSource: LensSource;
  /** A sentence for the user. */
  lensReason: string;
  /** Set if `lensSource` is `"calibrated"`. */
  calibration?: Omit<Calibration, "lens">;
  keepDistortion: number;
  /** The part of the straightened, steadied frame that every frame fills. */
  crop: CropArea;
  /** The size of a rendered frame. Both sides are even, as video encoders need. */
  output: Size;
  /** The magnification that steadying costs. */
  zoom: number;
  /** The share of a frame's area that the film shows, from 0 to 1. */
  keptArea: number;
  frames: FrameSolution[];
  /** The points of one frame, as `[x, y]`: those the film is held on, and the others. */
  points?: { frame: number; still: [x: number, y: number][]; rejected: [x: number, y: number][] };
}
