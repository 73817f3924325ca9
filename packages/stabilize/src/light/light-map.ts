import type { LightMap } from "../footage.js";
import type { Layout } from "../picture.js";
import { toLinear } from "./srgb.js";

export const FULL_LIGHT = 65535;
const CELLS = 900;
const SAMPLES_PER_CELL = 170;

export function measureLight(layout: Layout): LightMap {
  const { data: source, offset, rowStep, columnStep, channelStep, extraBits } = layout;
  const side = Math.max(2, Math.sqrt((layout.width * layout.height) / CELLS));
  const width = Math.max(2, Math.round(layout.width / side));
  const height = Math.max(2, Math.round(layout.height / side));
  const step = Math.max(1, Math.round(side / Math.sqrt(SAMPLES_PER_CELL)));
  const linear = Int32Array.from({ length: 256 }, (_, value) =>
    Math.round(FULL_LIGHT * toLinear(value / 255)),
  );
  const data = new Uint16Array(3 * width * height);
  for (let row = 0, slot = 0; row < height; row++) {
    const top = Math.round((row * layout.height) / height);
    const bottom = Math.round(((row + 1) * layout.height) / height);
    for (let column = 0; column < width; column++) {
      const left = Math.round((column * layout.width) / width);
      const right = Math.round(((column + 1) * layout.width) / width);
      let red = 0;
      let green = 0;
      let blue = 0;
      let count = 0;
      for (let y = top + (step >> 1); y < bottom; y += step) {
        for (let x = left + (step >> 1); x < right; x += step, count++) {
          const at = offset + y * rowStep + x * columnStep;
          red += linear[source[at]! >> extraBits]!;
          green += linear[source[at + channelStep]! >> extraBits]!;
          blue += linear[source[at + 2 * channelStep]! >> extraBits]!;
        }
      }
      data[slot++] = Math.round(red / count);
      data[slot++] = Math.round(green / count);
      data[slot++] = Math.round(blue / count);
    }
  }
  return { width, height, data };
}

/** Linear red, green and blue, 0 to 1, at a place given as shares of the frame's width and height; NaN outside. */
export function sampleLight(
  map: LightMap,
  across: number,
  down: number,
  out: Float32Array,
  slot: number,
): void {
  const { data, width, height } = map;
  const x = across * width - 0.5;
  const y = down * height - 0.5;
  if (!(x >= 0 && y >= 0 && x < width - 1 && y < height - 1)) {
    out.fill(Number.NaN, slot, slot + 3);
    return;
  }
  const [column, row] = [Math.floor(x), Math.floor(y)];
  for (let channel = 0, at = 3 * (row * width + column); channel < 3; channel++, at++) {
    const upper = data[at]! + (x - column) * (data[at + 3]! - data[at]!);
    const lower = data[at + 3 * width]! + (x - column) * (data[at + 3 * width + 3]! - data[at + 3 * width]!);
    out[slot + channel] = (upper + (y - row) * (lower - upper)) / FULL_LIGHT;
  }
}
