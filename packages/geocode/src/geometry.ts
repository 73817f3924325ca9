import type { Box, Position } from "./model.js";

const RADIANS = Math.PI / 180;
const MEAN_EARTH_RADIUS = 6_371_008.8;

/** Metres on a sphere, which is within 0.6% of the ellipsoid: enough to rank places. */
export function distanceBetween(a: Position, b: Position): number {
  const north = Math.sin(((b.latitude - a.latitude) * RADIANS) / 2);
  const east = Math.sin(((b.longitude - a.longitude) * RADIANS) / 2);
  const haversine = north ** 2 + Math.cos(a.latitude * RADIANS) * Math.cos(b.latitude * RADIANS) * east ** 2;
  return 2 * MEAN_EARTH_RADIUS * Math.asin(Math.min(1, Math.sqrt(haversine)));
}

/** The north-south part of the distance, which is cheap and never more than the whole. */
export const distanceAtLeast = (a: Position, b: Position): number =>
  Math.abs(a.latitude - b.latitude) * RADIANS * MEAN_EARTH_RADIUS;

export const wrapLongitude = (degrees: number): number =>
  Math.abs(degrees) <= 180 ? degrees : degrees - 360 * Math.round(degrees / 360);

/** One box within ±180, or two where it crosses the antimeridian. A map's view may run past 180 or the poles. */
export function splitBox([west, south, east, north]: Readonly<Box>): Box[] {
  const [left, right] = east - west >= 360 ? [-180, 180] : [wrapLongitude(west), wrapLongitude(east)];
  const spans =
    left <= right
      ? [[left, right]]
      : [
          [left, 180],
          [-180, right],
        ].filter(([from, to]) => from !== to);
  return spans.map(([from, to]) => [from!, Math.max(-90, south), to!, Math.min(90, north)]);
}

export const contains = (boxes: Box[] | undefined, { latitude, longitude }: Position): boolean =>
  !boxes ||
  boxes.some(
    ([west, south, east, north]) =>
      longitude >= west && longitude <= east && latitude >= south && latitude <= north,
  );
