import { type Calibration, calibrateFromRotation, createLens, type Lens, LensError } from "@ediza/lens";
import { type Footage, pointAt, type Track } from "../footage.js";
import { evenSample } from "../math/statistics.js";
import type { Size } from "../picture.js";
import type { StillPoints } from "./still-points.js";

/** Where a solution's lens came from. `none` is a lens without distortion, whose focal length is an estimate. */
export type LensSource = "given" | "candidate" | "calibrated" | "none";

export interface LensChoice {
  lens: Lens;
  source: LensSource;
  /** A sentence for the user. */
  reason: string;
  calibration?: Omit<Calibration, "lens">;
}

const MOST_FRAMES = 40;
const MOST_SIGHTINGS = 12_000;
/** The distortion must move the corners by this many standard deviations to be believed. */
const SIGNIFICANCE = 5;

export function plainLens({ width, height }: Size, focalLength: number, why: string): LensChoice {
  const lens = createLens({ model: "brown", width, height, fx: focalLength, coefficients: [0, 0, 0, 0, 0] });
  return { lens, source: "none", reason: `No distortion is corrected. ${why}` };
}

/** Solves the lens from the still points, or says why they do not show one. */
export function calibrate(
  footage: Footage,
  still: StillPoints,
  roughFocal: number,
  knownFocal?: number,
): LensChoice {
  const tracks = thin(footage, still);
  let refusal = "";
  for (const focalLength of knownFocal ? [undefined, knownFocal] : [undefined]) {
    try {
      const { width, height } = footage;
      const { lens, rmsBefore, rmsAfter, uncertainty, warnings } = calibrateFromRotation(tracks, {
        width,
        height,
        focalLength,
      });
      const [x, y] = lens.undistort([0, 0]);
      const isSignificant =
        !(Math.hypot(x, y) < SIGNIFICANCE * uncertainty.position) && rmsBefore > 1.05 * rmsAfter;
      if (!isSignificant && !(rmsBefore > 1.5 * rmsAfter)) {
        refusal =
          "The still points hold as well without it: the lens is straight, or the camera sways too little to tell.";
        return plainLens(footage, lens.fx!, refusal);
      }
      const reason = `Solved from ${tracks.length} still points.`;
      return {
        lens,
        source: "calibrated",
        reason,
        calibration: { rmsBefore, rmsAfter, uncertainty, warnings },
      };
    } catch (error) {
      if (!(error instanceof LensError && error.code === "calibration-refused")) throw error;
      refusal ||= error.message;
    }
  }
  return plainLens(footage, knownFocal ?? roughFocal, refusal);
}

/** A lens has few unknowns, so a sample of the frames and points fixes it as well as all of them would. */
function thin({ tracks, light }: Footage, still: StillPoints): Track[] {
  const span = Math.min(light.length, Math.ceil(MOST_FRAMES * Math.max(1, still.lifetime / 6)));
  const first = (light.length - span) >> 1;
  const frames = evenSample([...light.keys()].slice(first, first + span), MOST_FRAMES);
  const sampled = [...still.tracks].flatMap((index) => {
    const points = frames.map((frame) => pointAt(tracks[index]!, frame));
    const count = points.filter(Boolean).length;
    return count < 2 ? [] : [{ count, points: points.flatMap((point) => point ?? [Number.NaN, Number.NaN]) }];
  });
  const sightings = sampled.reduce((sum, { count }) => sum + count, 0);
  const wanted = Math.ceil((sampled.length * MOST_SIGHTINGS) / Math.max(1, sightings));
  return evenSample(sampled, wanted).map(({ points }) => ({ firstFrame: 0, points }));
}
