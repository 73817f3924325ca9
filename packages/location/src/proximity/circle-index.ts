import RBush, { type BBox } from "rbush";
import type { Position } from "../fix.js";
import { DEGREE } from "../geodesy/angles.js";

/** WGS 84's least radius of curvature, in metres. A metre spans no greater angle anywhere on the ellipsoid. */
const LEAST_RADIUS = 6_335_439;

/**
 * A box in whole microdegrees, rounded outward. Small integers are stored in the box itself where fractions would
 * each lie elsewhere in memory, and a search among many alerts spends its time waiting for memory.
 */
const boxOf = (west: number, south: number, east: number, north: number): BBox => ({
  minX: Math.floor(west * 1e6) | 0,
  minY: Math.floor(south * 1e6) | 0,
  maxX: Math.ceil(east * 1e6) | 0,
  maxY: Math.ceil(north * 1e6) | 0,
});

/** Boxes that cover a circle: two when it crosses the antimeridian. */
function boxesAround({ latitude, longitude }: Position, radius: number): BBox[] {
  const angle = radius / LEAST_RADIUS + 1e-12;
  const [south, north] = [latitude - angle / DEGREE, latitude + angle / DEGREE];
  if (south <= -90 || north >= 90) return [boxOf(-180, Math.max(south, -90), 180, Math.min(north, 90))];
  const reach = Math.asin(Math.min(1, Math.sin(angle) / Math.cos(latitude * DEGREE))) / DEGREE;
  const box = (centre: number) => boxOf(centre - reach, south, centre + reach, north);
  if (Math.abs(longitude) + reach < 180) return [box(longitude)];
  return [box(longitude), box(longitude - Math.sign(longitude) * 360)];
}

type Entry<Item> = BBox & { item: Item };

/** Finds the circles that may touch another, anywhere on the globe. */
export class CircleIndex<Item> {
  private readonly tree = new RBush<Entry<Item>>();
  /** Added since the last search. Loading many at once is quicker, and builds a tree whose nodes overlap less. */
  private readonly waiting = new Set<Entry<Item>>();

  /** Returns the function that takes it out again. */
  add(item: Item, centre: Position, radius: number): () => void {
    const entries = boxesAround(centre, radius).map(({ minX, minY, maxX, maxY }) => ({
      minX,
      minY,
      maxX,
      maxY,
      item,
    }));
    for (const entry of entries) this.waiting.add(entry);
    return () => {
      for (const entry of entries) if (!this.waiting.delete(entry)) this.tree.remove(entry);
    };
  }

  /** May hold more than those that touch, and one of them twice. */
  near(centre: Position, radius: number): Item[] {
    if (this.waiting.size > 0) {
      this.tree.load([...this.waiting]);
      this.waiting.clear();
    }
    const items: Item[] = [];
    for (const box of boxesAround(centre, radius))
      for (const { item } of this.tree.search(box)) items.push(item);
    return items;
  }

  clear(): void {
    this.tree.clear();
    this.waiting.clear();
  }
}
