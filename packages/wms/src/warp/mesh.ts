import type { Point } from "../types.js";

/** A block of output pixels. */
export interface Block {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** A block within which source coordinates may be interpolated between those of its corner pixels. */
export interface Cell extends Block {
  corners: readonly [topLeft: Point, topRight: Point, bottomLeft: Point, bottomRight: Point];
  /** Source units that one output pixel spans, in the source's x and y. Absent in a cell too thin to tell. */
  pitch: Point | undefined;
}

/** Source coordinates of an output pixel. */
export type Locate = (column: number, row: number) => Point | undefined;

const CELL_SIZE = 64;
/** A cell this small with no sample on the map is taken to be off it. */
const EMPTY_CELL_SIZE = 16;
/** Output pixels by which interpolation may miss the true projection. */
const TOLERANCE = 0.1;

const SAMPLES: readonly Point[] = [
  [0.5, 0.5],
  [0.5, 0],
  [0, 0.5],
  [1, 0.5],
  [0.5, 1],
];

export function halves(block: Block, axis: "width" | "height"): Block[] {
  const { left, top, width, height } = block;
  const half = Math.ceil(block[axis] / 2);
  if (half === block[axis]) return [{ left, top, width, height }];
  return axis === "width"
    ? [
        { left, top, width: half, height },
        { left: left + half, top, width: width - half, height },
      ]
    : [
        { left, top, width, height: half },
        { left, top: top + half, width, height: height - half },
      ];
}

/** The block as a cell, unless the projection bends, breaks or ends inside it. */
function fitCell(block: Block, corners: Cell["corners"], samples: (Point | undefined)[]): Cell | undefined {
  const [a, b, c, d] = corners;
  const slope = (from: number, to: number, pixels: number) => (pixels > 1 ? (to - from) / (pixels - 1) : 0);
  const pitchOf = (axis: 0 | 1) =>
    Math.hypot(slope(a[axis], b[axis], block.width), slope(a[axis], c[axis], block.height));
  const pitch: Point = [pitchOf(0), pitchOf(1)];
  const fits = SAMPLES.every(([u, v], index) =>
    ([0, 1] as const).every((axis) => {
      const guess = (a[axis] * (1 - u) + b[axis] * u) * (1 - v) + (c[axis] * (1 - u) + d[axis] * u) * v;
      return Math.abs(guess - (samples[index]?.[axis] ?? Number.NaN)) <= TOLERANCE * pitch[axis] + 1e-9;
    }),
  );
  return fits
    ? { ...block, corners, pitch: block.width > 1 && block.height > 1 ? pitch : undefined }
    : undefined;
}

/** Covers a block with cells, small only where they must be, so that few points go through proj4. */
export function buildMesh(whole: Block, locate: Locate): Cell[] {
  const cells: Cell[] = [];
  function visit(block: Block): void {
    const size = Math.max(block.width, block.height);
    if (size <= CELL_SIZE) {
      const at = (u: number, v: number) =>
        locate(block.left + u * (block.width - 1), block.top + v * (block.height - 1));
      const corners = [at(0, 0), at(1, 0), at(0, 1), at(1, 1)] as const;
      const samples = SAMPLES.map(([u, v]) => at(u, v));
      const cell = corners.every(Boolean) && fitCell(block, corners as Cell["corners"], samples);
      if (cell) cells.push(cell);
      if (cell || size === 1) return;
      if (size <= EMPTY_CELL_SIZE && !corners.some(Boolean) && !samples.some(Boolean)) return;
    }
    for (const half of halves(block, block.width > block.height ? "width" : "height")) visit(half);
  }
  visit(whole);
  return cells;
}
