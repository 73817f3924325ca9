import { refuse } from "../error.js";
import type { Box, Point, Version, View } from "../types.js";

export function isVersion(version: unknown): version is Version {
  return version === "1.3.0" || version === "1.1.1" || version === "1.1.0";
}

export function checkVersion(version: Version = "1.3.0"): Version {
  return isVersion(version) ? version : refuse("version", version, '"1.1.1" or "1.3.0"');
}

export function checkObject<Value>(field: string, value: Value): Value {
  return typeof value === "object" && value !== null ? value : refuse(field, value, "an object");
}

export function checkText(field: string, value: string): string {
  return typeof value === "string" && value.trim() ? value : refuse(field, value, "text that is not empty");
}

export function checkCrs(crs: string): string {
  if (/^\s*\d+\s*$/.test(crs)) refuse("crs", crs, `a code with its authority, such as "EPSG:${crs}"`);
  return checkText("crs", crs);
}

export function checkCount(field: string, value: number): number {
  return Number.isSafeInteger(value) && value > 0 ? value : refuse(field, value, "a whole number above 0");
}

export function checkPositive(field: string, value: number): number {
  return Number.isFinite(value) && value > 0 ? value : refuse(field, value, "a number above 0");
}

export function checkFourNumbers(bbox: Box): void {
  if (!Array.isArray(bbox) || bbox.length !== 4 || !bbox.every(Number.isFinite)) {
    refuse("bbox", bbox, "an array of four finite numbers: [west, south, east, north]");
  }
}

export function checkBox(bbox: Box): Box {
  checkFourNumbers(bbox);
  if (bbox[1] >= bbox[3]) refuse("bbox", bbox, "[west, south, east, north] with south below north");
  if (bbox[0] >= bbox[2]) {
    refuse(
      "bbox",
      bbox,
      "[west, south, east, north] with west below east (a client's getMap or splitView crosses the antimeridian)",
    );
  }
  return bbox;
}

/** The pixel without its fractions, which some servers refuse. */
export function checkPixel(pixel: Point, { width, height }: View): Point {
  const inside = (value: number, size: number) => typeof value === "number" && value >= 0 && value < size;
  if (!Array.isArray(pixel) || !inside(pixel[0], width) || !inside(pixel[1], height)) {
    refuse("pixel", pixel, `[x, y] inside the ${width} × ${height} image`);
  }
  return [Math.floor(pixel[0]), Math.floor(pixel[1])];
}

export function toList(field: string, value: string | readonly string[]): readonly string[] {
  if (typeof value === "string") return value.split(",");
  if (Array.isArray(value) && value.every((item) => typeof item === "string")) return value;
  return refuse(field, value, "a name or an array of names");
}

export function checkLayers(field: string, value: string | readonly string[]): readonly string[] {
  const names = toList(field, value);
  if (!names.length || names.some((name) => !name.trim())) refuse(field, value, "one or more layer names");
  return names;
}
