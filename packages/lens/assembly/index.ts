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
  CHANNELS,
  IS_CUBIC,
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
import { BLOCK_ROWS, GAINS, PLANE_PIXELS, scratch, selectBand, setting, XS, YS } from "./band";
import { cubicChannel8, linearChannel8 } from "./channel-8";
import { copyChannel, fillBackground, paintHidden, tileRowBytes } from "./compose";
import { cubic8 } from "./cubic-8";
import { clampPositions, interpolateField, markHidden } from "./fields";
import { applyTone, shade } from "./light";
import { linear8 } from "./linear-8";
// biome-ignore lint/style/useImportType: AssemblyScript has no `import type`
import { Grey, GreyAlpha, Rgb, Rgba } from "./pixels";
import { cubic16, linear16 } from "./sample-16";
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
    interpolate<Sample>(plan, 2 * plane, top, XS);
    interpolate<Sample>(plan, 2 * plane + 1, top, YS);
    if (isBorder) {
      if (plane === 0) hasHidden = markHidden<Sample>();
      clampPositions<Sample>();
    }
    locateTaps<Sample>();
    if (plane === 0) sample<Sample>(out, outPitch);
    else sampleChannel<Sample>(plane === 1 ? 0 : 2, out, outPitch);
  }
  if (setting(ROOTS_TABLE)) {
    interpolate<Sample>(plan, 2 * planes, top, GAINS);
    shade<Sample>(out, outPitch);
  }
  if (setting(TONE_TABLE)) applyTone<Sample>(out, outPitch);
  if (hasHidden) paintHidden<Sample>(out, outPitch);
}

function interpolate<Sample>(plan: usize, field: i32, top: i32, array: i32): void {
  const shift = load<i32>(plan, TILE_SHIFT * 4);
  const side = (TILE >> shift) + 1;
  const nodes = setting(PLAN_ADDRESS) + 4 * (load<i32>(plan, TILE_NODES * 4) + field * side * side);
  interpolateField<Sample>(nodes, shift, top, scratch(array));
}

function sample<Sample>(out: usize, outPitch: usize): void {
  const channels = setting(CHANNELS);
  if (sizeof<Sample>() === 2) {
    if (setting(IS_CUBIC)) cubic16(out, outPitch);
    else linear16(out, outPitch);
  } else if (channels === 1) sample8<Grey>(out, outPitch);
  else if (channels === 2) sample8<GreyAlpha>(out, outPitch);
  else if (channels === 3) sample8<Rgb>(out, outPitch);
  else sample8<Rgba>(out, outPitch);
}

function sampleChannel<Sample>(channel: i32, out: usize, outPitch: usize): void {
  if (sizeof<Sample>() === 1 && setting(CHANNELS) === 3) {
    if (setting(IS_CUBIC)) cubicChannel8(channel, out, outPitch);
    else linearChannel8(channel, out, outPitch);
    return;
  }
  const pitch = tileRowBytes() + OVERREACH_BYTES;
  sample<Sample>(scratch(PLANE_PIXELS), pitch);
  copyChannel<Sample>(scratch(PLANE_PIXELS), pitch, channel, out, outPitch);
}

function sample8<Pixel>(out: usize, outPitch: usize): void {
  if (setting(IS_CUBIC)) cubic8<Pixel>(out, outPitch);
  else linear8<Pixel>(out, outPitch);
}
