import type { Raster } from "../image.js";
import { OVERREACH_BYTES } from "./header.js";
import { alignLike, Rows, type Samples } from "./rows.js";

/** Room before the first pixel for the one that repeats it. A multiple of 8 keeps the alignment. */
const LEAD_BYTES = 8;
/** The first rows are repeated after the last, so that a pixel's taps never wrap around. */
const MIRRORED_ROWS = 3;

/**
 * Holds only the source rows that the bands in progress read, so that they are still in the cache when the
 * kernel wants them. The border pixels are repeated once all around, which spares the kernel any bounds test.
 * The ring lies at the start of the memory.
 */
export class SourceRing {
  readonly pitch: number;
  readonly capacity: number;
  readonly end: number;
  /** Of the first pixel. */
  private readonly address: number;
  private readonly source: Raster;
  private readonly rows: Rows;
  /** The row in each place. */
  private readonly held: Int32Array;

  constructor(source: Raster, leastRows: number) {
    const pixelBytes = source.channels * source.data.BYTES_PER_ELEMENT;
    const { pitch, skew } = alignLike(source, (source.width + 2) * pixelBytes + OVERREACH_BYTES);
    this.source = source;
    this.rows = new Rows(source);
    this.pitch = pitch;
    // Whole groups of eight rows keep the alignment on every lap.
    this.capacity = 8 * Math.ceil(Math.min(leastRows, source.height + 2) / 8);
    this.address = LEAD_BYTES + skew;
    this.end = this.address + (this.capacity + MIRRORED_ROWS) * pitch + OVERREACH_BYTES;
    this.held = new Int32Array(this.capacity).fill(-2);
  }

  /** The address of pixel (0, 0), counted back from the lap that `row` is on. */
  origin(row: number): number {
    return this.address - this.lapStart(row) * this.pitch;
  }

  private lapStart(row: number): number {
    return Math.floor(row / this.capacity) * this.capacity;
  }

  /** Rows may lie one beyond the top and the bottom. */
  load(first: number, last: number, memory: Samples): void {
    for (let row = first; row <= last; row++) {
      const place = row - this.lapStart(row);
      if (this.held[place] === row) continue;
      this.held[place] = row;
      this.copy(row, place, memory);
      if (place < MIRRORED_ROWS) this.copy(row, place + this.capacity, memory);
    }
  }

  private copy(row: number, place: number, memory: Samples): void {
    const { width, height, channels } = this.source;
    const start = (this.address + place * this.pitch) / memory.BYTES_PER_ELEMENT;
    const end = start + width * channels;
    this.rows.read(Math.max(0, Math.min(height - 1, row)), memory, start);
    for (let channel = 0; channel < channels; channel++) {
      memory[start - channels + channel] = memory[start + channel]!;
      memory[end + channel] = memory[end - channels + channel]!;
    }
  }
}
