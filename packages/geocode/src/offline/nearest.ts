import type { Lookup } from "../geocoder.js";
import { contains, distanceAtLeast, distanceBetween } from "../geometry.js";
import type { Position } from "../model.js";
import type { GazetteerEntry } from "./entry.js";

/** A scan that skips by latitude is quick enough for any list that fits in memory, and needs no index. */
export function nearestEntries(
  entries: GazetteerEntry[],
  position: Position,
  { limit, boxes }: Lookup,
  maxDistance: number,
): GazetteerEntry[] {
  const nearest: { entry: GazetteerEntry; distance: number }[] = [];
  const keepNearest = () => nearest.sort((a, b) => a.distance - b.distance).splice(limit);
  let bound = maxDistance;
  for (const entry of entries) {
    if (distanceAtLeast(position, entry) > bound) continue;
    const distance = distanceBetween(position, entry);
    if (distance > bound || !contains(boxes, entry)) continue;
    if (nearest.push({ entry, distance }) < 2 * limit) continue;
    keepNearest();
    bound = nearest.at(-1)!.distance;
  }
  keepNearest();
  return nearest.map(({ entry }) => entry);
}
