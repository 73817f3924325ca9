import { thin } from "../calibration/thin.js";
import type { LensEntry, Table } from "./database.js";

/** Each costs a pass over the table. No lens in Lensfun has as many. */
const MAX_DISTANCES_TRIED = 32;

/**
 * A table's terms at a focal length, by Lensfun's spline. Terms for which `shrinks` holds fall roughly as
 * 1 / focal, so the spline runs through their product with it.
 */
export function termsAt(rows: Table, focal: number, shrinks: (term: number) => boolean): number[] {
  const above = rows.findIndex((row) => row[0]! >= focal);
  const nearest = rows.at(above)!;
  if (above <= 0 || nearest[0] === focal) return nearest.slice(1);
  const t = (focal - rows[above - 1]![0]!) / (nearest[0]! - rows[above - 1]![0]!);
  return nearest.slice(1).map((_, term) => {
    const [before, from = 0, to = 0, after] = [-2, -1, 0, 1].map((offset) => {
      const row = rows[above + offset];
      return row && row[term + 1]! * (shrinks(term) ? row[0]! : 1);
    });
    const startSlope = before === undefined ? to - from : (to - before) / 2;
    const endSlope = after === undefined ? to - from : (after - from) / 2;
    const value =
      from + t * t * (3 - 2 * t) * (to - from) + t * (1 - t) * ((1 - t) * startSlope - t * endSlope);
    return shrinks(term) ? value / focal : value;
  });
}

/** `[k1, k2, k3]`, or undefined if nothing was measured near these settings. */
export function vignettingAt(
  entry: LensEntry,
  focal: number,
  aperture: number,
  distance?: number,
): number[] | undefined {
  const { vignetting: rows = [], focalRange: [min, max] = [0, 0] } = entry;
  if (distance === undefined) return mildestVignetting(entry, focal, aperture);
  const sums = [0, 0, 0];
  let totalWeight = 0;
  let closest = Infinity;
  for (const [rowFocal = 0, rowAperture = 0, rowDistance = 0, ...terms] of rows) {
    const gap = Math.hypot(
      (rowFocal - focal) / (max - min || 1),
      4 / rowAperture - 4 / aperture,
      0.1 / rowDistance - 0.1 / distance,
    );
    if (gap < 1e-4) return terms;
    const weight = gap ** -3.5;
    for (const [index, term] of terms.entries()) sums[index]! += weight * term;
    totalWeight += weight;
    closest = Math.min(closest, gap);
  }
  return closest <= 1 ? sums.map((sum) => sum / totalWeight) : undefined;
}

/** Corners left a little dark look natural and bright ones do not, so an unknown distance takes the mildest. */
function mildestVignetting(entry: LensEntry, focal: number, aperture: number): number[] | undefined {
  const cornerLight = (terms: number[]) => terms.reduce((sum, term) => sum + term, 1);
  return thin([...new Set(entry.vignetting?.map((row) => row[2]!))], MAX_DISTANCES_TRIED)
    .map((distance) => vignettingAt(entry, focal, aperture, distance))
    .filter((terms) => terms !== undefined)
    .sort((a, b) => cornerLight(b) - cornerLight(a))[0];
}
