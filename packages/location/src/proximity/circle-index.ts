import RBush, { type BBox } from "rbush";
import type { Position } from "../fix.js";
import { DEGREE } from "../geodesy/angles.js";

/** WGS 84's least radius of curvature, in metres. A metre spans no greater angle anywhere on the ellipsoid. */
const LEAST_RADIUS = 6_335_439;

/** Boxes in degrees that cover a circle: two when it crosses the antimeridian. */
function boxesAround({ latitude, longitude }: Position, radius: number): BBox[] {
  const angle = radius / LEAST_RADIUS + 1e-12;
  const [minY, maxY] = [latitude - angle / DEGREE, latitude + angle / DEGREE];
  if (minY <= -90 || maxY >= 90)
    return [{ minX: -180, minY: Math.max(minY, -90), maxX: 180, maxY: Math.min(maxY, 90) }];
  const reach = Math.asin(Math.min(1, Math.sin(angle) / Math.cos(latitude * DEGREE))) / DEGREE;
  const box = (centre: number) => ({ minX: centre - reach, minY, maxX: centre + reach, maxY });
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
