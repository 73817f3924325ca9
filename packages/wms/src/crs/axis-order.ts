import type { AxisOrder, Box, Version } from "../types.js";
import { normalizeCrs } from "./identifier.js";
import { NORTH_FIRST_RUNS } from "./north-first-codes.js";

let runs: number[] | undefined;

/** The order in which WMS 1.3.0 writes this CRS's coordinates. An unknown CRS counts as east first. */
export function axisOrder(crs: string): AxisOrder {
  let remaining = Number(/^EPSG:(\d+)$/.exec(normalizeCrs(crs))?.[1] ?? 0);
  runs ??= NORTH_FIRST_RUNS.split(",").map((run) => Number.parseInt(run, 36));
  for (let index = 0; index < runs.length; index++) {
    remaining -= runs[index]!;
    if (remaining < 0) return index % 2 ? "north-first" : "east-first";
  }
  return "east-first";
}

/** Turns an east-first box into the order a server reads, or back: the swap is its own inverse. */
export function wireOrder(box: Box, crs: string, version: Version, override?: AxisOrder): Box {
  const order = override ?? (version === "1.3.0" ? axisOrder(crs) : "east-first");
  return order === "north-first" ? [box[1], box[0], box[3], box[2]] : box;
}
