import { createLens, type Lens, type LensProfile, resizeLens } from "@ediza/lens";
import { rethrow, StabilizeError } from "../error.js";
import { type Footage, pointAt } from "../footage.js";
import { checkSameShape } from "../picture.js";
import { calibrate, type LensChoice, plainLens } from "./calibrate.js";
import { roughLens } from "./rough-lens.js";
import { Sightlines } from "./sightlines.js";
import { findStillPoints, type Preference, type StillPoints } from "./still-points.js";
import { isWalk } from "./walk.js";

export interface CameraOptions {
  /** The lens to use, for a picture of the frames' shape. `"none"` corrects no distortion. */
  lens?: LensProfile | "none";
  /** A likely lens, such as one looked up from EXIF. It is used unless the points speak against it. */
  candidateLens?: LensProfile;
  /** A likely focal length in pixels, for footage that does not reveal it. */
  focalLength?: number;
  /** Places in the first frame, as `[x, y]`, that are known to stand still. What moves with them is held. */
  stillAt?: readonly (readonly [x: number, y: number])[];
}

export interface Camera extends LensChoice {
  sightlines: Sightlines;
  still: StillPoints;
  /** Whether it moves through the scene, so that not even the furthest points stand still. */
  walks: boolean;
}

/** A candidate is set aside when it holds less than this share of the points that a solved lens holds. */
const CANDIDATE_SHARE = 0.5;

/** Settles the lens and the still points, each of which is needed to find the other. */
export function solveCamera(footage: Footage, options: CameraOptions): Camera {
  const { lens: given, candidateLens, focalLength, stillAt } = options;
  const near = stillAt && preferenceFor(footage, stillAt);
  const lookThrough = (choice: LensChoice): Camera => {
    const sightlines = new Sightlines(footage, choice.lens);
    const still = footage.chosen
      ? { tracks: new Set(footage.tracks.keys()), lifetime: footage.light.length, tolerance: 0 }
      : findStillPoints(sightlines, near);
    return {
      ...choice,
      sightlines,
      still,
      walks: isWalk(sightlines, still),
    };
  };
  const adopt = (name: string, profile: LensProfile) => {
    const lens = fitToFrames(name, profile, footage);
    return lens.fx ? lens : createLens({ ...lens, fx: focalLength ?? roughLens(footage, undefined).fx });
  };
  if (given && given !== "none") {
    const name = given.name ? `, ${given.name},` : "";
    return lookThrough({
      lens: adopt("The lens", given),
      source: "given",
      reason: `The given profile${name} is used.`,
    });
  }

  const rough = lookThrough({ lens: roughLens(footage, focalLength), source: "none", reason: "" });
  // A lens without distortion is no guide to what stands still, so the rough lens's verdict stays.
  const settle = (choice: LensChoice, { still, walks }: Camera): Camera =>
    choice.source === "none"
      ? { ...choice, sightlines: new Sightlines(footage, choice.lens), still, walks }
      : lookThrough(choice);
  const plain = (why: string) => settle(plainLens(footage, rough.still, focalLength, why), rough);
  if (given === "none") return plain("Lens correction is switched off.");

  let doubt = "";
  if (candidateLens) {
    const lens = adopt("The candidate lens", candidateLens);
    const profile = `The profile of ${lens.name ?? "the likely lens"}`;
    const camera = lookThrough({ lens, source: "candidate", reason: `${profile} is used.` });
    if (rough.walks || camera.still.tracks.size >= CANDIDATE_SHARE * rough.still.tracks.size) return camera;
    doubt = ` ${profile} does not fit these frames, which may be cropped or corrected already.`;
  }
  if (rough.walks) return plain("A camera that travels through the scene cannot be calibrated.");
  let camera = rough;
  // A better lens can reveal more still points, and those a better lens.
  for (
    let round = 0, basis = 0;
    round < 3 && (round === 0 || camera.still.tracks.size > 1.2 * basis);
    round++
  ) {
    basis = camera.still.tracks.size;
    camera = settle(calibrate(footage, camera.still, focalLength), camera);
  }
  return { ...camera, reason: camera.reason + doubt };
}

function fitToFrames(name: string, profile: LensProfile, footage: Footage): Lens {
  try {
    checkSameShape(name, createLens(profile), footage);
    return resizeLens(profile, footage);
  } catch (error) {
    return rethrow(error, `${name} is unusable: `);
  }
}

function preferenceFor(
  { tracks, width, height }: Footage,
  places: NonNullable<CameraOptions["stillAt"]>,
): Preference {
  const reach = 0.04 * Math.max(width, height);
  const first = tracks.reduce((frame, track) => Math.min(frame, track.firstFrame), Number.POSITIVE_INFINITY);
  const closeness = new Float64Array(tracks.length);
  for (const [x, y] of places) {
    const distances = tracks.map((track) => {
      const [atX, atY] = pointAt(track, first) ?? [Number.POSITIVE_INFINITY, 0];
      return Math.hypot(atX - x, atY - y) / reach;
    });
    if (!(x >= 0 && x < width && y >= 0 && y < height && distances.some((distance) => distance < 2))) {
      throw new StabilizeError(
        "untrackable-point",
        `Nothing could be followed near ${x},${y} in the ${width}x${height} frame. Choose a place with more texture.`,
      );
    }
    distances.forEach((distance, track) => {
      closeness[track] = Math.max(closeness[track]!, Math.exp(-2 * distance ** 2));
    });
  }
  return (track) => closeness[track]!;
}
