import {
  BORDER_TILE,
  EMPTY_TILE,
  TILE,
  TILE_KIND,
  TILE_NODES,
  TILE_SHIFT,
  TILE_WORDS,
} from "../src/remap/format";
import {
  OUTPUT_ADDRESS,
  OUTPUT_PITCH,
  OVERREACH_BYTES,
  PLAN_ADDRESS,
  PLANES,
  ROOTS_TABLE,
  ROWS,
  SAMPLE_BYTES,
  TILES,
  TONE_TABLE,
} from "../src/remap/kernel/header";
import {
  BLOCK_ROWS,
  EVEN_FIELD,
  HIDDEN,
  ODD_FIELD,
  PLANE_PIXELS,
  scratch,
  selectBand,
  setting,
} from "./band";
import { copyChannel, fillBackground, paintHidden, tileRowBytes } from "./compose";
import { clampPositions, interpolateField, markHidden } from "./fields";
import { applyTone, shade } from "./light";
import { sample8 } from "./sample-8";
import { sample16 } from "./sample-16";
import { locateTaps } from "./taps";

/** Renders the band that `header` describes. Tiles go left to right, since each spills a few bytes into the next. */
export function renderBand(header: usize): void {
  selectBand(header);
  for (let top = 0; top < setting(ROWS); top += BLOCK_ROWS) {
    for (let tile = 0; tile < setting(TILES); tile++) {
      const plan: usize = setting(PLAN_ADDRESS) + tile * TILE_WORDS * 4;
      const out = tileRowBytes() * tile + setting(OUTPUT_ADDRESS) + top * setting(OUTPUT_PITCH);
      if (load<i32>(plan, TILE_KIND * 4) === EMPTY_TILE) fillBackground(out, setting(OUTPUT_PITCH));
      else if (setting(SAMPLE_BYTES) === 1) renderBlock<u8>(plan, top, out);
      else renderBlock<u16>(plan, top, out);
    }
  }
}

function renderBlock<Sample>(plan: usize, top: i32, out: usize): void {
  const outPitch: usize = setting(OUTPUT_PITCH);
  const isBorder = load<i32>(plan, TILE_KIND * 4) === BORDER_TILE;
  const planes = setting(PLANES);
  let hasHidden = false;
  for (let plane = 0; plane < planes; plane++) {
    const xs = interpolate(plan, 2 * plane, top);
    const ys = interpolate(plan, 2 * plane + 1, top);
    if (isBorder) {
      if (plane === 0) hasHidden = markHidden(xs, ys, scratch(HIDDEN));
      clampPositions(xs, ys);
    }
    locateTaps(xs, ys);
    if (plane === 0) sample<Sample>(out, outPitch);
    else {
      const pitch = tileRowBytes() + OVERREACH_BYTES;
      sample<Sample>(scratch(PLANE_PIXELS), pitch);
      copyChannel<Sample>(scratch(PLANE_PIXELS), pitch, plane === 1 ? 0 : 2, out, outPitch);
    }
  }
  if (setting(ROOTS_TABLE)) shade<Sample>(out, outPitch, interpolate(plan, 2 * planes, top));
  if (setting(TONE_TABLE)) applyTone<Sample>(out, outPitch);
  if (hasHidden) paintHidden<Sample>(out, outPitch, scratch(HIDDEN));
}

function interpolate(plan: usize, index: i32, top: i32): usize {
  const shift = load<i32>(plan, TILE_SHIFT * 4);
  const side = (TILE >> shift) + 1;
  const nodes = setting(PLAN_ADDRESS) + 4 * (load<i32>(plan, TILE_NODES * 4) + index * side * side);
  const values = scratch(index & 1 ? ODD_FIELD : EVEN_FIELD);
  interpolateField(nodes, shift, top, values);
  return values;
}

function sample<Sample>(out: usize, outPitch: usize): void {
  if (sizeof<Sample>() === 1) sample8(out, outPitch);
  else sample16(out, outPitch);
}
