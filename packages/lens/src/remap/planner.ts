import {
  BORDER_TILE,
  COARSEST_SHIFT,
  EMPTY_TILE,
  INNER_TILE,
  NOWHERE,
  POSITION_BITS,
  TILE,
  TILE_KIND,
  TILE_NODES,
  TILE_SHIFT,
  TILE_WORDS,
} from "./format.js";
import { type Job, visibleRange } from "./job.js";
import { createLattice, evaluate, type Lattice } from "./lattice.js";

const ONE = 1 << POSITION_BITS;
const COARSEST_STEP = 1 << COARSEST_SHIFT;
/** Points off every grid, in two of a tile's four cells. They catch what repeats with the grid's period. */
const PROBES = [15, 17, 46, 49];
/** The 32-bit interpolation overflows for a cell that spans 2048 source pixels; cells of a tile differ. */
const MAX_CELL_SPAN = 500 * ONE;
/** A tile counts as having no positions once a grid this fine finds none. */
const SEARCH_SHIFT = 3;
/** Curvature varies within a tile, so its estimate is taken as this much larger. */
const SAFETY = 1.15;

/** The grid of one row of tiles. It is valid until the planner is called again. */
export interface BandPlan {
  readonly words: Int32Array;
  /** The source rows that positions lie in. `firstRow` exceeds `lastRow` if the band is all background. */
  readonly firstRow: number;
  readonly lastRow: number;
}

/**
 * Evaluating a mapping at every pixel would cost many times the resampling, so it is evaluated on a grid and
 * interpolated. Each tile gets the coarsest grid whose measured error keeps the tolerance.
 */
export class Planner {
  readonly tiles: number;
  readonly bands: number;
  private readonly job: Job;
  private readonly visible: ReturnType<typeof visibleRange>;
  private readonly coarse: Lattice;
  private readonly fine: Lattice[] = [];
  private words: Int32Array;
  private length = 0;
  private firstRow = 0;
  private lastRow = 0;
  // What `survey` found in the current tile, in fixed-point units.
  private error = 0.5;
  private missing = 0;
  private left = 0.5;
  private right = 0.5;
  private top = 0.5;
  private bottom = 0.5;

  constructor(job: Job) {
    this.job = job;
    this.visible = visibleRange(job);
    this.tiles = Math.ceil(job.target.width / TILE);
    this.bands = Math.ceil(job.target.height / TILE);
    this.coarse = createLattice(job.warp, 2 * this.tiles + 1, 3, 2 * this.tiles);
    this.words = new Int32Array(this.tiles * 64);
  }

  plan(band: number): BandPlan {
    const { coarse, tiles } = this;
    for (let tile = 0, index = 6 * coarse.columns; tile < tiles; tile++) {
      for (let probe = 0; probe < PROBES.length; probe += 2) {
        coarse.points[index++] = tile * TILE + PROBES[probe]!;
        coarse.points[index++] = band * TILE + PROBES[probe + 1]!;
      }
    }
    evaluate(coarse, this.job.warp, 0, band * TILE, COARSEST_STEP);
    this.length = tiles * TILE_WORDS;
    this.firstRow = this.job.source.height;
    this.lastRow = -1;
    for (let tile = 0; tile < tiles; tile++) this.planTile(tile, band);
    return { words: this.words.subarray(0, this.length), firstRow: this.firstRow, lastRow: this.lastRow };
  }

  private planTile(tile: number, band: number): void {
    const { warp } = this.job;
    let lattice = this.coarse;
    let first = 2 * tile;
    let shift = COARSEST_SHIFT;
    this.survey(lattice, first);
    this.probe(tile);
    while (!this.isEmpty(shift, lattice)) {
      const finer = this.chooseShift(shift, lattice);
      if (finer === shift) {
        this.write(tile, shift, lattice, first);
        return;
      }
      shift = finer;
      first = 0;
      const side = (TILE >> shift) + 1;
      lattice = this.fine[shift] ??= createLattice(warp, side, side);
      evaluate(lattice, warp, tile * TILE, band * TILE, 1 << shift);
      this.survey(lattice, first);
    }
    this.words[tile * TILE_WORDS + TILE_KIND] = EMPTY_TILE;
  }

