import { invalidArgument } from "../error.js";
import type { Box } from "../model.js";
import { RADIANS, wrapLongitude } from "../values/angle.js";

/** How a view draws latitude: stretched toward the poles as web maps do, or at the scale of longitude. */
export type Projection = "web-mercator" | "equirectangular";

/** A rectangle in map units: x is longitude, and y has the same scale. */
export interface Window {
  left: number;
  right: number;
  bottom: number;
  top: number;
}

export interface View {
  /** One, or the two halves of a box whose west is greater than its east. */
  windows: Window[];
  unitsPerPixel: number;
  toY(latitude: number): number;
  toLatitude(y: number): number;
}

/** Keeps the poles, which Mercator puts at infinity, at a finite place far outside any map. */
const MAX_LATITUDE = 89.9999;

const mercatorY = (latitude: number) =>
  Math.atanh(Math.sin(Math.max(-MAX_LATITUDE, Math.min(MAX_LATITUDE, latitude)) * RADIANS)) / RADIANS;
const mercatorLatitude = (y: number) => Math.atan(Math.sinh(y * RADIANS)) / RADIANS;

export function createView(bbox: Readonly<Box>, width: number, projection: Projection): View {
  const [left, south, right, north] = bbox ?? [];
  // Such a box crosses the antimeridian or, as [350, 10] does, the start of longitudes that run to 360.
  const [west, east] = left > right ? [wrapLongitude(left), wrapLongitude(right)] : [left, right];
  if (
    ![left, south, right, north].every(Number.isFinite) ||
    south >= north ||
    west === east ||
    west - east >= 360
  ) {
    throw invalidArgument("bbox", "[west, south, east, north] in degrees, around some area", bbox?.join());
  }
  if (!(width > 0 && Number.isFinite(width)))
    throw invalidArgument("width", "the view's width in pixels", width);
  const isMercator = projection === "web-mercator";
  const toY = isMercator ? mercatorY : Number;
  const span = east > west ? east - west : east - west + 360;
  const ranges =
    span > 360
      ? [[-180, 180]]
      : east > west
        ? [[west, east]]
        : [
            [west, 180],
            [-180, east],
          ];
  return {
    windows: ranges
      .map(([left, right]) => ({ left: left!, right: right!, bottom: toY(south), top: toY(north) }))
      .filter(({ left, right }) => left < right),
    unitsPerPixel: span / width,
    toY,
    toLatitude: isMercator ? mercatorLatitude : Number,
  };
}

/** The part of a step that lies in a window: fractions of the step, and the turns of 360 degrees that put it there. */
export interface Piece {
  enter: number;
  leave: number;
  shift: number;
  window: Window;
}

/** Liang and Barsky's clipping, for each copy of the step that the repeating world puts in a window. */
export function clipStep(windows: Window[], x: number, y: number, dx: number, dy: number): Piece[] {
  const pieces: Piece[] = [];
  for (const window of windows) {
    const { left, right, bottom, top } = window;
    if (Math.max(y, y + dy) < bottom || Math.min(y, y + dy) > top) continue;
    const firstTurn = Math.ceil((left - Math.max(x, x + dx)) / 360);
    for (let shift = 360 * firstTurn; Math.min(x, x + dx) + shift <= right; shift += 360) {
      let enter = 0;
      let leave = 1;
      if (dx !== 0) {
        enter = Math.max(enter, ((dx > 0 ? left : right) - x - shift) / dx);
        leave = Math.min(leave, ((dx > 0 ? right : left) - x - shift) / dx);
      }
      if (dy !== 0) {
        enter = Math.max(enter, ((dy > 0 ? bottom : top) - y) / dy);
        leave = Math.min(leave, ((dy > 0 ? top : bottom) - y) / dy);
      }
      if (enter < leave) pieces.push({ enter, leave, shift, window });
      // A step along the antimeridian lies on both edges of a whole world, and is drawn once.
      if (dx === 0) break;
    }
  }
  return pieces.length > 1 ? pieces.sort((a, b) => a.enter - b.enter) : pieces;
}
