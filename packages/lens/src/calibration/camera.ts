import { createLens, type Lens } from "../model/lens.js";
import { createOptics } from "../model/optics.js";
import type { OpenCvModel } from "../model/profile.js";
import type { ImageSize } from "../model/size.js";

/** Places in a camera's parameters. OpenCV's coefficients follow from `TERMS` on, in their order. */
export const FOCAL = 0;
export const ASPECT = 1;
export const CENTRE = [2, 3];
export const TERMS = 4;
export const TANGENTIAL = [6, 7];
export const RADIAL = { brown: [4, 5, 8], fisheye: [4, 5, 6, 7] };
export const DENOMINATOR = [9, 10, 11];
const PARAMETER_COUNT = 12;

/** A lens as a solver sees it. Results land in its fields, so that the inner loops do not allocate. */
export abstract class Camera {
  x = 0.5;
  y = 0.5;
  /** Derivatives of x, then of y, by the ray's three components. */
  readonly byRay = new Float64Array(6);
  readonly xByParameter = new Float64Array(PARAMETER_COUNT);
  readonly yByParameter = new Float64Array(PARAMETER_COUNT);

  abstract project(x: number, y: number, z: number, withDerivatives: boolean): void;
  abstract toLens(): Lens;
  /** A copy whose parameters at `free` have changed by `step`. */
  abstract moved(free: readonly number[], step: ArrayLike<number>): this;
  /** Whether a solver may get here from `other` in one step. */
  abstract isNear(other: this): boolean;
}

/** Any lens, with nothing to solve. */
export class FixedCamera extends Camera {
  private readonly optics;
  private readonly point = { x: 0.5, y: 0.5, z: 0.5 };

  constructor(private readonly lens: Lens) {
    super();
    this.optics = createOptics(lens);
  }

  project(x: number, y: number, z: number, withDerivatives: boolean): void {
    const { point, byRay } = this;
    const nudge = 1e-7;
    this.trace(x, y, z);
    const { x: offsetX, y: offsetY } = point;
    this.x = offsetX + this.lens.cx;
    this.y = offsetY + this.lens.cy;
    for (let axis = 0; withDerivatives && axis < 3; axis++) {
      this.trace(axis === 0 ? x + nudge : x, axis === 1 ? y + nudge : y, axis === 2 ? z + nudge : z);
      byRay[axis] = (point.x - offsetX) / nudge;
      byRay[axis + 3] = (point.y - offsetY) / nudge;
    }
  }

  private trace(x: number, y: number, z: number): void {
    this.point.x = x;
    this.point.y = y;
    this.point.z = z;
    this.optics.rayToPhoto(this.point, false);
  }

  toLens(): Lens {
    return this.lens;
  }

  moved(): this {
    return this;
  }

  isNear(): boolean {
    return true;
  }
}

/** One of OpenCV's models, with analytic derivatives. */
export class FreeCamera extends Camera {
  constructor(
    readonly model: OpenCvModel,
    readonly size: ImageSize,
    readonly parameters: Float64Array,
  ) {
    super();
    this.xByParameter[CENTRE[0]!] = 1;
    this.yByParameter[CENTRE[1]!] = 1;
  }

  static centred(model: OpenCvModel, size: ImageSize, focalLength: number, terms: number[] = []): FreeCamera {
    const parameters = new Float64Array(PARAMETER_COUNT);
    parameters.set([focalLength, 1, (size.width - 1) / 2, (size.height - 1) / 2, ...terms]);
    return new FreeCamera(model, size, parameters);
  }

  get focalLength(): number {
    return this.parameters[FOCAL]!;
  }

  isNear(other: this): boolean {
    const isWithinDouble = (place: number) =>
      Math.abs(Math.log2(this.parameters[place]! / other.parameters[place]!)) < 1;
    return isWithinDouble(FOCAL) && isWithinDouble(ASPECT) && this.parameters.every(Number.isFinite);
  }

  moved(free: readonly number[], step: ArrayLike<number>): this {
    const parameters = this.parameters.slice();
    for (const [index, place] of free.entries()) parameters[place]! += step[index]!;
    return new FreeCamera(this.model, this.size, parameters) as this;
  }

  /** A copy with the parameters at `places` set to 0. */
  without(places: readonly number[]): FreeCamera {
    return this.moved(
      places,
      places.map((place) => -this.parameters[place]!),
    );
  }

  toLens(): Lens {
    const { model, size, parameters } = this;
    const [fx = 0, aspect = 1, cx, cy] = parameters;
    const count = model === "fisheye" ? 4 : DENOMINATOR.some((place) => parameters[place] !== 0) ? 8 : 5;
    const coefficients = parameters.subarray(TERMS, TERMS + count);
    return createLens({
      model,
      width: size.width,
      height: size.height,
      fx,
      fy: fx * aspect,
      cx,
      cy,
      coefficients,
    });
  }

