import { checkFlags, checkOptions, checkPoint, refuse } from "../checks.js";
import { LensError } from "../error.js";
import { createOptics, type FoldOver, requireFocalLength } from "./optics.js";
import { type LensOptions, type LensProfile, toProfile } from "./profile.js";
import { createRadialCurve, polynomial, type RadialCurve } from "./radial-curve.js";
import { checkRotation, type Rotation, turn } from "./rotation.js";
import { type Cursor, radiusOf, scale } from "./warp.js";

/** `[x, y]`, with pixel centres at integers. */
export type Pixel = [x: number, y: number];

/** A direction from the camera: x to the right, y down, z forward. */
export type Ray = [x: number, y: number, z: number];

/** A colour of the photo. */
export type Channel = "red" | "green" | "blue";

/** For every mapping of a lens. */
export interface PointOptions {
  /** Whose position in the photo is meant, for a lens with `tca`. Defaults to green. */
  channel?: Channel;
  /** How the camera was turned against the ideal picture. Needs the focal length. */
  rotation?: Rotation;
}

/** For the mappings from the ideal picture to the photo. */
export interface DistortOptions extends PointOptions {
  /** Give NaN beyond the fold, where the formula points back into the photo. */
  maskFoldOver?: boolean;
}

/** For the mappings of a flat array. */
export interface BatchOptions {
  /** Receives the result. It may be the input, when both have the same length. */
  output?: Float32Array | Float64Array;
}

type BatchResult<Options> = Options extends { output: infer Output } ? Output : Float64Array;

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

const POINT_OPTIONS = ["channel", "rotation", "maskFoldOver", "output"] as const;
const NO_OPTIONS = {};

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
    return refuse("channel", channel, '"red", "green" or "blue"');
  }

  function checkPointOptions(options: DistortOptions & BatchOptions, usesRays: boolean): void {
    if (usesRays) requireFocalLength(profile, "A ray");
    if (options === NO_OPTIONS) return;
    checkOptions(options, POINT_OPTIONS);
    if (options.maskFoldOver !== undefined) checkFlags(options, ["maskFoldOver"]);
    if (!options.rotation) return;
    requireFocalLength(profile, "A rotation");
    checkRotation(options.rotation);
  }

  function towardsPhoto(fromRay: boolean, options: DistortOptions = NO_OPTIONS): Step {
    checkPointOptions(options, fromRay);
    const { channel, rotation, maskFoldOver } = options;
    const fringe = fringeOf(channel);
    const maskFold = fromRay || maskFoldOver === true;
    return (point) => {
      if (fromRay || rotation) {
        if (!fromRay) optics.idealToRay(point);
        if (rotation) turn(point, rotation, 3, 1);
        optics.rayToPhoto(point, maskFold);
      } else optics.idealToPhoto(point, maskFold);
      if (fringe) scale(point, fringe.gain(radiusOf(point) / tca!.radius));
    };
  }

  function fromPhoto(toRay: boolean, options: PointOptions = NO_OPTIONS): Step {
    checkPointOptions(options, toRay);
    const { channel, rotation } = options;
    const fringe = fringeOf(channel);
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
    checkPoint(inputSize === 2 ? "The pixel" : "The ray", input, inputSize);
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
    const output = options?.output ?? new Float64Array(length);
    // An array of integers would silently cut off the fractions.
    if (!Array.isArray(output) && !/^Float(32|64)Array$/.test(output[Symbol.toStringTag]))
      refuse("output", output, "a Float64Array or Float32Array");
    if (output.length !== length) refuse("output.length", output.length, `${length}`);
    run(step, input, inputSize, output, outSize);
    return output as BatchResult<Options>;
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
      checkPoint("The pixel", pixel);
      if (!vignetting) return 1;
      const light = polynomial(
        falloff,
        ((pixel[0]! - cx) ** 2 + (pixel[1]! - cy) ** 2) / vignetting.radius ** 2,
      );
      return light <= 0 ? 0 : 1 / light;
    },
  });
}
