import { LensError } from "../error.js";
import { isOpenCvModel, type LensProfile } from "./profile.js";
import { ANGLE_LAWS, bend, project, unproject } from "./projection.js";
import { type Cursor, createWarp, radiusOf, scale } from "./warp.js";

/** Where the distortion curve turns back, as distances from the centre in pixels along x. */
export interface FoldOver {
  readonly idealRadius: number;
  readonly distortedRadius: number;
}

/** The ways between ray, ideal picture and photo, for one point. Pixels are counted from the optical centre. */
export interface Optics {
  idealToPhoto(point: Cursor, maskFold: boolean): void;
  photoToIdeal(point: Cursor): void;
  rayToPhoto(point: Cursor, maskFold: boolean): void;
  photoToRay(point: Cursor): void;
  idealToRay(point: Cursor): void;
  rayToIdeal(point: Cursor): void;
  readonly foldOver: FoldOver | null;
}

export function requireFocalLength(profile: LensProfile, purpose: string): { fx: number; fy: number } {
  const { fx, fy } = profile;
  if (fx !== undefined && fy !== undefined) return { fx, fy };
  throw new LensError(
    "focal-length-unknown",
    `${purpose} needs the focal length, which this ${profile.model} lens lacks. Give it fx, in pixels.`,
  );
}

export function createOptics(profile: LensProfile): Optics {
  const { model, fx = Number.NaN, fy = Number.NaN } = profile;
  const warp = createWarp(profile);
  const unitX = isOpenCvModel(model) ? fx : profile.radius!;
  const unitY = isOpenCvModel(model) ? fy : profile.radius!;
  const projection = ANGLE_LAWS[model === "fisheye" ? "equidistant" : (profile.projection ?? "rectilinear")];
  const rectifies = model === "fisheye" || profile.rectify === true;
  const idealProjection = rectifies ? ANGLE_LAWS.rectilinear : projection;
  if (rectifies) requireFocalLength(profile, "Rectifying");
  const foldIsOneSided = profile.direction === "undistort";

  function applyWarp(point: Cursor, maskFold: boolean): void {
    stretch(point, 1 / unitX, 1 / unitY);
    if (maskFold && radiusOf(point) > warp.foldBefore) scale(point, Number.NaN);
    else warp.forward(point);
    stretch(point, unitX, unitY);
  }

  function removeWarp(point: Cursor): void {
    stretch(point, 1 / unitX, 1 / unitY);
    if (foldIsOneSided && radiusOf(point) > warp.foldAfter) scale(point, Number.NaN);
    else warp.inverse(point);
    stretch(point, unitX, unitY);
  }

  function rayToPhoto(point: Cursor, maskFold: boolean): void {
    project(projection, point);
    stretch(point, fx, fy);
    applyWarp(point, maskFold);
  }

  function photoToRay(point: Cursor): void {
    removeWarp(point);
    stretch(point, 1 / fx, 1 / fy);
    unproject(projection, point);
  }

  function idealToRay(point: Cursor): void {
    stretch(point, 1 / fx, 1 / fy);
    unproject(idealProjection, point);
  }

  function rayToIdeal(point: Cursor): void {
    project(idealProjection, point);
    stretch(point, fx, fy);
  }

  function findFoldOver(): FoldOver | null {
    if (warp.foldBefore === Infinity) return null;
    const fold = { x: warp.foldBefore * unitX, y: 0, z: 0 };
    if (rectifies) {
      stretch(fold, 1 / fx, 1 / fy);
      unproject(projection, fold);
      rayToIdeal(fold);
    }
    const idealRadius = Number.isNaN(fold.x) ? Infinity : fold.x;
    const distortedRadius = warp.foldAfter * unitX;
    const { width, height, cx, cy } = profile;
    const corner = Math.hypot(Math.max(cx, width - 1 - cx), (Math.max(cy, height - 1 - cy) * unitX) / unitY);
    return Math.min(idealRadius, distortedRadius) < corner ? { idealRadius, distortedRadius } : null;
  }

  return {
    rayToPhoto,
    photoToRay,
    idealToRay,
    rayToIdeal,
    foldOver: findFoldOver(),
    idealToPhoto: rectifies
      ? (point, maskFold) => {
          stretch(point, 1 / fx, 1 / fy);
          bend(projection, point);
          stretch(point, fx, fy);
          applyWarp(point, maskFold);
        }
      : applyWarp,
    photoToIdeal: rectifies
      ? (point) => {
          photoToRay(point);
          rayToIdeal(point);
        }
      : removeWarp,
  };
}

function stretch(point: Cursor, x: number, y: number): void {
  point.x *= x;
  point.y *= y;
}
