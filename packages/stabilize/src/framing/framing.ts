import type { CropArea } from "@ediza/lens";
import { angleBetween, between, IDENTITY, type Matrix } from "../math/rotation.js";
import { quantile } from "../math/statistics.js";
import type { CameraPath } from "../motion/camera-path.js";
import { fills, largestCrop, shrink, type Viewer } from "./crop.js";
import type { StabilizeMode } from "./mode.js";
import { lockedViews, pullBack, type Run, relax, smoothViews } from "./views.js";

export interface FrameView {
  /** Turns a ray of the film's view into the frame's ray. */
  correction: Matrix;
  /** The correction that it would have had without a zoom limit. */
  wanted: Matrix;
}

export interface Framing {
  crop: CropArea;
  /** Against the crop of a camera that does not move. */
  zoom: number;
  views: (FrameView | undefined)[];
}

export interface FramingOptions {
  mode: StabilizeMode;
  aspect: number;
  maxZoom: number;
  smoothingFrames: number;
}

export const LOCK_ZOOM_LIMIT = 2;
const SMOOTH_ZOOM_LIMIT = 1.25;
/** How much more zoom a few jolted frames may cost all the others, where the user set no limit. */
const JOLT_ALLOWANCE = 1.25;

export function runsOf(path: CameraPath): Run[] {
  const runs = new Map<number, Run>();
  path.forEach((orientation, frame) => {
    if (!orientation) return;
    const run = runs.get(orientation.scene) ?? { frames: [], rotations: [] };
    run.frames.push(frame);
    run.rotations.push(orientation.rotation);
    runs.set(orientation.scene, run);
  });
  return [...runs.values()];
}

/** The zoom that holds one view in all but the tenth of the frames that stray furthest. */
export function zoomToLock(viewer: Viewer, runs: readonly Run[], aspect: number): number {
  const corrections = runs.flatMap((run) =>
    lockedViews(run).map((view, i) => between(view, run.rotations[i]!)),
  );
  const angles = corrections.map((correction) => angleBetween(IDENTITY, correction));
  const limit = corrections.length < 5 ? Number.POSITIVE_INFINITY : quantile(angles, 0.9);
  const calm = corrections.filter((_, i) => angles[i]! <= limit);
  return (
    largestCrop(viewer, [IDENTITY], aspect).width / largestCrop(viewer, [IDENTITY, ...calm], aspect).width
  );
}

export function defaultZoomLimit(mode: StabilizeMode, lockZoom: number): number {
  return mode === "lock" ? JOLT_ALLOWANCE * Math.min(LOCK_ZOOM_LIMIT, lockZoom) : SMOOTH_ZOOM_LIMIT;
}

export function frameFilm(viewer: Viewer, path: CameraPath, options: FramingOptions): Framing {
  const { mode, aspect, maxZoom, smoothingFrames } = options;
  const runs = runsOf(path);
  const wanted = runs.map((run) => (mode === "lock" ? lockedViews(run) : smoothViews(run, smoothingFrames)));
  const corrections = runs.flatMap((run, r) =>
    run.rotations.map((rotation, i) => between(wanted[r]![i]!, rotation)),
  );
  // An unsolved frame is shown as it was shot, so the identity must fit too.
  const cropFor = (some: Matrix[]) => largestCrop(viewer, [IDENTITY, ...some], aspect);

  const whole = cropFor([]);
  let taken = wanted;
  let crop = cropFor(corrections);
  if (crop.width * maxZoom < whole.width) {
    crop = shrink(whole, maxZoom);
    const allows = (correction: Matrix) => fills(viewer, correction, crop);
    if (mode === "lock") {
      // A few frames that cannot be held anyway are not worth any zoom.
      const held = corrections.filter(allows);
      const wider = held.length >= 0.8 * corrections.length ? cropFor(held) : crop;
      if (wider.width > crop.width) crop = wider;
    }
    taken = runs.map((run, r) =>
      mode === "lock"
        ? wanted[r]!.map((view, i) => pullBack(run.rotations[i]!, view, allows))
        : relax(run, wanted[r]!, smoothingFrames, allows),
    );
  }

  const views: Framing["views"] = path.map(() => undefined);
  runs.forEach(({ frames, rotations }, r) => {
    frames.forEach((frame, i) => {
      views[frame] = {
        correction: between(taken[r]![i]!, rotations[i]!),
        wanted: between(wanted[r]![i]!, rotations[i]!),
      };
    });
  });
  return { crop, zoom: whole.width / crop.width, views };
}
