import type { Projection } from "../model/profile.js";

/** Lenses and cameras as plain data: `database` of `@ediza/lensfun-data`, or what `readLensfun` returns. */
export interface LensDatabase {
  /** Of this layout: 1. */
  readonly version: number;
  readonly lenses: readonly LensEntry[];
  readonly cameras: readonly CameraEntry[];
  readonly mounts: readonly MountEntry[];
}

/** One lens, as measured on one size of sensor. Focal lengths are in millimetres, distances in metres. */
export interface LensEntry {
  readonly maker: string;
  readonly model: string;
  readonly aliases?: readonly string[];
  readonly mounts: readonly string[];
  /** Of the sensor it was calibrated on. */
  readonly cropFactor: number;
  /** Long side over short side of that sensor. */
  readonly aspectRatio: number;
  /** Absent if rectilinear. `"other"` has no radial law, so such a lens gives no rays. */
  readonly projection?: Projection | "other";
  /** Offset of the optical axis, in half short sides. */
  readonly center?: readonly [x: number, y: number];
  /** In millimetres. */
  readonly focalRange?: readonly [min: number, max: number];
  /** Rows of `[focal, ...coefficients]`. Every table is sorted by its first column. */
  readonly distortion?: { readonly model: "poly3" | "poly5" | "ptlens"; readonly rows: Table };
  /** Rows of `[focal, vr, cr, br, vb, cb, bb]`. */
  readonly tca?: Table;
  /** Rows of `[focal, aperture, distance, k1, k2, k3]`. */
  readonly vignetting?: Table;
  /** Rows of `[focal, measured focal]`. */
  readonly realFocal?: Table;
}

export type Table = readonly (readonly number[])[];

/** A camera, under the names that it writes into EXIF. */
export interface CameraEntry {
  readonly maker: string;
  readonly model: string;
  readonly aliases?: readonly string[];
  /** Tells apart cameras, or modes of one, that write the same model. */
  readonly variant?: string;
  readonly mount: string;
  /** The diagonal of a 36 x 24 mm frame over that of its sensor. */
  readonly cropFactor: number;
}

/** A lens mount. */
export interface MountEntry {
  readonly name: string;
  /** Mounts whose lenses also fit, perhaps through an adapter. */
  readonly accepts: readonly string[];
}

export const DATABASE_VERSION = 1;

export const DISTORTION_TERMS = { poly3: ["k1"], poly5: ["k1", "k2"], ptlens: ["a", "b", "c"] };

/** Diagonal of the 36 x 24 mm frame, to which crop factors refer. */
export const FULL_FRAME_DIAGONAL_MM = Math.hypot(36, 24);
