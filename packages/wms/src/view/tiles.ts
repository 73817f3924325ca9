import { crsKey } from "../crs/identifier.js";
import { MERCATOR_EDGE } from "../crs/units.js";
import { refuse } from "../error.js";
import { checkCount, checkObject, checkPositive, checkText } from "../request/checks.js";
import type { MapOptions } from "../request/types.js";
import { getMapUrl } from "../request/urls.js";
import type { UrlInput, View } from "../types.js";
import { type DensityOptions, withDensity } from "./density.js";

/** Row 0 is the northernmost. A column outside the world wraps around. */
export interface Tile {
  z: number;
  x: number;
  y: number;
}

export interface TileOptions extends DensityOptions {
  /** Web Mercator (the default; one tile at zoom 0) or WGS 84 (two tiles at zoom 0), in any spelling. */
  crs?: string;
  /** In CSS pixels. Default 256. */
  tileSize?: number;
  /** CSS pixels added on every side, so that symbols and labels are not cut at tile edges. Default 0. */
  gutter?: number;
}

export interface TileView extends View {
  /** Image pixels to crop from every side. */
  gutter: number;
}

const MAX_ZOOM = 40;

/** The box and image size of an XYZ tile. */
export function tileView(tile: Tile, options: TileOptions = {}): TileView {
  const { z, x, y } = checkObject("tile", tile);
  const { crs = "EPSG:3857", tileSize = 256, gutter = 0, pixelRatio = 1 } = options;
  const key = crsKey(checkText("crs", crs));
  if (key !== "EPSG:3857" && key !== "EPSG:4326") refuse("crs", crs, "EPSG:3857 or EPSG:4326 for XYZ tiles");
  if (!Number.isInteger(z) || z < 0 || z > MAX_ZOOM) refuse("z", z, `a whole number from 0 to ${MAX_ZOOM}`);
  const rows = 2 ** z;
  if (!Number.isInteger(x)) refuse("x", x, "a whole number");
  if (!Number.isInteger(y) || y < 0 || y >= rows) refuse("y", y, `a whole number from 0 to ${rows - 1}`);
  if (!Number.isFinite(gutter) || gutter < 0) refuse("gutter", gutter, "0 or more pixels");
  checkPositive("pixelRatio", pixelRatio);

  const columns = key === "EPSG:4326" ? 2 * rows : rows;
  const span = (key === "EPSG:4326" ? 180 : 2 * MERCATOR_EDGE) / rows;
  const inner = Math.max(1, Math.round(checkCount("tileSize", tileSize) * pixelRatio));
  const border = Math.round(gutter * pixelRatio);
  const margin = border / inner;
  // Counting from the world's centre gives neighbours the same edge to the last digit, and an exact 0.
  const left = (((x % columns) + columns) % columns) - columns / 2;
  const top = rows / 2 - y;
  return {
    crs,
    bbox: [
      (left - margin) * span,
      (top - 1 - margin) * span,
      (left + 1 + margin) * span,
      (top + margin) * span,
    ],
    width: inner + 2 * border,
    height: inner + 2 * border,
    gutter: border,
  };
}

/**
 * The GetMap URL of an XYZ tile.
 *
 * @example
 * getTileUrl("https://example.org/wms", { z: 1, x: 0, y: 0 }, { layers: ["roads"], pixelRatio: 2 });
 */
export function getTileUrl(base: UrlInput, tile: Tile, options: MapOptions & TileOptions): string {
  return getMapUrl(base, { ...withDensity(checkObject("options", options)), ...tileView(tile, options) });
}
