export const RADIANS = Math.PI / 180;

/** The same meridian from -180 to 180. Values in that range come back untouched. */
export function wrapLongitude(degrees: number): number {
  return Math.abs(degrees) <= 180 ? degrees : degrees - 360 * Math.round(degrees / 360);
}

/** The same direction from 0 up to, but not including, 360. */
export function wrapBearing(degrees: number): number {
  return degrees >= 0 && degrees < 360 ? degrees : ((degrees % 360) + 360) % 360;
}
