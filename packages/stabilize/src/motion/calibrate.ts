import {
  type Calibration,
  calibrateFromRotation,
  createLens,
  type Lens,
  LensError,
  type RotationCalibration,
} from "@ediza/lens";
import { type Footage, type FootageTrack, pointAt } from "../footage.js";
import { angleBetween } from "../math/rotation.js";
import { evenSample } from "../math/statistics.js";
import { straightFocalLength } from "./rough-lens.js";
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

const MOST_FRAMES = 32;
const MOST_SIGHTINGS = 5000;
/** The distortion must move the corners by this many times its own uncertainty to be believed. */
const SIGNIFICANCE = 5;

export function plainLens(
  footage: Footage,
  still: StillPoints,
  likelyFocal: number | undefined,
  why: string,
): LensChoice {
  const { width, height } = footage;
  const fx = straightFocalLength(
    { ...footage, tracks: [...still.tracks].map((track) => footage.tracks[track]!) },
    likelyFocal,
  );
  const lens = createLens({ model: "brown", width, height, fx, coefficients: [0, 0, 0, 0, 0] });
  return { lens, source: "none", reason: `No distortion is corrected. ${why}` };
}

/** Solves the lens from the still points, or says why they do not show one. */
export function calibrate(footage: Footage, still: StillPoints, likelyFocal: number | undefined): LensChoice {
  const { width, height } = footage;
  const tracks = thin(footage, still);
  let refusal = "";
  for (const focalLength of likelyFocal ? [undefined, likelyFocal] : [undefined]) {
    try {
      const result = calibrateFromRotation(tracks, { width, height, focalLength });
      const { lens, rmsBefore, rmsAfter, uncertainty, warnings } = result;
      if (!isBelievable(result)) {
        return plainLens(
          footage,
          still,
          likelyFocal,
          "The lens is straight, or the camera sways too little to tell.",
        );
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
      refusal ||= error.reason;
    }
  }
  return plainLens(footage, still, likelyFocal, refusal);
}

/**
 * The stated uncertainty takes errors for independent, but shifting shadows and warm air move whole regions alike.
 * An error as large as the points' own, mistaken for distortion, grows by the frame's size over the camera's turn.
 */
function isBelievable({ lens, rmsBefore, rmsAfter, uncertainty, rotations }: RotationCalibration): boolean {
  const solved = rotations.filter((rotation) => rotation !== null);
  const turn = lens.fx! * Math.max(...solved.map((rotation) => angleBetween(solved[0]!, rotation)));
  const shared = (rmsAfter * Math.hypot(lens.cx, lens.cy)) / turn / Math.sqrt(solved.length - 1);
  const correction = Math.hypot(...lens.undistort([0, 0])) || Number.POSITIVE_INFINITY;
  return (
    rmsBefore > 3 * rmsAfter ||
    (rmsBefore > 1.02 * rmsAfter && correction > SIGNIFICANCE * (uncertainty.position + shared))
  );
}

/** A lens has few unknowns, so a sample of the frames and points fixes it as well as all of them would. */
function thin({ tracks, light }: Footage, still: StillPoints): FootageTrack[] {
  const stillTracks = [...still.tracks].map((track) => tracks[track]!);
  const isSeen = new Uint8Array(light.length);
  for (const { firstFrame, points } of stillTracks) {
    for (let at = 0; at < points.length; at += 2)
      if (!Number.isNaN(points[at])) isSeen[firstFrame + at / 2] = 1;
  }
  const seen = [...light.keys()].filter((frame) => isSeen[frame]);
  const span = Math.min(seen.length, Math.ceil(MOST_FRAMES * Math.max(1, still.lifetime / 6)));
  const first = (seen.length - span) >> 1;
  const frames = evenSample(seen.slice(first, first + span), MOST_FRAMES);
  const sampled = stillTracks.flatMap((track) => {
    const points = frames.map((frame) => pointAt(track, frame));
    const count = points.filter(Boolean).length;
    return count < 2 ? [] : [{ count, points: points.flatMap((point) => point ?? [Number.NaN, Number.NaN]) }];
  });
  const sightings = sampled.reduce((sum, { count }) => sum + count, 0);
  const wanted = Math.ceil((sampled.length * MOST_SIGHTINGS) / Math.max(1, sightings));
  return evenSample(sampled, wanted).map(({ points }) => ({ firstFrame: 0, points }));
}
