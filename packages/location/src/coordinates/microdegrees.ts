import { checkObject, invalidArgument } from "../check.js";
import { checkPosition, type Position } from "../fix.js";

/** Whole millionths of a degree, as in Android's `GeoPoint`. */
export interface Microdegrees {
  latitudeE6: number;
  longitudeE6: number;
}

/** Rounds to the nearest, the same way in both hemispheres. */
export function toMicrodegrees(position: Position): Microdegrees {
  checkPosition("The position", position);
  const round = (degrees: number) =>
    degrees < 0 ? 0 - Math.round(-degrees * 1e6) : Math.round(degrees * 1e6);
  return { latitudeE6: round(position.latitude), longitudeE6: round(position.longitude) };
}

/** A position in degrees. */
export function fromMicrodegrees(point: Microdegrees): Position {
  checkObject("The point", point);
  for (const name of ["latitudeE6", "longitudeE6"] as const) {
    if (!Number.isInteger(point[name])) throw invalidArgument(name, "a whole number", point[name]);
  }
  const position = { latitude: point.latitudeE6 / 1e6, longitude: point.longitudeE6 / 1e6 };
  checkPosition("The point", position);
  return position;
}
