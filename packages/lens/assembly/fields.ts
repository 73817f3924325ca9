import { COARSEST_SHIFT, PHASE_BITS, POSITION_BITS, TILE } from "../src/remap/format";
import {
  CLAMP_BOTTOM,
  CLAMP_RIGHT,
  CLAMP_TOP,
  VISIBLE_FIRST,
  VISIBLE_LAST_X,
  VISIBLE_LAST_Y,
} from "../src/remap/kernel/header";
import { BLOCK_BYTES, BLOCK_ROWS, HIDDEN, ROW_BYTES, scratch, setting, XS, YS } from "./band";

/** Offsets within a cell are scaled to the coarsest cell, so every grid divides by the same area. */
const AREA_BITS = 2 * COARSEST_SHIFT;

/** Bits after the point of an interpolated position. Every field loses the same number from its nodes. */
export function fractionBits<Sample>(): i32 {
  return sizeof<Sample>() === 1 ? PHASE_BITS : POSITION_BITS;
}

export function droppedBits<Sample>(): i32 {
  return POSITION_BITS - fractionBits<Sample>();
}

/** Fills a block with one field, interpolated between its nodes. `top` is the block's first row in the tile. */
export function interpolateField<Sample>(nodes: usize, shift: i32, top: i32, out: usize): void {
  if (shift < 2) interpolateSmallCells(nodes, shift, top, out, droppedBits<Sample>());
  else interpolateLargeCells<Sample>(nodes, shift, top, out);
}

function interpolateLargeCells<Sample>(nodes: usize, shift: i32, top: i32, out: usize): void {
  const dropped = droppedBits<Sample>();
  const bits = AREA_BITS + dropped;
  const nodeRowBytes = ((TILE >> shift) + 1) * 4;
  const step = 1 << shift;
  const unit = 1 << (COARSEST_SHIFT - shift);
  const rows = min(step, BLOCK_ROWS);
  const lanes = i32x4(0, 1, 2, 3);
  for (let row = 0; row < BLOCK_ROWS; row += rows) {
    const alongY = ((top + row) & (step - 1)) * unit;
    let node = nodes + ((top + row) >> shift) * nodeRowBytes;
    for (let column = 0; column < TILE; column += step, node += 4) {
      const corner = load<i32>(node);
      const across = load<i32>(node, 4) - corner;
      const down = load<i32>(node + nodeRowBytes) - corner;
      const twist = load<i32>(node + nodeRowBytes, 4) - corner - across - down;
      const columnStep = i32x4.splat(((across << COARSEST_SHIFT) + twist * alongY) * unit);
      const twistStep = i32x4.splat(twist * unit * unit);
      const base = i32x4.splat(corner >> dropped);
      const remainder = ((corner & ((1 << dropped) - 1)) << AREA_BITS) + (1 << (bits - 1));
      let start = i32x4.add(
        i32x4.splat(((down * alongY) << COARSEST_SHIFT) + remainder),
        i32x4.mul(lanes, columnStep),
      );
      let rowStep = i32x4.add(i32x4.splat((down * unit) << COARSEST_SHIFT), i32x4.mul(lanes, twistStep));
      for (let group = 0; group < step; group += 4) {
        let sum = start;
        let to = out + row * ROW_BYTES + (column + group) * 4;
        const end = to + rows * ROW_BYTES;
        do {
          v128.store(to, i32x4.add(base, i32x4.shr_s(sum, bits)));
          sum = i32x4.add(sum, rowStep);
          v128.store(to, i32x4.add(base, i32x4.shr_s(sum, bits)), ROW_BYTES);
          sum = i32x4.add(sum, rowStep);
          v128.store(to, i32x4.add(base, i32x4.shr_s(sum, bits)), 2 * ROW_BYTES);
          sum = i32x4.add(sum, rowStep);
          v128.store(to, i32x4.add(base, i32x4.shr_s(sum, bits)), 3 * ROW_BYTES);
          sum = i32x4.add(sum, rowStep);
          to += 4 * ROW_BYTES;
        } while (to < end);
        start = i32x4.add(start, i32x4.shl(columnStep, 2));
        rowStep = i32x4.add(rowStep, i32x4.shl(twistStep, 2));
      }
    }
  }
}

/** In a cell of one or two pixels, each pixel is the mean of the nodes on either side of it. */
function interpolateSmallCells(nodes: usize, shift: i32, top: i32, out: usize, dropped: i32): void {
  const nodeRowBytes = ((TILE >> shift) + 1) * 4;
  for (let row = top; row < top + BLOCK_ROWS; row++) {
    const upper = nodes + (row >> shift) * nodeRowBytes;
    const lower = nodes + ((row + shift) >> shift) * nodeRowBytes;
    for (let column = 0; column < TILE; column++, out += 4) {
      const left = (column >> shift) * 4;
      const right = ((column + shift) >> shift) * 4;
      const corner = load<i32>(upper + left);
      const others = load<i32>(upper + right) + load<i32>(lower + left) + load<i32>(lower + right);
      store<i32>(out, (corner + ((others - 3 * corner + (2 << dropped)) >> 2)) >> dropped);
    }
  }
}

/** Sets the lanes of pixels that show the background, and tells whether there are any. */
export function markHidden<Sample>(): bool {
  const first = limit<Sample>(VISIBLE_FIRST);
  const lastX = limit<Sample>(VISIBLE_LAST_X);
  const lastY = limit<Sample>(VISIBLE_LAST_Y);
  let found = i32x4.splat(0);
  let at = scratch(0);
  const end = at + BLOCK_BYTES;
  do {
    const x = v128.load(at, XS);
    const y = v128.load(at, YS);
    const beyond = v128.or(i32x4.gt_s(x, lastX), i32x4.gt_s(y, lastY));
    const lanes = v128.or(beyond, i32x4.lt_s(i32x4.min_s(x, y), first));
    v128.store(at, lanes, HIDDEN);
    found = v128.or(found, lanes);
    at += 16;
  } while (at < end);
  return v128.any_true(found);
}

export function clampPositions<Sample>(): void {
  const left = i32x4.splat(0);
  const right = limit<Sample>(CLAMP_RIGHT);
  const top = limit<Sample>(CLAMP_TOP);
  const bottom = limit<Sample>(CLAMP_BOTTOM);
  let at = scratch(0);
  const end = at + BLOCK_BYTES;
  do {
    v128.store(at, i32x4.min_s(i32x4.max_s(v128.load(at, XS), left), right), XS);
    v128.store(at, i32x4.min_s(i32x4.max_s(v128.load(at, YS), top), bottom), YS);
    at += 16;
  } while (at < end);
}

function limit<Sample>(word: i32): v128 {
  return i32x4.splat(setting(word) >> droppedBits<Sample>());
}
