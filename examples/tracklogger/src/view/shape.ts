// A shape is a few lines whose vertices each know the coarsest level of detail that needs them. Stored, a vertex is
// nine bytes: longitude and latitude in millionths of a degree (int32, little-endian), then a byte with its level,
// whose top bit marks the start of a line.

import { type Box, type Fix, thinTrack } from "@ediza/track";

const VERTEX_BYTES = 9;
const STARTS_LINE = 0x80;
const FINEST_LEVEL = 0x7f;
const LEVELS_PER_ZOOM = 4;
const RADIANS = Math.PI / 180;
export const BLOCK_VERTICES = 16;
export const MICRODEGREES = 1e6;
export const TURN = 360 * MICRODEGREES;

/** Millionths of a degree. */
export interface Bounds {
  west: number;
  south: number;
  east: number;
  north: number;
}

export interface Shape extends Bounds {
  /** Millionths of a degree: longitude and latitude in turn. */
  coordinates: Int32Array;
  /** The ends of a line have level 0. */
  levels: Uint8Array;
  startsLine: Uint8Array;
  /** For each vertex, the next one of a coarser level, so that a view never visits the detail it leaves out. */
  nextCoarser: Uint32Array;
  /** West, south, east and north of each block of vertices with the one after it, for a close view to skip most. */
  blocks: Int32Array;
}

/** The level at which a deviation of so many millionths of a degree of Web Mercator starts to count. */
export function levelOf(deviation: number): number {
  return Math.max(1, Math.min(FINEST_LEVEL, Math.ceil(LEVELS_PER_ZOOM * Math.log2(TURN / deviation))));
}

/** The most that a level leaves out, in millionths of a degree. */
export const deviationOf = (level: number) => TURN / 2 ** (level / LEVELS_PER_ZOOM);

/** Douglas and Peucker's simplification, run to the end, noting for each vertex the deviation that it removed. */
function rankVertices(line: readonly Fix[]): Uint8Array {
  const xs = line.map(({ longitude }) => longitude);
  const ys = line.map(({ latitude }) => Math.atanh(Math.sin(latitude * RADIANS * (1 - 1e-6))) / RADIANS);
  const levels = new Uint8Array(line.length);
  const spans = [0, line.length - 1];
  while (spans.length > 0) {
    const last = spans.pop()!;
    const first = spans.pop()!;
    if (last - first < 2) continue;
    const dx = xs[last]! - xs[first]!;
    const dy = ys[last]! - ys[first]!;
    const lengthSquared = dx * dx + dy * dy || 1;
    let furthest = first + 1;
    let mostSquared = 0;
    for (let index = first + 1; index < last; index++) {
      const x = xs[index]! - xs[first]!;
      const y = ys[index]! - ys[first]!;
      const along = Math.max(0, Math.min(1, (x * dx + y * dy) / lengthSquared));
      const squared = (x - along * dx) ** 2 + (y - along * dy) ** 2;
      if (squared > mostSquared) [furthest, mostSquared] = [index, squared];
    }
    // Never coarser than the vertices that it lies between, so that every level is a simplification by itself.
    levels[furthest] = Math.max(
      levelOf(Math.sqrt(mostSquared) * MICRODEGREES),
      levels[first]!,
      levels[last]!,
    );
    spans.push(first, furthest, furthest, last);
  }
  return levels;
}

export function encodeShape(segments: readonly (readonly Fix[])[]): Uint8Array {
  // This cuts lines at the antimeridian, and drops only what the stored precision could not show.
  const lines = thinTrack(segments, { bbox: [-180, -90, 180, 90], width: TURN });
  const bytes = Buffer.alloc(VERTEX_BYTES * lines.reduce((count, line) => count + line.length, 0));
  let offset = 0;
  for (const line of lines) {
    const levels = rankVertices(line);
    line.forEach(({ longitude, latitude }, index) => {
      offset = bytes.writeInt32LE(Math.round(longitude * MICRODEGREES), offset);
      offset = bytes.writeInt32LE(Math.round(latitude * MICRODEGREES), offset);
      offset = bytes.writeUInt8(index === 0 ? STARTS_LINE : levels[index]!, offset);
    });
  }
  return bytes;
}

function boxAround(coordinates: Int32Array): Box {
  let [west, south, east, north] = [TURN, TURN, -TURN, -TURN];
  for (let index = 0; index < coordinates.length; index += 2) {
    west = Math.min(west, coordinates[index]!);
    east = Math.max(east, coordinates[index]!);
    south = Math.min(south, coordinates[index + 1]!);
    north = Math.max(north, coordinates[index + 1]!);
  }
  return [west, south, east, north];
}

export function decodeShape(bytes: Uint8Array): Shape {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const count = bytes.length / VERTEX_BYTES;
  const blockBytes = 16 * Math.ceil(count / BLOCK_VERTICES);
  const memory = new ArrayBuffer(blockBytes + 14 * count);
  const blocks = new Int32Array(memory, 0, blockBytes / 4);
  const coordinates = new Int32Array(memory, blockBytes, 2 * count);
  const nextCoarser = new Uint32Array(memory, blockBytes + 8 * count, count);
  const levels = new Uint8Array(memory, blockBytes + 12 * count, count);
  const startsLine = new Uint8Array(memory, blockBytes + 13 * count, count);
  for (let index = count - 1; index >= 0; index--) {
    const x = view.getInt32(VERTEX_BYTES * index, true);
    const y = view.getInt32(VERTEX_BYTES * index + 4, true);
    const flags = view.getUint8(VERTEX_BYTES * index + 8);
    coordinates[2 * index] = x;
    coordinates[2 * index + 1] = y;
    levels[index] = flags & FINEST_LEVEL;
    startsLine[index] = flags & STARTS_LINE;
    let next = index + 1;
    while (levels[index]! > 0 && levels[next]! >= levels[index]!) next = nextCoarser[next]!;
    nextCoarser[index] = next;
  }
  for (let start = 0; start < count; start += BLOCK_VERTICES) {
    blocks.set(
      boxAround(coordinates.subarray(2 * start, 2 * (start + BLOCK_VERTICES + 1))),
      (4 * start) / BLOCK_VERTICES,
    );
  }
  const [west, south, east, north] = boxAround(coordinates);
  return { coordinates, levels, startsLine, nextCoarser, blocks, west, south, east, north };
}
