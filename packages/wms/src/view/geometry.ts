import { metresPerUnit, worldEdge } from "../crs/units.js";
import { checkBox, checkCount, checkCrs, checkFourNumbers, checkObject } from "../request/checks.js";
import type { Point, View } from "../types.js";

/** The standard's pixel, in metres. */
export const STANDARD_PIXEL = 0.00028;

/** The view alone, checked, and with east beyond the antimeridian where it was given below west. */
export function unwrapView(view: View): View {
  const { crs, bbox, width, height } = checkObject("view", view);
  checkFourNumbers(bbox);
  const edge = worldEdge(checkCrs(crs));
  const [west, south, east, north] = bbox;
  return {
    crs,
    bbox: checkBox(
      edge && east < west && east + 2 * edge > west ? [west, south, east + 2 * edge, north] : bbox,
    ),
    width: checkCount("width", width),
    height: checkCount("height", height),
  };
}

/** Ground coordinates of a pixel, whose centre is at integers. The view must be unwrapped. */
export function pixelToGround({ bbox, width, height }: View, column: number, row: number): Point {
  return [
    bbox[0] + ((column + 0.5) * (bbox[2] - bbox[0])) / width,
    bbox[3] - ((row + 0.5) * (bbox[3] - bbox[1])) / height,
  ];
}

/** The view's scale as WMS defines it, to compare with a layer's range: 25000 for 1:25,000. */
export function scaleDenominator(view: View): number {
  const { crs, bbox, width } = unwrapView(view);
  return (((bbox[2] - bbox[0]) / width) * metresPerUnit(crs)) / STANDARD_PIXEL;
}
