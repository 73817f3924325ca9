import type { Pen } from "./pen.js";
import { BLOCK_VERTICES, type Bounds, type Shape, TURN } from "./shape.js";

/** A window's `west` is within ±180, and its `east` may lie past 180. */
function touches(window: Bounds, west: number, south: number, east: number, north: number): boolean {
  if (north < window.south || south > window.north) return false;
  return (east >= window.west && west <= window.east) || west + TURN <= window.east;
}

export function overlaps(window: Bounds, { west, south, east, north }: Bounds): boolean {
  return touches(window, west, south, east, north);
}

function touchesBlock(window: Bounds, blocks: Int32Array, block: number): boolean {
  return touches(
    window,
    blocks[4 * block]!,
    blocks[4 * block + 1]!,
    blocks[4 * block + 2]!,
    blocks[4 * block + 3]!,
  );
}

/** Draws the steps of a shape that may pass through the window, at the pen's level of detail. */
export function trace(pen: Pen, shape: Shape, window: Bounds): void {
  const { coordinates, levels, startsLine, nextCoarser, blocks } = shape;
  const { level } = pen;
  let firstBlock = 0;
  let lastBlock = blocks.length / 4 - 1;
  while (firstBlock <= lastBlock && !touchesBlock(window, blocks, firstBlock)) firstBlock++;
  if (firstBlock > lastBlock) return;
  while (!touchesBlock(window, blocks, lastBlock)) lastBlock--;
  const last = Math.min(levels.length - 1, (lastBlock + 1) * BLOCK_VERTICES);
  let first = firstBlock * BLOCK_VERTICES;
  while (levels[first]! > level) first--;

  pen.yScale = 1 / Math.cos((Math.max(shape.north, -shape.south) / TURN) * 2 * Math.PI);
  let fromX = 0;
  let fromY = 0;
  for (let index = first; index <= last; index++) {
    while (levels[index]! > level) index = nextCoarser[index]!;
    const x = coordinates[2 * index]!;
    const y = coordinates[2 * index + 1]!;
    if (index === first || startsLine[index] !== 0) {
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
