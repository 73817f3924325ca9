import type { WarpPiece } from "./plan.js";
import type { Raster } from "./raster.js";

export type Interpolation = "linear" | "nearest";

type Sampler = (column: number, row: number, index: number) => void;

const words = ({ data }: Raster) => new Int32Array(data.buffer, data.byteOffset, data.length / 4);

function nearestSampler(target: Raster, source: Raster): Sampler {
  const [to, from, { width }] = [words(target), words(source), source];
  return (column, row, index) => {
    to[index] = from[Math.round(row) * width + Math.round(column)]!;
  };
}

/** Blends four bytes at once, two to a multiplication. `share` of `to` runs from 0 to 256. */
function blend(from: number, to: number, share: number): number {
  const rest = 256 - share;
  const even = Math.imul(from & 0xff00ff, rest) + Math.imul(to & 0xff00ff, share) + 0x800080;
  const odd = Math.imul((from >>> 8) & 0xff00ff, rest) + Math.imul((to >>> 8) & 0xff00ff, share) + 0x800080;
  return ((even >>> 8) & 0xff00ff) | (odd & ~0xff00ff);
}

function linearSampler(target: Raster, source: Raster): Sampler {
  const [toWords, fromWords, to, from] = [words(target), words(source), target.data, source.data];
  const { width, height } = source;
  return (column, row, index) => {
    const x = Math.min(column | 0, width - 2);
    const y = Math.min(row | 0, height - 2);
    const at = y * width + x;
    const u = column - x;
    const v = row - y;
    const a = at * 4;
    const c = a + width * 4;
    const corner = from[a + 3];
    if (corner === from[a + 7] && corner === from[c + 3] && corner === from[c + 7]) {
      const across = (u * 256 + 0.5) | 0;
      const upper = blend(fromWords[at]!, fromWords[at + 1]!, across);
      const lower = blend(fromWords[at + width]!, fromWords[at + width + 1]!, across);
      toWords[index] = blend(upper, lower, (v * 256 + 0.5) | 0);
      return;
    }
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
