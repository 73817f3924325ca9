import type { WarpPiece } from "./plan.js";
import type { Raster } from "./raster.js";

export type Interpolation = "linear" | "nearest";

type Sampler = (column: number, row: number, index: number) => void;

const words = ({ data }: Raster) => new Uint32Array(data.buffer, data.byteOffset, data.length / 4);

function nearestSampler(target: Raster, source: Raster): Sampler {
  const [to, from, { width }] = [words(target), words(source), source];
  return (column, row, index) => {
    to[index] = from[Math.round(row) * width + Math.round(column)]!;
  };
}

function linearSampler(target: Raster, source: Raster): Sampler {
  const [toWords, fromWords, to, from] = [words(target), words(source), target.data, source.data];
  const { width, height } = source;
  return (column, row, index) => {
    const x = Math.min(column | 0, width - 2);
    const y = Math.min(row | 0, height - 2);
    const at = y * width + x;
    const word = fromWords[at]!;
    // Most of a map is flat colour.
    if (word === fromWords[at + 1] && word === fromWords[at + width] && word === fromWords[at + width + 1]) {
      toWords[index] = word;
      return;
    }
    const u = column - x;
    const v = row - y;
    const a = at * 4;
    const c = a + width * 4;
    // Weighting by alpha keeps the hidden colour of transparent pixels out of the edges.
    const weightA = (1 - u) * (1 - v) * from[a + 3]!;
    const weightB = u * (1 - v) * from[a + 7]!;
    const weightC = (1 - u) * v * from[c + 3]!;
    const weightD = u * v * from[c + 7]!;
    const alpha = weightA + weightB + weightC + weightD;
    for (let channel = 0; channel < 3; channel++) {
      const upper = weightA * from[a + channel]! + weightB * from[a + 4 + channel]!;
      const lower = weightC * from[c + channel]! + weightD * from[c + 4 + channel]!;
      to[index * 4 + channel] = alpha && (upper + lower) / alpha;
    }
    to[index * 4 + 3] = alpha;
  };
}

/** Draws a piece's cells into `target` from its source image, which is at least 2 × 2. */
export function resample(
  target: Raster,
  source: Raster,
  piece: WarpPiece,
  interpolation: Interpolation,
): void {
  const sample = (interpolation === "nearest" ? nearestSampler : linearSampler)(target, source);
  const [west, south, east, north] = piece.source.bbox;
  const [lastColumn, lastRow] = [source.width - 1, source.height - 1];
  for (const { left, top, width, height, corners } of piece.cells) {
    const xs = corners.map(([x]) => ((x - west) / (east - west)) * source.width - 0.5);
    const ys = corners.map(([, y]) => ((north - y) / (north - south)) * source.height - 0.5);
    for (let row = 0; row < height; row++) {
      const v = row / (height - 1 || 1);
      const startX = xs[0]! + (xs[2]! - xs[0]!) * v;
      const startY = ys[0]! + (ys[2]! - ys[0]!) * v;
      const stepX = (xs[1]! + (xs[3]! - xs[1]!) * v - startX) / (width - 1 || 1);
      const stepY = (ys[1]! + (ys[3]! - ys[1]!) * v - startY) / (width - 1 || 1);
      const first = (top + row) * target.width + left;
      for (let column = 0; column < width; column++) {
        const x = Math.min(Math.max(startX + column * stepX, 0), lastColumn);
        sample(x, Math.min(Math.max(startY + column * stepY, 0), lastRow), first + column);
      }
    }
  }
}
