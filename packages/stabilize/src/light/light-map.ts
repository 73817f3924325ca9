import type { ImageSize } from "@ediza/lens";
import type { LightMap } from "../footage.js";
import type { Layout } from "../picture.js";
import { KNOTS, placeOnCurve } from "./tone.js";

/** The values of one cell: a histogram for each of red, green and blue. */
export const CELL_VALUES = 3 * KNOTS;
const FULL_SHARE = 65535;
const CELLS = 384;
const SAMPLES_PER_TILE = 64;
/** A tile's count and sum share one integer, the count in the upper bits. */
const COUNT = 1 << 20;
const SHARE_STEPS = 256;
/** Cells overlap. Hard edges would make the map jump as the camera sways. */
const TILE_WEIGHTS = [1, 3, 3, 1];

/**
 * Each sample is shared between the two curve levels around it. So a cell's mean is known under any tone curve,
 * even where part of the cell is clipped.
 */
export function measureLight(layout: Layout): LightMap {
  const side = Math.max(4, Math.sqrt((layout.width * layout.height) / CELLS));
  const width = Math.max(2, Math.round(layout.width / side));
  const height = Math.max(2, Math.round(layout.height / side));
  const tiles = countTiles(layout, { width: 2 * width, height: 2 * height });
  const data = new Uint16Array(width * height * CELL_VALUES);
  const sums = new Int32Array(CELL_VALUES + 1);
  for (let cell = 0; cell < width * height; cell++) {
    const left = 2 * (cell % width) - 1;
    const top = 2 * Math.floor(cell / width) - 1;
    sums.fill(0);
    for (let y = Math.max(0, top); y < Math.min(2 * height, top + 4); y++) {
      for (let x = Math.max(0, left); x < Math.min(2 * width, left + 4); x++) {
        const weight = TILE_WEIGHTS[x - left]! * TILE_WEIGHTS[y - top]!;
        for (let i = 0, at = (2 * width * y + x) * CELL_VALUES; i < CELL_VALUES; i++, at++) {
          const upper = tiles[at]! & (COUNT - 1);
          sums[i]! += weight * (((tiles[at]! / COUNT) | 0) * SHARE_STEPS - upper);
          sums[i + 1]! += weight * upper;
        }
      }
    }
    let total = 0;
    for (let i = 0; i < KNOTS; i++) total += sums[i]!;
    for (let i = 0; i < CELL_VALUES; i++)
      data[cell * CELL_VALUES + i] = (FULL_SHARE * sums[i]!) / total + 0.5;
  }
  return { width, height, data };
}

function countTiles(layout: Layout, { width, height }: ImageSize): Int32Array {
  const { data, offset, rowStep, columnStep, channelStep, extraBits } = layout;
  const step = Math.max(
    1,
    Math.floor(Math.sqrt((layout.width * layout.height) / (width * height * SAMPLES_PER_TILE))),
  );
  const knots = new Int32Array(256);
  const entries = knots.map((_, value) => {
    const place = placeOnCurve(value / 255);
    knots[value] = Math.min(KNOTS - 2, Math.floor(place));
    return COUNT + Math.round(SHARE_STEPS * (place - knots[value]));
  });
  const tiles = new Int32Array(width * height * CELL_VALUES);
  const tileOf = Int32Array.from(
    { length: Math.ceil(layout.width / step) },
    (_, i) => CELL_VALUES * Math.floor((i * step * width) / layout.width),
  );
  for (let y = 0; y < layout.height; y += step) {
    const row = Math.floor((y * height) / layout.height) * width * CELL_VALUES;
    for (let i = 0, at = offset + y * rowStep; i < tileOf.length; i++, at += step * columnStep) {
      const tile = row + tileOf[i]!;
      const red = data[at]! >> extraBits;
      const green = data[at + channelStep]! >> extraBits;
      const blue = data[at + 2 * channelStep]! >> extraBits;
      tiles[tile + knots[red]!]! += entries[red]!;
      tiles[tile + KNOTS + knots[green]!]! += entries[green]!;
      tiles[tile + 2 * KNOTS + knots[blue]!]! += entries[blue]!;
    }
  }
  return tiles;
}

/** The histograms, each summing to 1, at a place given as shares of the frame's width and height; NaN outside. */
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
    out.fill(Number.NaN, slot, slot + CELL_VALUES);
    return;
  }
  const column = x | 0;
  const row = y | 0;
  for (let i = 0, at = CELL_VALUES * (row * width + column); i < CELL_VALUES; i++, at++) {
    const below = at + CELL_VALUES * width;
    const upper = data[at]! + (x - column) * (data[at + CELL_VALUES]! - data[at]!);
    const lower = data[below]! + (x - column) * (data[below + CELL_VALUES]! - data[below]!);
    out[slot + i] = (upper + (y - row) * (lower - upper)) / FULL_SHARE;
  }
}

/** The mean sample of the histogram with this number, when the curve's levels have the given values. */
export function meanOf(histograms: Float32Array, histogram: number, values: readonly number[]): number {
  let sum = 0;
  for (let knot = 0; knot < KNOTS; knot++) sum += histograms[histogram * KNOTS + knot]! * values[knot]!;
  return sum;
}
