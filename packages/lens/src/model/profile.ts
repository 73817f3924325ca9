import { checkOptions, show } from "../checks.js";
import { LensError } from "../error.js";

export const LENS_MODELS = ["brown", "fisheye", "poly3", "poly5", "ptlens", "polynomial"] as const;
export const PROJECTIONS = [
  "rectilinear",
  "equidistant",
  "equisolid",
  "stereographic",
  "orthographic",
  "thoby",
] as const;

/**
 * How `coefficients` are read:
 * - `brown`: OpenCV's `[k1, k2, p1, p2, k3?, k4?, k5?, k6?]`, with 4, 5 or 8 terms
 * - `fisheye`: OpenCV's `[k1, k2, k3, k4]`
 * - `poly3`: `[k1]`; `poly5`: `[k1, k2]`; `ptlens`: `[a, b, c]`, as in Lensfun
 * - `polynomial`: `[c1, c2, ...]` of r' = c1 r + c2 r² + ...
 */
export type LensModel = (typeof LENS_MODELS)[number];

/** The models that OpenCV has, and that the calibrations solve. */
export type OpenCvModel = "brown" | "fisheye";

/** How a flawless lens of this kind turns the angle off its axis into a radius. */
export type Projection = (typeof PROJECTIONS)[number];

/** The distance from the centre at which r = 1: a number of pixels, or a part of the frame. */
export type RadiusUnit = number | "half-short-side" | "half-long-side" | "half-diagonal";

/** Lateral chromatic aberration. Each channel lies at `t0 + t1 s + t2 s²` times green's radius s. */
export interface ChromaticAberration<Radius = number> {
  readonly radius: Radius;
  readonly red: readonly number[];
  readonly blue: readonly number[];
}

/** The photo receives `1 + k1 u² + k2 u⁴ + ...` of the centre's light at radius u. */
export interface Vignetting<Radius = number> {
  readonly radius: Radius;
  readonly coefficients: readonly number[];
}

/** What `createLens` takes. */
export interface LensOptions<Radius = RadiusUnit> {
  readonly model: LensModel;
  /** Size of the photo in pixels. */
  readonly width: number;
  readonly height: number;
  readonly coefficients: ArrayLike<number>;
  /** Focal length in pixels. `brown` and `fisheye` need it; the others only for rays and rotations. */
  readonly fx?: number;
  /** Defaults to `fx`. */
  readonly fy?: number;
  /** Optical centre in pixels. Defaults to the middle of the photo. */
  readonly cx?: number;
  readonly cy?: number;
  /** `polynomial` needs it; `poly3`, `poly5` and `ptlens` default to half the short side. */
  readonly radius?: Radius;
  /** For `polynomial`: `"undistort"` if it turns the photo's radius into the ideal one. */
  readonly direction?: "distort" | "undistort";
  /** For the Lensfun models and `polynomial`. Defaults to `"rectilinear"`. */
  readonly projection?: Projection;
  /** Make the ideal picture rectilinear, where it would keep the lens's `projection`. OpenCV's models always do. */
  readonly rectify?: boolean;
  readonly tca?: ChromaticAberration<Radius>;
  readonly vignetting?: Vignetting<Radius>;
  /** For people: which lens, at which setting. */
  readonly name?: string;
}

/** A lens as plain data, with every length in pixels. */
export interface LensProfile extends LensOptions<number> {
  readonly coefficients: readonly number[];
  readonly cx: number;
  readonly cy: number;
}

export const LENS_FIELDS = [
  "name",
  "model",
  "width",
  "height",
  "fx",
  "fy",
  "cx",
  "cy",
  "coefficients",
  "radius",
  "direction",
  "projection",
  "rectify",
  "tca",
  "vignetting",
] as const;

export const MAX_TERMS = 16;
const TERM_COUNTS: Partial<Record<LensModel, number[]>> = {
  brown: [4, 5, 8],
  fisheye: [4],
  poly3: [1],
  poly5: [2],
  ptlens: [3],
};

/** OpenCV's models measure the radius in focal lengths. */
export function isOpenCvModel(model: LensModel): model is OpenCvModel {
  return model === "brown" || model === "fisheye";
}

