import { TILE } from "../src/remap/format";
import { BACKGROUND_TABLE, CHANNELS, SAMPLE_BYTES } from "../src/remap/kernel/header";
import { BLOCK_ROWS, HIDDEN, scratch, setting } from "./band";

export function tileRowBytes(): usize {
  return TILE * setting(CHANNELS) * setting(SAMPLE_BYTES);
}

export function fillBackground(out: usize, outPitch: usize): void {
  const background: usize = setting(BACKGROUND_TABLE);
  const rowBytes = tileRowBytes();
  for (let row = 0; row < BLOCK_ROWS; row++, out += outPitch) {
    for (let at: usize = 0; at < rowBytes; at += 16) v128.store(out + at, v128.load(background + at));
  }
}

export function paintHidden<Sample>(out: usize, outPitch: usize): void {
  let hidden = scratch(HIDDEN);
  const background: usize = setting(BACKGROUND_TABLE);
  const pixelBytes: usize = setting(CHANNELS) * sizeof<Sample>();
  for (let row = 0; row < BLOCK_ROWS; row++, out += outPitch) {
    for (let column = 0; column < TILE; column++, hidden += 4) {
      if (!load<i32>(hidden)) continue;
      for (let at: usize = 0; at < pixelBytes; at += sizeof<Sample>()) {
        store<Sample>(out + column * pixelBytes + at, load<Sample>(background + at));
      }
    }
  }
}

/** Takes one channel from `pixels`, a block in rows `pitch` apart. */
export function copyChannel<Sample>(
  pixels: usize,
  pitch: usize,
  channel: i32,
  out: usize,
  outPitch: usize,
): void {
  const pixelBytes = i32(setting(CHANNELS) * sizeof<Sample>());
  const rowBytes = tileRowBytes();
  // Which bytes belong to the channel repeats every three vectors, for three channels and for four.
  for (let start = 0; start < 48; start += 16) {
    const mask = channelMask(start, pixelBytes, channel * i32(sizeof<Sample>()), i32(sizeof<Sample>()));
    for (let row: usize = 0; row < usize(BLOCK_ROWS); row++) {
      const from = pixels + row * pitch;
      const to = out + row * outPitch;
      for (let at: usize = start; at < rowBytes; at += 48) {
        v128.store(to + at, v128.bitselect(v128.load(from + at), v128.load(to + at), mask));
      }
    }
  }
}

/** Sets the bytes, of sixteen from `start`, that lie `first` to `first + length` bytes into their pixel. */
function channelMask(start: i32, pixelBytes: i32, first: i32, length: i32): v128 {
  const lanes = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  let within = i8x16.add(lanes, i8x16.splat(i8(start % pixelBytes)));
  for (let bytes = 4 * pixelBytes; bytes >= pixelBytes; bytes >>= 1) {
    within = i8x16.min_u(within, i8x16.sub(within, i8x16.splat(i8(bytes))));
  }
  return i8x16.lt_u(i8x16.sub(within, i8x16.splat(i8(first))), i8x16.splat(i8(length)));
}
