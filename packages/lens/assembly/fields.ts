import { COARSEST_SHIFT, TILE } from "../src/remap/format";
import {
  CLAMP_BOTTOM,
  CLAMP_RIGHT,
  CLAMP_TOP,
  VISIBLE_FIRST,
  VISIBLE_LAST_X,
  VISIBLE_LAST_Y,
} from "../src/remap/kernel/header";
import { BLOCK_BYTES, BLOCK_ROWS, ROW_BYTES, setting } from "./band";

/** Offsets within a cell are scaled to the coarsest cell, so every grid divides by the same area. */
const AREA_BITS = 2 * COARSEST_SHIFT;
const HALF_AREA = 1 << (AREA_BITS - 1);

/** Fills a block with one field, interpolated between its nodes. `top` is the block's first row in the tile. */
export function interpolateField(nodes: usize, shift: i32, top: i32, out: usize): void {
  if (shift < 2) interpolateSmallCells(nodes, shift, top, out);
  else interpolateLargeCells(nodes, shift, top, out);
}

function interpolateLargeCells(nodes: usize, shift: i32, top: i32, out: usize): void {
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
      const base = i32x4.splat(corner);
      let start = i32x4.add(
        i32x4.splat(((down * alongY) << COARSEST_SHIFT) + HALF_AREA),
        i32x4.mul(lanes, columnStep),
      );
      let rowStep = i32x4.add(i32x4.splat((down * unit) << COARSEST_SHIFT), i32x4.mul(lanes, twistStep));
      for (let group = 0; group < step; group += 4) {
        let sum = start;
        let to = out + row * ROW_BYTES + (column + group) * 4;
        const end = to + rows * ROW_BYTES;
        do {
          v128.store(to, i32x4.add(base, i32x4.shr_s(sum, AREA_BITS)));
          sum = i32x4.add(sum, rowStep);
          v128.store(to, i32x4.add(base, i32x4.shr_s(sum, AREA_BITS)), ROW_BYTES);
          sum = i32x4.add(sum, rowStep);
          v128.store(to, i32x4.add(base, i32x4.shr_s(sum, AREA_BITS)), 2 * ROW_BYTES);
          sum = i32x4.add(sum, rowStep);
          v128.store(to, i32x4.add(base, i32x4.shr_s(sum, AREA_BITS)), 3 * ROW_BYTES);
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
function interpolateSmallCells(nodes: usize, shift: i32, top: i32, out: usize): void {
  const nodeRowBytes = ((TILE >> shift) + 1) * 4;
  for (let row = top; row < top + BLOCK_ROWS; row++) {
    const upper = nodes + (row >> shift) * nodeRowBytes;
    const lower = nodes + ((row + shift) >> shift) * nodeRowBytes;
    for (let column = 0; column < TILE; column++, out += 4) {
      const left = (column >> shift) * 4;
      const right = ((column + shift) >> shift) * 4;
      const corner = load<i32>(upper + left);
      const others = load<i32>(upper + right) + load<i32>(lower + left) + load<i32>(lower + right);
      store<i32>(out, corner + ((others - 3 * corner + 2) >> 2));
    }
  }
}

/** Sets the lanes of pixels that show the background, and tells whether there are any. */
export function markHidden(xs: usize, ys: usize, hidden: usize): bool {
  const first = i32x4.splat(setting(VISIBLE_FIRST));
  const lastX = i32x4.splat(setting(VISIBLE_LAST_X));
  const lastY = i32x4.splat(setting(VISIBLE_LAST_Y));
  let found = i32x4.splat(0);
  for (let at = 0; at < BLOCK_BYTES; at += 16) {
    const x = v128.load(xs + at);
    const y = v128.load(ys + at);
    const beyond = v128.or(i32x4.gt_s(x, lastX), i32x4.gt_s(y, lastY));
    const lanes = v128.or(beyond, i32x4.lt_s(i32x4.min_s(x, y), first));
    v128.store(hidden + at, lanes);
    found = v128.or(found, lanes);
  }
  return v128.any_true(found);
}

export function clampPositions(xs: usize, ys: usize): void {
  const left = i32x4.splat(0);
  const right = i32x4.splat(setting(CLAMP_RIGHT));
  const top = i32x4.splat(setting(CLAMP_TOP));
  const bottom = i32x4.splat(setting(CLAMP_BOTTOM));
  for (let at = 0; at < BLOCK_BYTES; at += 16) {
    v128.store(xs + at, i32x4.min_s(i32x4.max_s(v128.load(xs + at), left), right));
    v128.store(ys + at, i32x4.min_s(i32x4.max_s(v128.load(ys + at), top), bottom));
  }
}
