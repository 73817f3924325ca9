import { crsKey, normalizeCrs } from "../crs/identifier.js";
import { refuse } from "../error.js";
import type { Box, Point } from "../types.js";
import type { Capabilities, Layer, LayerNode } from "./model.js";

export function checkCapabilities(capabilities: Capabilities): Capabilities {
  if (Array.isArray(capabilities?.layers)) return capabilities;
  return refuse("capabilities", capabilities, "the result of parseCapabilities or getCapabilities");
}

/** The first layer with exactly this name. */
export function findLayer(capabilities: Capabilities, name: string): Layer | undefined {
  return checkCapabilities(capabilities).layers.find((layer) => layer.name === name);
}

/** Whether two boxes in degrees touch, with longitudes taken around the globe. */
export function overlaps(a: Box, b: Box): boolean {
  const turn = (degrees: number) => ((degrees % 360) + 360) % 360;
  const span = (box: Box) => (box[2] < box[0] ? turn(box[2] - box[0]) : box[2] - box[0]);
  // Well under a millimetre, to absorb the rounding of the remainders.
  const reaches = (from: Box, to: Box) => turn(to[0] - from[0]) <= span(from) + 1e-10;
  return Math.min(a[1], a[3]) <= b[3] && b[1] <= Math.max(a[1], a[3]) && (reaches(a, b) || reaches(b, a));
}

/**
 * Whether a layer's extent holds `[longitude, latitude]`, edges included. The extent may cross the antimeridian
 * or run from 0 to 360. A layer without an extent rules nothing out, so it covers every point.
 *
 * @example
 * covers({ wgs84Bbox: [170, -20, -170, -10] }, [-175, -15]); // true
 */
export function covers(layer: Pick<LayerNode, "wgs84Bbox">, point: Point): boolean {
  if (typeof layer !== "object" || !layer) refuse("layer", layer, "a layer of the capabilities");
  if (!Number.isFinite(point?.[0]) || !Number.isFinite(point[1])) {
    refuse("point", point, "[longitude, latitude] in degrees");
  }
  return !layer.wgs84Bbox || overlaps(layer.wgs84Bbox, [point[0], point[1], point[0], point[1]]);
}

/** Codes that every one of the layers lists, as the first spells them. */
export function commonCrs(layers: readonly Layer[]): string[] {
  const [first, ...others] = [...new Set(layers.map((layer) => layer.crs))];
  return others.reduce((common, codes) => {
    const listed = new Set(codes.map(normalizeCrs));
    return common.filter((code) => listed.has(normalizeCrs(code)));
  }, first ?? []);
}

/** The listed code that takes the same east-first box as `crs`, preferring the same name. */
export function equivalentCrs(listed: readonly string[], crs: string): string | undefined {
  if (listed.includes(crs)) return crs;
  const key = crsKey(crs);
  const equivalents = listed.filter((code) => crsKey(code) === key);
  return equivalents.find((code) => normalizeCrs(code) === normalizeCrs(crs)) ?? equivalents[0];
}