  project(x: number, y: number, z: number, withDerivatives: boolean): void {
    if (this.model === "brown") this.projectBrown(x, y, z, withDerivatives);
    else this.projectFisheye(x, y, z, withDerivatives);
  }

  private projectBrown(rayX: number, rayY: number, rayZ: number, withDerivatives: boolean): void {
    const { parameters: p, byRay, xByParameter: dx, yByParameter: dy } = this;
    const fx = p[0]!;
    const fy = fx * p[1]!;
    const p1 = p[6]!;
    const p2 = p[7]!;
    const inverseZ = rayZ > 0 ? 1 / rayZ : Number.NaN;
    const x = rayX * inverseZ;
    const y = rayY * inverseZ;
    const r2 = x * x + y * y;
    const inverseBelow = 1 / (1 + r2 * (p[9]! + r2 * (p[10]! + r2 * p[11]!)));
    const gain = (1 + r2 * (p[4]! + r2 * (p[5]! + r2 * p[8]!))) * inverseBelow;
    const bentX = x * gain + 2 * p1 * x * y + p2 * (r2 + 2 * x * x);
    const bentY = y * gain + p1 * (r2 + 2 * y * y) + 2 * p2 * x * y;
    this.x = fx * bentX + p[2]!;
    this.y = fy * bentY + p[3]!;
    if (!withDerivatives) return;

    const aboveSlope = p[4]! + r2 * (2 * p[5]! + r2 * 3 * p[8]!);
    const belowSlope = p[9]! + r2 * (2 * p[10]! + r2 * 3 * p[11]!);
    const slope = 2 * (aboveSlope - gain * belowSlope) * inverseBelow;
    const mixed = (slope * x * y + 2 * p1 * x + 2 * p2 * y) * inverseZ;
    byRay[0] = fx * (gain + slope * x * x + 2 * p1 * y + 6 * p2 * x) * inverseZ;
    byRay[1] = fx * mixed;
    byRay[2] = -(byRay[0] * x + byRay[1] * y);
    byRay[3] = fy * mixed;
    byRay[4] = fy * (gain + slope * y * y + 6 * p1 * y + 2 * p2 * x) * inverseZ;
    byRay[5] = -(byRay[3] * x + byRay[4] * y);
    this.differentiateScale(bentX, bentY);
    dx[6] = fx * 2 * x * y;
    dy[6] = fy * (r2 + 2 * y * y);
    dx[7] = fx * (r2 + 2 * x * x);
    dy[7] = fy * 2 * x * y;
    for (let term = 0, power = r2 * inverseBelow; term < 3; term++, power *= r2) {
      const place = term < 2 ? 4 + term : 8;
      dx[place] = fx * x * power;
      dy[place] = fy * y * power;
      dx[9 + term] = -fx * x * power * gain;
      dy[9 + term] = -fy * y * power * gain;
    }
  }

  private projectFisheye(x: number, y: number, z: number, withDerivatives: boolean): void {
    const { parameters: p, byRay } = this;
    const fx = p[0]!;
    const fy = fx * p[1]!;
    const offAxis = Math.max(Math.sqrt(x * x + y * y), 1e-12);
    const angle = Math.atan2(offAxis, z);
    const a2 = angle * angle;
    const radius = angle * (1 + a2 * (p[4]! + a2 * (p[5]! + a2 * (p[6]! + a2 * p[7]!))));
    const cos = x / offAxis;
    const sin = y / offAxis;
    this.x = fx * radius * cos + p[2]!;
    this.y = fy * radius * sin + p[3]!;
    if (!withDerivatives) return;

    const slope = 1 + a2 * (3 * p[4]! + a2 * (5 * p[5]! + a2 * (7 * p[6]! + a2 * 9 * p[7]!)));
    const perLength = slope / (offAxis * offAxis + z * z);
    const around = radius / offAxis;
    const outward = perLength * z - around;
    byRay[0] = fx * (around + outward * cos * cos);
    byRay[1] = fx * outward * cos * sin;
    byRay[2] = -fx * perLength * x;
    byRay[3] = fy * outward * cos * sin;
    byRay[4] = fy * (around + outward * sin * sin);
    byRay[5] = -fy * perLength * y;
    this.differentiateScale(radius * cos, radius * sin);
    for (let place = TERMS, power = angle * a2; place < TERMS + 4; place++, power *= a2) {
      this.xByParameter[place] = fx * cos * power;
      this.yByParameter[place] = fy * sin * power;
    }
  }

  private differentiateScale(bentX: number, bentY: number): void {
    this.xByParameter[FOCAL] = bentX;
    this.yByParameter[FOCAL] = bentY * this.parameters[ASPECT]!;
    this.yByParameter[ASPECT] = bentY * this.focalLength;
  }
}