/** Checks the options, fills in defaults and copies the arrays. Kept free of zod, to keep `createLens` small. */
export function toProfile(options: LensOptions): LensProfile {
  if (typeof options !== "object" || options === null || Array.isArray(options))
    refuse("The lens", options, "an object");
  checkOptions(options, LENS_FIELDS, "invalid-lens");
  const { model, width, height, tca, vignetting, name } = options;
  oneOf("model", model, LENS_MODELS);
  for (const [field, size] of Object.entries({ width, height })) {
    if (!Number.isInteger(size) || size < 1) refuse(field, size, "a whole number of pixels, at least 1");
  }
  const coefficients = terms("coefficients", options.coefficients);
  const counts = TERM_COUNTS[model];
  if (counts && !counts.includes(coefficients.length)) {
    refuse(`The number of ${model} coefficients`, coefficients.length, counts.join(" or "));
  }
  if (name !== undefined && typeof name !== "string") refuse("name", name, "text");
  const hasFocalLength = isOpenCvModel(model) || (options.fx ?? options.fy) !== undefined;
  return Object.freeze({
    ...(name !== undefined && { name }),
    model,
    width,
    height,
    ...(hasFocalLength && { fx: length("fx", options.fx), fy: length("fy", options.fy ?? options.fx) }),
    cx: finite("cx", options.cx ?? (width - 1) / 2),
    cy: finite("cy", options.cy ?? (height - 1) / 2),
    coefficients,
    ...radialFields(options),
    ...(tca && {
      tca: Object.freeze({
        radius: radiusInPixels("tca.radius", tca.radius, options),
        red: terms("tca.red", tca.red),
        blue: terms("tca.blue", tca.blue),
      }),
    }),
    ...(vignetting && {
      vignetting: Object.freeze({
        radius: radiusInPixels("vignetting.radius", vignetting.radius, options),
        coefficients: terms("vignetting.coefficients", vignetting.coefficients),
      }),
    }),
  });
}

function radialFields(options: LensOptions): Partial<LensProfile> {
  const { model, radius, direction = "distort", projection = "rectilinear", rectify } = options;
  oneOf("direction", direction, model === "polynomial" ? ["distort", "undistort"] : ["distort"]);
  if (isOpenCvModel(model)) {
    for (const field of ["radius", "projection"] as const) {
      if (options[field] !== undefined) refuse(field, options[field], `left out, since ${model} fixes it`);
    }
    return {};
  }
  oneOf("projection", projection, PROJECTIONS);
  if (typeof (rectify ?? false) !== "boolean") refuse("rectify", rectify, "true or false");
  const unit = radius ?? (model === "polynomial" ? undefined : "half-short-side");
  return {
    radius: radiusInPixels("radius", unit, options),
    ...(direction === "undistort" && { direction }),
    ...(projection !== "rectilinear" && { projection, ...(rectify && { rectify: true }) }),
  };
}

function radiusInPixels(field: string, unit: RadiusUnit | undefined, { width, height }: LensOptions): number {
  if (unit === "half-short-side") return Math.min(width, height) / 2;
  if (unit === "half-long-side") return Math.max(width, height) / 2;
  if (unit === "half-diagonal") return Math.hypot(width, height) / 2;
  if (typeof unit === "number") return length(field, unit);
  return refuse(field, unit, 'a number of pixels, "half-short-side", "half-long-side" or "half-diagonal"');
}

function terms(field: string, values: ArrayLike<number>): readonly number[] {
  if (typeof values !== "object" || !(values?.length >= 1 && values.length <= MAX_TERMS)) {
    refuse(field, values, `a list of 1 to ${MAX_TERMS} numbers`);
  }
  return Object.freeze(Array.from(values, (value, index) => finite(`${field}[${index}]`, value)));
}

function finite(field: string, value: number): number {
  return Number.isFinite(value) ? value : refuse(field, value, "a finite number");
}

function length(field: string, value: number | undefined): number {
  if (value !== undefined && Number.isFinite(value) && value > 0) return value;
  return refuse(field, value, "a number of pixels above 0");
}

function oneOf(field: string, value: string, allowed: readonly string[]): void {
  if (!allowed.includes(value)) refuse(field, value, allowed.map((word) => `"${word}"`).join(" or "));
}

function refuse(field: string, value: unknown, expected: string): never {
  throw new LensError("invalid-lens", `${field} is ${show(value)}, but must be ${expected}.`);
}
