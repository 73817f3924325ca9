import { TILE } from "../src/remap/format";
import {
  CHANNELS,
  ROOTS_TABLE,
  TO_ROOT_TABLE,
  TO_SAMPLE_LAST,
  TO_SAMPLE_TABLE,
  TONE_TABLE,
} from "../src/remap/kernel/header";
import { BLOCK_ROWS, GAINS, scratch, setting } from "./band";
import { droppedBits } from "./fields";
// biome-ignore lint/style/useImportType: AssemblyScript has no `import type`
import { Grey, Rgb } from "./pixels";

/** Adding 2^23 to a positive float leaves it, rounded, in the low bits. */
const ROUNDER: f32 = 8388608;

/** Multiplies the light of a block's colour samples by its gain field. */
export function shade<Sample>(out: usize, outPitch: usize): void {
  if (setting(CHANNELS) >= 3) shadeColours<Sample, Rgb>(out, outPitch);
  else shadeColours<Sample, Grey>(out, outPitch);
}

/** With a branch or an entry test in this loop, V8 rebuilds its constant vectors for every pixel. */
function shadeColours<Sample, Colours>(out: usize, outPitch: usize): void {
  let gains = scratch(GAINS);
  const pixelBytes = setting(CHANNELS) * sizeof<Sample>();
  const roots = f32x4.mul(v128.load(setting(ROOTS_TABLE)), f32x4.splat(f32(1 << droppedBits<Sample>())));
  const toRoot: usize = setting(TO_ROOT_TABLE);
  const last = i32x4.splat(setting(TO_SAMPLE_LAST));
  const toSample = i32x4.splat(setting(TO_SAMPLE_TABLE));
  const rounder = f32x4.splat(ROUNDER);
  let rows = BLOCK_ROWS;
  do {
    let pixel = out;
    const end = out + TILE * pixelBytes;
    do {
      let light = v128.load32_zero(toRoot + 4 * usize(load<Sample>(pixel)));
      if (offsetof<Colours>() === 3) {
        light = v128.load32_lane(toRoot + 4 * usize(load<Sample>(pixel, sizeof<Sample>())), light, 1);
        light = v128.load32_lane(toRoot + 4 * usize(load<Sample>(pixel, 2 * sizeof<Sample>())), light, 2);
      }
      const gain = f32x4.mul(roots, f32x4.convert_i32x4_s(v128.load32_splat(gains)));
      const step = i32x4.min_u(i32x4.sub(f32x4.add(f32x4.mul(light, gain), rounder), rounder), last);
      const entries = i32x4.add(toSample, i32x4.shl(step, 1));
      store<Sample>(pixel, load<u16>(i32x4.extract_lane(entries, 0)));
      if (offsetof<Colours>() === 3) {
        store<Sample>(pixel, load<u16>(i32x4.extract_lane(entries, 1)), sizeof<Sample>());
        store<Sample>(pixel, load<u16>(i32x4.extract_lane(entries, 2)), 2 * sizeof<Sample>());
      }
      pixel += pixelBytes;
      gains += 4;
    } while (pixel < end);
    out += outPitch;
  } while (--rows);
}

/** Looks a block's colour samples up in their tone curves, which lie one after the other. */
export function applyTone<Sample>(out: usize, outPitch: usize): void {
  const pixelBytes = setting(CHANNELS) * sizeof<Sample>();
  const hasColour = setting(CHANNELS) >= 3;
  const curves: usize = setting(TONE_TABLE);
  const curveBytes = 2 << (8 * sizeof<Sample>());
  for (let row = 0; row < BLOCK_ROWS; row++, out += outPitch) {
    for (let pixel = out, end = out + TILE * pixelBytes; pixel < end; pixel += pixelBytes) {
      store<Sample>(pixel, load<u16>(curves + 2 * usize(load<Sample>(pixel))));
      if (hasColour) {
        const green = usize(load<Sample>(pixel, sizeof<Sample>()));
        const blue = usize(load<Sample>(pixel, 2 * sizeof<Sample>()));
        store<Sample>(pixel, load<u16>(curves + 2 * green, curveBytes), sizeof<Sample>());
        store<Sample>(pixel, load<u16>(curves + 2 * blue, 2 * curveBytes), 2 * sizeof<Sample>());
      }
    }
  }
}
