import { inEpsgTable } from "./epsg-lookup.js";
import { IN_DEGREES, IN_FEET } from "./epsg-tables.js";
import { crsKey } from "./identifier.js";

/** Metres from Greenwich to the antimeridian in Web Mercator. */
export const MERCATOR_EDGE = 20037508.342789244;

export function isGeographic(crs: string): boolean {
  return inEpsgTable(IN_DEGREES, crsKey(crs));
}

/** At the equator for degrees, as the standard's scale rule has it. An unknown CRS counts as metres. */
export function metresPerUnit(crs: string): number {
  if (isGeographic(crs)) return MERCATOR_EDGE / 180;
  return inEpsgTable(IN_FEET, crsKey(crs)) ? 0.3048 : 1;
}

/** The easting of the antimeridian, in a CRS whose map repeats beyond it. */
export function worldEdge(crs: string): number | undefined {
  if (isGeographic(crs)) return 180;
  return /^EPSG:(?:3857|3395|4087)$/.test(crsKey(crs)) ? MERCATOR_EDGE : undefined;
}
