import { cubicTable } from "../cubic.js";
import { POSITION_BITS, TILE } from "../format.js";
import { fractionBits, type Job, visibleRange } from "../job.js";
import { planLight } from "../light.js";
import type { BandPlan } from "../planner.js";
import type { KernelMemory } from "../platform.js";
import { reserve } from "./engine.js";
import * as word from "./header.js";
import { alignLike, Rows, type Samples, viewLike } from "./rows.js";
import { SourceRing } from "./source-ring.js";

export interface Capacity {
  readonly slots: number;
  readonly planWords: number;
  readonly ringRows: number;
}

/** Bytes to put in the kernel's memory, and the header word that gets their address. */
type Table = [word: number, parts: ArrayBufferView[]];

/** One job's arrangement of the kernel's memory: the source ring, tables, and a slot for each band in progress. */
export class Workspace {
  readonly planWords: number;
  readonly ring: SourceRing;
  private readonly job: Job;
  private readonly target: Rows;
  private readonly samples: Samples;
  private readonly words: Int32Array;
  /** The header words that are the same for every band. */
  private readonly header = new Int32Array(word.HEADER_BYTES / 4);
  private readonly firstSlot: number;
  private readonly slotBytes: number;
  private readonly outputOffset: number;
  private readonly outputPitch: number;
  /** Bytes from a position's top left tap to the pixel it lies in. */
  private readonly tapReach: number;

  constructor(job: Job, memory: KernelMemory, { slots, planWords, ringRows }: Capacity) {
    const { source, target } = job;
    const tiles = Math.ceil(target.width / TILE);
    const tables = this.tablesOf(job);
    const tileRowBytes = TILE * source.channels * source.data.BYTES_PER_ELEMENT;
    const { pitch, skew } = alignLike(target, tiles * tileRowBytes + word.OVERREACH_BYTES);
    this.job = job;
    this.target = new Rows(target);
    this.planWords = planWords;
    this.ring = new SourceRing(source, ringRows);
    this.firstSlot = tables.reduce((end, [, parts]) => end + tableBytes(parts), toCacheLine(this.ring.end));
    this.tapReach = job.interpolation === "cubic" ? this.ring.pitch + tileRowBytes / TILE : 0;
    this.outputPitch = pitch;
    this.outputOffset = toCacheLine(word.HEADER_BYTES + word.SCRATCH_BYTES + 4 * planWords) + skew;
    this.slotBytes = toCacheLine(this.outputOffset + TILE * pitch);

    const buffer = reserve(memory, this.firstSlot + slots * this.slotBytes);
    this.samples = viewLike(source, buffer);
    this.words = new Int32Array(buffer);
    this.writeTables(tables, new Uint8Array(buffer));
    this.describeJob(tiles);
  }

  /** Copies a band's plan and source rows in, and gives the address of its header. */
  stage(slot: number, band: number, { words, firstRow, lastRow }: BandPlan): number {
    const { header, ring } = this;
    const address = this.firstSlot + slot * this.slotBytes;
    const planAddress = address + word.HEADER_BYTES + word.SCRATCH_BYTES;
    if (firstRow <= lastRow) ring.load(firstRow - 1, lastRow + 1, this.samples);
    header[word.ROWS] = this.rowsIn(band);
    header[word.PLAN_ADDRESS] = planAddress;
    header[word.OUTPUT_ADDRESS] = address + this.outputOffset;
    header[word.SOURCE_ORIGIN] = ring.origin(firstRow - 1) - this.tapReach;
    header[word.CLAMP_TOP] = firstRow << POSITION_BITS;
    header[word.CLAMP_BOTTOM] = lastRow << POSITION_BITS;
    this.words.set(header, address / 4);
    this.words.set(words, planAddress / 4);
    return address;
  }

  /** Copies a rendered band out. */
  deliver(slot: number, band: number): void {
    const { samples } = this;
    const address = this.firstSlot + slot * this.slotBytes + this.outputOffset;
    for (let row = 0, rows = this.rowsIn(band); row < rows; row++) {
      this.target.write(
        band * TILE + row,
        samples,
        (address + row * this.outputPitch) / samples.BYTES_PER_ELEMENT,
      );
    }
  }

  private rowsIn(band: number): number {
    return Math.min(TILE, this.job.target.height - band * TILE);
  }

  private tablesOf(job: Job): Table[] {
    const { source, background } = job;
    const { shading, tone } = planLight(job);
    const backgroundRow = viewLike(
      source,
      new ArrayBuffer(TILE * source.channels * source.data.BYTES_PER_ELEMENT),
    );
    for (let pixel = 0; pixel < TILE; pixel++) backgroundRow.set(background, pixel * source.channels);
    const tables: Table[] = [
      [word.BACKGROUND_TABLE, [backgroundRow]],
      [word.CUBIC_TABLE, [cubicTable(fractionBits(job))]],
    ];
    if (tone) tables.push([word.TONE_TABLE, [...tone]]);
    if (shading) {
      tables.push(
        [word.ROOTS_TABLE, [shading.roots]],
        [word.TO_ROOT_TABLE, [shading.toRoot]],
        [word.TO_SAMPLE_TABLE, [shading.toSample]],
      );
      this.header[word.TO_SAMPLE_LAST] = shading.toSample.length - 1;
    }
    return tables;
  }

  private writeTables(tables: Table[], bytes: Uint8Array): void {
    let address = toCacheLine(this.ring.end);
    for (const [place, parts] of tables) {
      this.header[place] = address;
      parts.forEach(({ buffer, byteOffset, byteLength }, index) => {
        bytes.set(new Uint8Array(buffer, byteOffset, byteLength), address + index * byteLength);
      });
      address += tableBytes(parts);
    }
  }

  private describeJob(tiles: number): void {
    const { header, ring, job } = this;
    const visible = visibleRange(job);
    header[word.TILES] = tiles;
    header[word.CHANNELS] = job.source.channels;
    header[word.SAMPLE_BYTES] = job.source.data.BYTES_PER_ELEMENT;
    header[word.IS_CUBIC] = Number(job.interpolation === "cubic");
    header[word.PLANES] = job.warp.planes;
    header[word.OUTPUT_PITCH] = this.outputPitch;
    header[word.SOURCE_PITCH] = ring.pitch;
    header[word.RING_BYTES] = ring.capacity * ring.pitch;
    header[word.CLAMP_RIGHT] = (job.source.width - 1) << POSITION_BITS;
    header[word.VISIBLE_FIRST] = visible.first;
    header[word.VISIBLE_LAST_X] = visible.lastX;
    header[word.VISIBLE_LAST_Y] = visible.lastY;
  }
}

const CACHE_LINE = 64;

function toCacheLine(bytes: number): number {
  return Math.ceil(bytes / CACHE_LINE) * CACHE_LINE;
}

function tableBytes(parts: ArrayBufferView[]): number {
  return toCacheLine(parts.length * parts[0]!.byteLength);
}
