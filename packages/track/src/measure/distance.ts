import geodesic from "geographiclib-geodesic";
import type { Fix } from "../model.js";
import { RADIANS, wrapLongitude } from "../values/angle.js";

const EQUATORIAL_RADIUS = 6_378_137;
const ECCENTRICITY_SQUARED = 0.00669437999014;
/** Degrees. Within this the tangent plane differs from the geodesic by under one part in ten million. */
const SHORT_STEP = 0.02;

type Position = Pick<Fix, "latitude" | "longitude">;

/** Metres on the WGS 84 ellipsoid. Nearly every step of a track is short, and skips the full solution. */
export function distanceBetween(from: Position, to: Position): number {
  const north = to.latitude - from.latitude;
  const east = wrapLongitude(to.longitude - from.longitude);
  if (Math.abs(north) > SHORT_STEP || Math.abs(east) > SHORT_STEP) {
    const { WGS84, DISTANCE } = geodesic.Geodesic;
    return WGS84.Inverse(from.latitude, from.longitude, to.latitude, to.longitude, DISTANCE).s12!;
  }
  const middle = (from.latitude + north / 2) * RADIANS;
  const cosine = Math.cos(middle);
  const flattening = 1 - ECCENTRICITY_SQUARED * (1 - cosine * cosine);
  const x = east * cosine;
  const y = (north * (1 - ECCENTRICITY_SQUARED)) / flattening;
  return EQUATORIAL_RADIUS * RADIANS * Math.sqrt((x * x + y * y) / flattening);
}
