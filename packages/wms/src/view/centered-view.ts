import { MERCATOR_EDGE } from "../crs/units.js";
import { refuse } from "../error.js";
import { checkCount, checkObject, checkPositive } from "../request/checks.js";
import type { Point, View } from "../types.js";

export interface CenteredViewOptions {
  /** As in XYZ tiles; it may be fractional. */
  zoom: number;
  /** In CSS pixels. */
  width: number;
  height: number;
  /** Image pixels to a CSS pixel. Default 1. */
  pixelRatio?: number;
  /** The world's width in CSS pixels at zoom 0. Default 256; MapLibre's zoom levels use 512. */
  tileSize?: number;
}

/**
 * The Web Mercator view around `[longitude, latitude]`. Its box may reach past the antimeridian.
 *
 * @example
 * centeredView([8.54, 47.37], { zoom: 12, width: 800, height: 600 });
 */
export function centeredView(center: Point, options: CenteredViewOptions): View {
  const { zoom, width, height, pixelRatio = 1, tileSize = 256 } = checkObject("options", options);
  if (!Array.isArray(center) || !Number.isFinite(center[0]) || !(Math.abs(center[1]) < 90)) {
    refuse("center", center, "[longitude, latitude] in degrees, short of the poles");
  }
  if (!Number.isFinite(zoom)) refuse("zoom", zoom, "a finite number");
  checkPositive("pixelRatio", pixelRatio);
  const columns = Math.max(1, Math.round(checkPositive("width", width) * pixelRatio));
  const rows = Math.max(1, Math.round(checkPositive("height", height) * pixelRatio));
  const halfPixel = MERCATOR_EDGE / (checkCount("tileSize", tileSize) * 2 ** zoom * pixelRatio);
  const x = (center[0] / 180) * MERCATOR_EDGE;
  const y = (Math.asinh(Math.tan((center[1] * Math.PI) / 180)) / Math.PI) * MERCATOR_EDGE;
  return {
    crs: "EPSG:3857",
    bbox: [x - columns * halfPixel, y - rows * halfPixel, x + columns * halfPixel, y + rows * halfPixel],
    width: columns,
    height: rows,
  };
}
