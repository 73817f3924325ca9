import { LensError } from "../error.js";
import { createOptics, type FoldOver, requireFocalLength } from "./optics.js";
import { type LensOptions, type LensProfile, toProfile } from "./profile.js";
import { createRadialCurve, polynomial, type RadialCurve } from "./radial-curve.js";
import { type Cursor, radiusOf, scale } from "./warp.js";

/** `[x, y]`, with pixel centres at integers. */
export type Pixel = [x: number, y: number];

/** A direction from the camera: x to the right, y down, z forward. */
export type Ray = [x: number, y: number, z: number];

/** Nine numbers, row by row, of the matrix that turns a ray of the reference view into the photo's ray. */
export type Rotation = ArrayLike<number>;

export type Channel = "red" | "green" | "blue";

export interface PointOptions {
  /** Whose position in the photo is meant, for a lens with `tca`. Defaults to green. */
  channel?: Channel;
  /** How the camera was turned against the ideal picture. Needs the focal length. */
  rotation?: Rotation;
}

export interface DistortOptions extends PointOptions {
  /** Give NaN beyond the fold, where the formula points back into the photo. */
  maskFoldOver?: boolean;
}

export interface BatchOptions {
  /** Receives the result. It may be the input, when both have the same length. */
  out?: Float32Array | Float64Array;
}

type BatchResult<Options> = Options extends { out: infer Out } ? Out : Float64Array;

/** A profile with its mappings. A point that has no counterpart maps to NaN. */
export interface Lens extends LensProfile {
  /** Set if the curve turns back before the corners of the photo or of the ideal picture. */
  readonly foldOver: FoldOver | null;
  /** Where the photo shows a pixel of the ideal picture. */
  distort(pixel: ArrayLike<number>, options?: DistortOptions): Pixel;
  /** Where a pixel of the photo lies in the ideal picture. */
  undistort(pixel: ArrayLike<number>, options?: PointOptions): Pixel;
  /** `distort` for `[x0, y0, x1, y1, ...]`. */
  distortPoints<Options extends DistortOptions & BatchOptions>(
    points: ArrayLike<number>,
    options?: Options,
  ): BatchResult<Options>;
  /** `undistort` for `[x0, y0, x1, y1, ...]`. */
  undistortPoints<Options extends PointOptions & BatchOptions>(
    points: ArrayLike<number>,
    options?: Options,
  ): BatchResult<Options>;
  /** The unit ray that a pixel of the photo sees. */
  pixelToRay(pixel: ArrayLike<number>, options?: PointOptions): Ray;
  /** Where the photo shows a ray of any length; NaN beyond the fold. */
  rayToPixel(ray: ArrayLike<number>, options?: PointOptions): Pixel;
  /** `pixelToRay` from `[x0, y0, x1, ...]` to `[x0, y0, z0, x1, ...]`. */
  pixelsToRays<Options extends PointOptions & BatchOptions>(
    points: ArrayLike<number>,
    options?: Options,
  ): BatchResult<Options>;
  /** `rayToPixel` from `[x0, y0, z0, x1, ...]` to `[x0, y0, x1, ...]`. */
  raysToPixels<Options extends PointOptions & BatchOptions>(
    rays: ArrayLike<number>,
    options?: Options,
  ): BatchResult<Options>;
  /** The factor, in linear light, that removes vignetting at a pixel of the photo; 0 where no light arrives. */
  vignettingGain(pixel: ArrayLike<number>): number;
}

type Step = (point: Cursor) => void;
type Output = { [index: number]: number; readonly length: number };