  /** Bilinear interpolation misses by at most an eighth of the second differences along x and y together. */
  private survey({ columns, rows: side, fields }: Lattice, first: number): void {
    this.error = 0;
    this.missing = 0;
    this.left = this.top = Infinity;
    this.right = this.bottom = -Infinity;
    for (let field = 0; field < fields.length; field++) {
      const values = fields[field]!;
      let least = Infinity;
      let most = -Infinity;
      let bendX = 0;
      let bendY = 0;
      let missing = 0;
      for (let row = 0; row < side; row++) {
        for (let column = 0, node = first + row * columns; column < side; column++, node++) {
          const value = values[node]!;
          if (value < least) least = value;
          if (value > most) most = value;
          if (Number.isNaN(value)) missing++;
          if (column > 1) {
            const bend = Math.abs(value - 2 * values[node - 1]! + values[node - 2]!);
            if (bend > bendX) bendX = bend;
          }
          if (row > 1) {
            const bend = Math.abs(value - 2 * values[node - columns]! + values[node - 2 * columns]!);
            if (bend > bendY) bendY = bend;
          }
        }
      }
      this.error = Math.max(this.error, (SAFETY * (bendX + bendY)) / 8);
      this.missing = Math.max(this.missing, missing);
      if (field >= 2 * this.job.warp.planes) break;
      if (field & 1) {
        this.top = Math.min(this.top, least);
        this.bottom = Math.max(this.bottom, most);
      } else {
        this.left = Math.min(this.left, least);
        this.right = Math.max(this.right, most);
      }
    }
  }

  private probe(tile: number): void {
    const { columns, fields } = this.coarse;
    for (let cell = 0; cell < 2; cell++) {
      const alongX = PROBES[2 * cell]! / COARSEST_STEP - cell;
      const alongY = PROBES[2 * cell + 1]! / COARSEST_STEP - cell;
      const node = 2 * tile + cell * (columns + 1);
      for (const values of fields) {
        const upper = values[node]! * (1 - alongX) + values[node + 1]! * alongX;
        const lower = values[node + columns]! * (1 - alongX) + values[node + columns + 1]! * alongX;
        const exact = values[3 * columns + 2 * tile + cell]!;
        const miss = Math.abs(upper + (lower - upper) * alongY - exact);
        this.error = Number.isNaN(miss) ? Infinity : Math.max(this.error, SAFETY * miss);
      }
    }
  }

  private isEmpty(shift: number, { rows: side }: Lattice): boolean {
    if (this.missing > 0) return this.missing === side * side && shift <= SEARCH_SHIFT;
    const { first, lastX, lastY } = this.visible;
    const margin = ONE + 8 * this.error;
    return (
      Math.min(this.right, this.bottom) < first - margin ||
      this.left > lastX + margin ||
      this.top > lastY + margin
    );
  }

  private chooseShift(current: number, { rows: side }: Lattice): number {
    if (this.tiles * this.bands === 1) return 0;
    if (this.missing > 0) return this.missing === side * side ? SEARCH_SHIFT : 0;
    // Rounding the nodes and the interpolated position uses up one unit of the tolerance.
    const allowed = this.job.tolerancePixels * ONE - 1;
    const span = Math.max(this.right - this.left, this.bottom - this.top);
    let shift = current;
    for (let error = this.error; shift > 0 && error > allowed; error /= 4) shift--;
    return shift === current && shift > 0 && span / (TILE >> shift) > MAX_CELL_SPAN ? shift - 1 : shift;
  }

  private write(tile: number, shift: number, { columns, rows: side, fields }: Lattice, first: number): void {
    const { width, height } = this.job.source;
    const needed = this.length + fields.length * side * side;
    if (needed > this.words.length) {
      const larger = new Int32Array(2 * needed);
      larger.set(this.words);
      this.words = larger;
    }
    const { words, left, right, top, bottom } = this;
    const isInner =
      this.missing === 0 &&
      left >= 0 &&
      top >= 0 &&
      right <= (width - 1) * ONE &&
      bottom <= (height - 1) * ONE;
    words[tile * TILE_WORDS + TILE_KIND] = isInner ? INNER_TILE : BORDER_TILE;
    words[tile * TILE_WORDS + TILE_SHIFT] = shift;
    words[tile * TILE_WORDS + TILE_NODES] = this.length;
    let index = this.length;
    for (const values of fields) {
      for (let row = 0; row < side; row++) {
        for (let node = first + row * columns, end = node + side; node < end; node++) {
          const value = values[node]!;
          words[index++] = Number.isNaN(value) ? NOWHERE : Math.floor(value + 0.5);
        }
      }
    }
    this.length = index;
    this.firstRow = Math.min(this.firstRow, Math.max(0, Math.min(height - 1, Math.floor(top / ONE))));
    this.lastRow = Math.max(this.lastRow, Math.max(0, Math.min(height - 1, Math.ceil(bottom / ONE))));
  }
}
