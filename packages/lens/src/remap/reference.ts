import { cubicTable } from "./cubic.js";
import {
  COARSEST_SHIFT,
  EMPTY_TILE,
  POSITION_BITS,
  TILE,
  TILE_KIND,
  TILE_NODES,
  TILE_SHIFT,
  TILE_WORDS,
  WEIGHT_BITS,
} from "./format.js";
import { colourChannels, largestSample, type Raster } from "./image.js";
import { fractionBits, type Job, visibleRange } from "./job.js";
import { planLight, shade } from "./light.js";
import { createPacer } from "./pacer.js";
import { Planner } from "./planner.js";

const ONE = 1 << POSITION_BITS;
/** The plane that red, green, blue and alpha take their positions from. */
const PLANE_OF_CHANNEL = [1, 0, 2, 0];

/** Gives one channel at a fixed-point position within the source. */
type Sampler = (source: Raster, x: number, y: number, channel: number) => number;

/** Resamples in plain TypeScript: the fallback where WebAssembly is missing, and what the kernel is tested against. */
export async function renderReference(job: Job): Promise<void> {
  const planner = new Planner(job);
  const pacer = createPacer();
  const renderTile = createTileRenderer(job);
  for (let band = 0; band < planner.bands; band++) {
    if (job.signal?.aborted) throw job.signal.reason;
    const { words } = planner.plan(band);
    for (let tile = 0; tile < planner.tiles; tile++) renderTile(words, tile, band);
    if (pacer.isDue()) await pacer.pause();
  }
}

function createTileRenderer(job: Job) {
  const { source, target, warp, background } = job;
  const { first, lastX, lastY } = visibleRange(job);
  const sample = job.interpolation === "cubic" ? createCubic(job) : linear;
  const { shading, tone } = planLight(job);
  const colours = colourChannels(source);
  const unit = ONE >> fractionBits(job);
  const fields = new Int32Array(2 * warp.planes + (warp.gainAt ? 1 : 0));

  function channelValue(channel: number): number {
    const plane = warp.planes === 1 ? 0 : PLANE_OF_CHANNEL[channel]!;
    const x = clamp(fields[2 * plane]!, (source.width - 1) * ONE);
    const y = clamp(fields[2 * plane + 1]!, (source.height - 1) * ONE);
    const value = sample(source, x, y, channel);
    if (channel >= colours) return value;
    const shaded = shading ? shade(shading, value, channel, fields[2 * warp.planes]!) : value;
    return tone ? tone[channel]![shaded]! : shaded;
  }

  return (words: Int32Array, tile: number, band: number): void => {
    const isEmpty = words[tile * TILE_WORDS + TILE_KIND] === EMPTY_TILE;
    const rows = Math.min(TILE, target.height - band * TILE);
    const columns = Math.min(TILE, target.width - tile * TILE);
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) {
        if (!isEmpty) interpolateFields(words, tile, column, row, unit, fields);
        const [x, y] = [fields[0]!, fields[1]!];
        const isVisible = !isEmpty && x >= first && x <= lastX && y >= first && y <= lastY;
        const pixel =
          target.offset +
          (band * TILE + row) * target.rowStride +
          (tile * TILE + column) * target.pixelStride;
        for (let channel = 0; channel < source.channels; channel++) {
          target.data[pixel + channel * target.channelStride] = isVisible
            ? channelValue(channel)
            : background[channel]!;
        }
      }
    }
  };
}

/** The value of each field at one pixel of a tile, rounded to a multiple of `unit`. */
function interpolateFields(
  words: Int32Array,
  tile: number,
  x: number,
  y: number,
  unit: number,
  fields: Int32Array,
) {
  const shift = words[tile * TILE_WORDS + TILE_SHIFT]!;
  const side = (TILE >> shift) + 1;
  const whole = 1 << COARSEST_SHIFT;
  const alongX = (x << (COARSEST_SHIFT - shift)) % whole;
  const alongY = (y << (COARSEST_SHIFT - shift)) % whole;
  let node = words[tile * TILE_WORDS + TILE_NODES]! + (y >> shift) * side + (x >> shift);
  for (let field = 0; field < fields.length; field++, node += side * side) {
    const upper = words[node]! * (whole - alongX) + words[node + 1]! * alongX;
    const lower = words[node + side]! * (whole - alongX) + words[node + side + 1]! * alongX;
    fields[field] =
      unit * Math.floor((upper * (whole - alongY) + lower * alongY) / (whole * whole * unit) + 0.5);
  }
}

function linear(source: Raster, x: number, y: number, channel: number): number {
  const [column, row] = [x >> POSITION_BITS, y >> POSITION_BITS];
  const [alongX, alongY] = [(x % ONE) / ONE, (y % ONE) / ONE];
  const upper =
    at(source, column, row, channel) * (1 - alongX) + at(source, column + 1, row, channel) * alongX;
  const lower =
    at(source, column, row + 1, channel) * (1 - alongX) + at(source, column + 1, row + 1, channel) * alongX;
  return Math.floor(upper * (1 - alongY) + lower * alongY + 0.5);
}

function createCubic(job: Job): Sampler {
  const weights = cubicTable(fractionBits(job));
  const phaseShift = POSITION_BITS - fractionBits(job);
  const largest = largestSample(job.source);
  // With 8-bit samples the kernel drops a line's lowest byte, to fit its sum into sixteen bits.
  const lineMask = largest === 255 ? ~255 : ~0;
  return (source, x, y, channel) => {
    const weightsX = 4 * ((x % ONE) >> phaseShift);
    const weightsY = 4 * ((y % ONE) >> phaseShift);
    let sum = 0;
    for (let row = 0; row < 4; row++) {
      let line = 0;
      for (let column = 0; column < 4; column++) {
        const value = at(source, (x >> POSITION_BITS) + column - 1, (y >> POSITION_BITS) + row - 1, channel);
        line += value * weights[weightsX + column]!;
      }
      sum += (line & lineMask) * weights[weightsY + row]!;
    }
    return clamp(Math.floor(sum / 4 ** WEIGHT_BITS + 0.5), largest);
  };
}

/** Beyond the border, the nearest pixel repeats. */
function at(source: Raster, column: number, row: number, channel: number): number {
  return source.data[
    source.offset +
      clamp(row, source.height - 1) * source.rowStride +
      clamp(column, source.width - 1) * source.pixelStride +
      channel * source.channelStride
  ]!;
}

function clamp(value: number, largest: number): number {
  return Math.max(0, Math.min(largest, value));
}
