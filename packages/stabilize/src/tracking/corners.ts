import type { Plane } from "./plane.js";

export interface Corner {
  x: number;
  y: number;
  /** Squared slope, in levels per pixel, along the direction in which the picture changes least. */
  strength: number;
}

/** Gradients are summed in square blocks of this side, and a corner is judged on two by two blocks. */
const BLOCK = 3;

/** The spot with the best Shi-Tomasi score in a rectangle, at least `margin` pixels inside the plane. */
export function strongestCorner(
  plane: Plane,
  left: number,
  top: number,
  side: number,
  margin: number,
): Corner | undefined {
  const { data, width, height } = plane;
  const inset = Math.max(1, margin - BLOCK);
  const x0 = Math.max(inset, Math.round(left) - 1);
  const y0 = Math.max(inset, Math.round(top) - 1);
  const columns = Math.floor((Math.min(width - inset, left + side + BLOCK) - x0) / BLOCK);
  const rows = Math.floor((Math.min(height - inset, top + side + BLOCK) - y0) / BLOCK);
  if (columns < 2 || rows < 2) return undefined;

  // For each column, the sums over the pair of blocks in the row above.
  const above: number[] = new Array(3 * columns).fill(0);
  let best = 0;
  let bestColumn = 0;
  let bestRow = 0;
  for (let row = 0; row < rows; row++) {
    let leftXx = 0;
    let leftXy = 0;
    let leftYy = 0;
    for (let column = 0; column < columns; column++) {
      let xx = 0;
      let xy = 0;
      let yy = 0;
      let at = (y0 + row * BLOCK) * width + x0 + column * BLOCK;
      for (let y = 0; y < BLOCK; y++, at += width - BLOCK) {
        for (let x = 0; x < BLOCK; x++, at++) {
          const gx = data[at + 1]! - data[at - 1]!;
          const gy = data[at + width]! - data[at - width]!;
          xx += gx * gx;
          xy += gx * gy;
          yy += gy * gy;
        }
      }
      const slot = 3 * column;
      if (row > 0 && column > 0) {
        const a = xx + leftXx + above[slot]!;
        const b = xy + leftXy + above[slot + 1]!;
        const c = yy + leftYy + above[slot + 2]!;
        const score = a + c - Math.sqrt((a - c) * (a - c) + 4 * b * b);
        if (score > best) {
          best = score;
          bestColumn = column;
          bestRow = row;
        }
      }
      above[slot] = xx + leftXx;
      above[slot + 1] = xy + leftXy;
      above[slot + 2] = yy + leftYy;
      leftXx = xx;
      leftXy = xy;
      leftYy = yy;
    }
  }
  if (best === 0) return undefined;
  return { x: x0 + bestColumn * BLOCK, y: y0 + bestRow * BLOCK, strength: best / (32 * BLOCK * BLOCK) };
}

/** Moves a corner to the nearby pixel with the best score, so that two frames agree on where it is. */
export function centreCorner({ data, width }: Plane, corner: Corner): Corner {
  let best = { ...corner, strength: 0 };
  for (let y = corner.y - 2; y <= corner.y + 1; y++) {
    for (let x = corner.x - 2; x <= corner.x + 1; x++) {
      let xx = 0;
      let xy = 0;
      let yy = 0;
      for (let row = -1; row <= 1; row++) {
        for (let at = (y + row) * width + x - 1, end = at + 3; at < end; at++) {
          const gx = data[at + 1]! - data[at - 1]!;
          const gy = data[at + width]! - data[at - width]!;
          xx += gx * gx;
          xy += gx * gy;
          yy += gy * gy;
        }
      }
      const strength = (xx + yy - Math.sqrt((xx - yy) * (xx - yy) + 4 * xy * xy)) / 72;
      if (strength > best.strength) best = { x, y, strength };
    }
  }
  return best;
}
