import type { Projection } from "./profile.js";
import { type Cursor, radiusOf, scale } from "./warp.js";

interface AngleLaw {
  /** In focal lengths, for an angle off the axis in radians. */
  radius(angle: number): number;
  angle(radius: number): number;
  readonly maxAngle: number;
}

export const ANGLE_LAWS: Record<Projection, AngleLaw> = {
  rectilinear: { radius: (angle) => Math.tan(angle), angle: (r) => Math.atan(r), maxAngle: Math.PI / 2 },
  equidistant: { radius: (angle) => angle, angle: (r) => r, maxAngle: Math.PI },
  equisolid: {
    radius: (angle) => 2 * Math.sin(angle / 2),
    angle: (r) => 2 * Math.asin(r / 2),
    maxAngle: Math.PI,
  },
  stereographic: {
    radius: (angle) => 2 * Math.tan(angle / 2),
    angle: (r) => 2 * Math.atan(r / 2),
    maxAngle: Math.PI,
  },
  orthographic: { radius: (angle) => Math.sin(angle), angle: (r) => Math.asin(r), maxAngle: Math.PI / 2 },
  // Michel Thoby's fit to the Nikkor 10.5 mm fisheye.
  thoby: {
    radius: (angle) => 1.47 * Math.sin(0.713 * angle),
    angle: (r) => Math.asin(r / 1.47) / 0.713,
    maxAngle: Math.PI / 2 / 0.713,
  },
};

/** Turns a ray into a position in focal lengths; NaN if the projection cannot show it. */
export function project(law: AngleLaw, point: Cursor): void {
  if (law === ANGLE_LAWS.rectilinear) {
    scale(point, point.z > 0 ? 1 / point.z : Number.NaN);
    return;
  }
  const offAxis = radiusOf(point);
  const angle = Math.atan2(offAxis, point.z);
  if (angle !== 0) scale(point, angle < law.maxAngle ? law.radius(angle) / offAxis : Number.NaN);
}

/** Turns a rectilinear position in focal lengths into this projection's, with less work than a ray takes. */
export function bend(law: AngleLaw, point: Cursor): void {
  const radius = radiusOf(point);
  if (radius !== 0) scale(point, law.radius(Math.atan(radius)) / radius);
}

/** Turns a position in focal lengths into a unit ray; NaN outside the image circle. */
export function unproject(law: AngleLaw, point: Cursor): void {
  const radius = radiusOf(point);
  if (law === ANGLE_LAWS.rectilinear || radius === 0) {
    point.z = 1 / Math.sqrt(1 + radius * radius);
    scale(point, point.z);
    return;
  }
  const unbounded = law.angle(radius);
  const angle = unbounded < law.maxAngle ? unbounded : Number.NaN;
  point.z = Math.cos(angle);
  scale(point, Math.sin(angle) / radius);
}
