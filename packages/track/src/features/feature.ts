import type { TrackPoint } from "../model.js";
import type { Sink } from "../read/sink.js";

/** Numbers per block of `Positions`: a multiple of 3. */
const BLOCK_LENGTH = 3 * 4096;

/** Longitude, latitude and altitude of many points, at 24 bytes each. NaN stands for a missing number. */
export class Positions {
  count = 0;
  private readonly blocks: number[][] = [];

  push(longitude: number, latitude: number, altitude: number): void {
    if ((this.count++ * 3) % BLOCK_LENGTH === 0) this.blocks.push([]);
    this.blocks.at(-1)!.push(longitude, latitude, altitude);
  }

  altitudeAt(index: number): number | undefined {
    return this.blocks[Math.floor((index * 3) / BLOCK_LENGTH)]?.[((index * 3) % BLOCK_LENGTH) + 2];
  }

  pointAt(index: number, sink: Sink): TrackPoint | undefined {
    const block = this.blocks[Math.floor((index * 3) / BLOCK_LENGTH)]!;
    const at = (index * 3) % BLOCK_LENGTH;
    const point = sink.position(block[at + 1]!, block[at]!);
    if (point && Number.isFinite(block[at + 2])) point.altitude = block[at + 2]!;
    return point;
  }
}

/** A run of consecutive `Positions`, with a list of values for each further field. */
export class Shape {
  /** Epoch milliseconds where a time was valid, and the file's own value where it was not. */
  times: unknown[] | undefined;
  readonly columns = new Map<string, unknown[]>();

  constructor(
    readonly start: number,
    public count: number,
  ) {}
}

/**
 * A KML placemark or a GeoJSON feature. Both may give names, times and sensor values after the coordinates, so a
 * feature is held in this compact form until it ends.
 */
export interface Feature {
  positions: Positions;
  properties: Map<string, unknown>;
  points: Shape[];
  lines: Shape[];
  /** The file ended inside it, so its lists may be of any length. Each still begins at the first point. */
  isCut?: boolean;
}

export const createFeature = (): Feature => ({
  positions: new Positions(),
  properties: new Map(),
  points: [],
  lines: [],
});

/** About how many words of 8 bytes a value takes in memory, without what it holds. */
export function wordsOf(value: unknown): number {
  if (typeof value === "string") return 4 + value.length / 8;
  return typeof value === "object" && value !== null ? 24 : 1;
}

/** Properties that describe how a feature is stored, and not what it shows. */
export const STRUCTURE_PROPERTIES = ["kind", "continues", "coordinateProperties", "coordTimes", "_gpxType"];

export const isTimesColumn = (name: unknown) => name === "times" || name === "coordTimes";
