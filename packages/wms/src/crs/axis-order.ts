import { checkCrs } from "../request/checks.js";
import type { AxisOrder, Box, Version } from "../types.js";
import { inEpsgTable } from "./epsg-lookup.js";
import { NORTH_FIRST } from "./epsg-tables.js";
import { normalizeCrs } from "./identifier.js";

function listedOrder(crs: string): AxisOrder {
  return inEpsgTable(NORTH_FIRST, normalizeCrs(crs)) ? "north-first" : "east-first";
}

/** The order in which WMS 1.3.0 writes this CRS's coordinates. An unknown CRS counts as east first. */
export function axisOrder(crs: string): AxisOrder {
  return listedOrder(checkCrs(crs));
}

/** Turns an east-first box into the order a server reads, or back: the swap is its own inverse. */
export function wireOrder(box: Box, crs: string, version: Version, override?: AxisOrder): Box {
  const order = override ?? (version === "1.3.0" ? listedOrder(crs) : "east-first");
  return order === "north-first" ? [box[1], box[0], box[3], box[2]] : box;
}