/** Builds a lens from its model and terms. A lens is valid options too: `createLens({ ...lens, tca: undefined })`. */
export function createLens(options: LensOptions): Lens {
  const profile = toProfile(options);
  const optics = createOptics(profile);
  const { cx, cy, tca, vignetting } = profile;
  const fringes = tca && { red: createRadialCurve(tca.red), blue: createRadialCurve(tca.blue) };
  const falloff = Float64Array.of(1, ...(vignetting?.coefficients ?? []));

  function fringeOf(channel: Channel = "green"): RadialCurve | undefined {
    if (channel === "green") return undefined;
    if (channel === "red" || channel === "blue") return fringes?.[channel];
    throw new LensError("invalid-argument", `channel is "${channel}", but must be "red", "green" or "blue".`);
  }

  function checkRotation(rotation: Rotation | undefined, usesRays: boolean): void {
    if (rotation || usesRays) requireFocalLength(profile, usesRays ? "A ray" : "A rotation");
    if (rotation && (rotation.length !== 9 || !Array.from(rotation).every(Number.isFinite))) {
      throw new LensError(
        "invalid-argument",
        "rotation must be nine finite numbers: a 3x3 matrix, row by row.",
      );
    }
  }

  function towardsPhoto(fromRay: boolean, { channel, rotation, maskFoldOver }: DistortOptions = {}): Step {
    const fringe = fringeOf(channel);
    const maskFold = fromRay || maskFoldOver === true;
    checkRotation(rotation, fromRay);
    return (point) => {
      if (fromRay || rotation) {
        if (!fromRay) optics.idealToRay(point);
        if (rotation) turn(point, rotation, 3, 1);
        optics.rayToPhoto(point, maskFold);
      } else optics.idealToPhoto(point, maskFold);
      if (fringe) scale(point, fringe.gain(radiusOf(point) / tca!.radius));
    };
  }

  function fromPhoto(toRay: boolean, { channel, rotation }: PointOptions = {}): Step {
    const fringe = fringeOf(channel);
    checkRotation(rotation, toRay);
    return (point) => {
      if (fringe) scale(point, 1 / fringe.gain(fringe.invert(radiusOf(point) / tca!.radius)));
      if (toRay || rotation) {
        optics.photoToRay(point);
        if (rotation) turn(point, rotation, 1, 3);
        if (!toRay) optics.rayToIdeal(point);
      } else optics.photoToIdeal(point);
    };
  }

  function run(step: Step, input: ArrayLike<number>, inputSize: number, out: Output, outSize: number): void {
    const point = { x: 0.5, y: 0.5, z: 0.5 };
    const [inputX, inputY] = inputSize === 2 ? [cx, cy] : [0, 0];
    const [outX, outY] = outSize === 2 ? [cx, cy] : [0, 0];
    for (let from = 0, to = 0; from < input.length; from += inputSize, to += outSize) {
      point.x = input[from]! - inputX;
      point.y = input[from + 1]! - inputY;
      if (inputSize === 3) point.z = input[from + 2]!;
      step(point);
      out[to] = point.x + outX;
      out[to + 1] = point.y + outY;
      if (outSize === 3) out[to + 2] = point.z;
    }
  }

  function one<Out extends Output>(step: Step, input: ArrayLike<number>, inputSize: number, out: Out): Out {
    checkPoint(input, inputSize);
    run(step, input, inputSize, out, out.length);
    return out;
  }

  function many<Options extends BatchOptions>(
    step: Step,
    input: ArrayLike<number>,
    inputSize: number,
    outSize: number,
    options?: Options,
  ): BatchResult<Options> {
    if (input?.length % inputSize !== 0 || (input.length > 0 && typeof input[0] !== "number")) {
      throw new LensError(
        "invalid-argument",
        `Points must be one flat list with ${inputSize} numbers for each.`,
      );
    }
    const length = (input.length / inputSize) * outSize;
    const out = options?.out ?? new Float64Array(length);
    if (out.length !== length) {
      throw new LensError(
        "invalid-argument",
        `out holds ${out.length} numbers, but the result has ${length}.`,
      );
    }
    run(step, input, inputSize, out, outSize);
    return out as BatchResult<Options>;
  }

  return Object.freeze<Lens>({
    ...profile,
    foldOver: optics.foldOver,
    distort: (pixel, options) => one<Pixel>(towardsPhoto(false, options), pixel, 2, [0, 0]),
    undistort: (pixel, options) => one<Pixel>(fromPhoto(false, options), pixel, 2, [0, 0]),
    pixelToRay: (pixel, options) => one<Ray>(fromPhoto(true, options), pixel, 2, [0, 0, 0]),
    rayToPixel: (ray, options) => one<Pixel>(towardsPhoto(true, options), ray, 3, [0, 0]),
    distortPoints: (points, options) => many(towardsPhoto(false, options), points, 2, 2, options),
    undistortPoints: (points, options) => many(fromPhoto(false, options), points, 2, 2, options),
    pixelsToRays: (points, options) => many(fromPhoto(true, options), points, 2, 3, options),
    raysToPixels: (rays, options) => many(towardsPhoto(true, options), rays, 3, 2, options),
    vignettingGain(pixel) {
      checkPoint(pixel, 2);
      if (!vignetting) return 1;
      const light = polynomial(
        falloff,
        ((pixel[0]! - cx) ** 2 + (pixel[1]! - cy) ** 2) / vignetting.radius ** 2,
      );
      return light <= 0 ? 0 : 1 / light;
    },
  });
}

function checkPoint(point: ArrayLike<number>, size: number): void {
  if (point?.length === size && typeof point[0] === "number" && typeof point[1] === "number") return;
  throw new LensError(
    "invalid-argument",
    size === 2 ? "A pixel must be [x, y]." : "A ray must be [x, y, z].",
  );
}

/** Multiplies by the matrix; swapping the strides multiplies by its transpose, which undoes a rotation. */
function turn(point: Cursor, matrix: Rotation, row: number, column: number): void {
  const { x, y, z } = point;
  point.x = matrix[0]! * x + matrix[column]! * y + matrix[2 * column]! * z;
  point.y = matrix[row]! * x + matrix[row + column]! * y + matrix[row + 2 * column]! * z;
  point.z = matrix[2 * row]! * x + matrix[2 * row + column]! * y + matrix[2 * row + 2 * column]! * z;
}
