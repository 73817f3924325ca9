/** In radians. */
export const DEGREE = Math.PI / 180;

/** From -180 up to 180. */
export function wrapLongitude(degrees: number): number {
  return degrees - 360 * Math.floor((degrees + 180) / 360);
}
