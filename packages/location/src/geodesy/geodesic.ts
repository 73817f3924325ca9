import geographiclib from "geographiclib-geodesic";
import { checkFinite, checkObject } from "../check.js";
import { checkPosition, type Position, wrapBearing } from "../fix.js";

/** A stretch of a geodesic. A `Course` will do. */
export interface Leg {
  /** Degrees from true north on setting out. */
  bearing: number;
  /** Metres. */
  distance: number;
}

/** The shortest path between two positions. */
export interface Course {
  /** Metres. */
  distance: number;
  /** Degrees from true north on setting out, from 0 up to 360. */
  bearing: number;
  /** The same on arrival. */
  finalBearing: number;
}

/**
 * Metres along the WGS 84 ellipsoid.
 *
 * @example
 * distanceBetween({ latitude: 0, longitude: 0 }, { latitude: 0, longitude: 1 }); // 111319.49…
 */
export function distanceBetween(from: Position, to: Position): number {
  checkPosition("The start", from);
  checkPosition("The end", to);
  const { WGS84, DISTANCE } = geographiclib.Geodesic;
  return WGS84.Inverse(from.latitude, from.longitude, to.latitude, to.longitude, DISTANCE).s12!;
}

/** Distance and bearings along the WGS 84 ellipsoid. */
export function courseBetween(from: Position, to: Position): Course {
  checkPosition("The start", from);
  checkPosition("The end", to);
  const { s12, azi1, azi2 } = geographiclib.Geodesic.WGS84.Inverse(
    from.latitude,
    from.longitude,
    to.latitude,
    to.longitude,
  );
  return { distance: s12!, bearing: wrapBearing(azi1!), finalBearing: wrapBearing(azi2!) };
}

/** Where one stands, and faces, after `distance` metres on setting out at `bearing` degrees. */
export function destination(from: Position, leg: Leg): Position & { bearing: number } {
  checkPosition("The start", from);
  checkObject("The leg", leg);
  const { lat2, lon2, azi2 } = geographiclib.Geodesic.WGS84.Direct(
    from.latitude,
    from.longitude,
    checkFinite("bearing", leg.bearing),
    checkFinite("distance", leg.distance),
  );
  return { latitude: lat2!, longitude: lon2!, bearing: wrapBearing(azi2!) };
}
