import type { Pen } from "./pen.js";
import { type Bounds, type Shape, TURN } from "./shape.js";

/** A window's `west` is within ±180, and its `east` may lie past 180. */
function touches(window: Bounds, west: number, south: number, east: number, north: number): boolean {
  if (north < window.south || south > window.north) return false;
  return (east >= window.west && west <= window.east) || west + TURN <= window.east;
}

export function overlaps(window: Bounds, { west, south, east, north }: Bounds): boolean {
  return touches(window, west, south, east, north);
}

/** Draws the steps of a shape that may pass through the window, at the pen's level of detail. */
export function trace(pen: Pen, shape: Shape, window: Bounds): void {
  const { coordinates, levels, startsLine, nextCoarser } = shape;
  const { level } = pen;
  pen.yScale = 1 / Math.cos((Math.max(shape.north, -shape.south) / TURN) * 2 * Math.PI);
  let fromX = 0;
  let fromY = 0;
  for (let index = 0; index < levels.length; index++) {
    while (levels[index]! > level) index = nextCoarser[index]!;
    const x = coordinates[2 * index]!;
    const y = coordinates[2 * index + 1]!;
    if (startsLine[index] !== 0) {
      // A shape's first line may go on from the last shape's.
      if (index > 0 || x !== pen.x || y !== pen.y) pen.lift();
      fromX = x;
      fromY = y;
    }
    if (touches(window, Math.min(x, fromX), Math.min(y, fromY), Math.max(x, fromX), Math.max(y, fromY))) {
      if (fromX !== pen.x || fromY !== pen.y) pen.lineTo(fromX, fromY);
      pen.lineTo(x, y);
    } else {
      pen.lift();
    }
    fromX = x;
    fromY = y;
  }
}
