import { pointAt } from "../footage.js";
import { IDENTITY, type Matrix, RotationFit, rotate, transpose } from "../math/rotation.js";
import { evenSample, median, quantile } from "../math/statistics.js";
import type { Sightlines } from "./sightlines.js";

/** Points that keep the angles between them over some frames: one rock face, one cloud, one slice of foreground. */
export interface Layer {
  /** How firmly each track belongs, from 0 to 1. */
  members: Map<number, number>;
  /** The camera's rotation in each frame, if this layer is the still one. */
  rotations: (Matrix | undefined)[];
}

export interface Layering {
  layers: Layer[];
  /** The tracks that were seen often enough to be judged. */
  judged: Set<number>;
  /** How far members may scatter, in tracked pixels. It grows where no part of the picture is rigid. */
  tolerance: number;
}

const SEEDS = 48;
const SEED_SIZE = 9;
const FEWEST_MEMBERS = 5;
const GROWTH_ROUNDS = 8;
/** In tracked pixels. It leaves room for a lens that is not yet exact. */
const LEAST_TOLERANCE = 0.16;
/** A point on faint texture may scatter by this many times its own noise. */
const NOISE_ALLOWANCE = 2;

/** Grows a layer from each of many small neighbourhoods. The first of `frames` must hold the seeds. */
export function findLayers(sightlines: Sightlines, frames: readonly number[]): Layering {
  const table = new SightingTable(sightlines, frames);
  const seeds = table.seeds();
  const noise = quantile(
    seeds.map((seed) => {
      const { scatter } = table.fit(seed, table.firstRays, seed);
      return median(seed.map((row) => scatter[row]!));
    }),
    0.3,
  );
  const tolerance = Math.max(LEAST_TOLERANCE, 3 * noise);
  const layers: Layer[] = [];
  const taken = new Set<number>();
  for (const seed of seeds) {
    if (seed.filter((row) => taken.has(row)).length > SEED_SIZE / 2) continue;
    const grown = grow(table, seed, tolerance);
    if (!grown) continue;
    const members = new Map<number, number>();
    for (const row of grown.rows) {
      taken.add(row);
      const fit = 1 - (grown.scatter[row]! / table.toleranceOf(row, tolerance)) ** 2;
      members.set(table.tracks[row]!, (fit * table.counts[row]!) / frames.length);
    }
    layers.push({ members, rotations: grown.rotations });
  }
  return { layers, judged: new Set(table.tracks), tolerance };
}

function grow(table: SightingTable, seed: number[], tolerance: number) {
  const everyRow = [...table.tracks.keys()];
  let state = table.fit(seed, table.firstRays, seed);
  const typical = median(seed.map((row) => state.scatter[row]!));
  let rows = seed.filter((row) => state.scatter[row]! <= typical * 1.5);
  for (let round = 0; round < GROWTH_ROUNDS; round++) {
    const before = rows.length;
    state = table.fit(rows, state.directions, everyRow);
    // A wider net at first carries the layer across gaps in the texture.
    const slack = round < 2 ? 1.5 : 1;
    rows = everyRow.filter((row) => state.scatter[row]! < slack * table.toleranceOf(row, tolerance));
    if (rows.length < FEWEST_MEMBERS) return undefined;
    if (round > 2 && Math.abs(rows.length - before) <= 0.02 * before) break;
  }
  return { ...state, rows };
}

/** The sightings in a few frames, with one row for each track. */
class SightingTable {
  readonly tracks: number[] = [];
  readonly counts: number[] = [];
  readonly firstRays: Float64Array;
  /** For each row, its slot in the sightlines for each frame. */
  private readonly slots: number[] = [];

  constructor(
    private readonly sightlines: Sightlines,
    private readonly frames: readonly number[],
  ) {
    for (const track of new Set(frames.flatMap((frame) => sightlines.seenIn[frame]!))) {
      const slots = frames.map((frame) => sightlines.slot(track, frame));
      const count = slots.filter((slot) => slot >= 0).length;
      if (count < Math.max(2, frames.length / 3)) continue;
      this.tracks.push(track);
      this.counts.push(count);
      this.slots.push(...slots);
    }
    this.firstRays = new Float64Array(3 * this.tracks.length).map(
      (_, i) => sightlines.rays[this.slots[Math.floor(i / 3) * frames.length]! + (i % 3)] ?? 0,
    );
  }

  toleranceOf(row: number, least: number): number {
    return Math.max(least, NOISE_ALLOWANCE * this.sightlines.noise[this.tracks[row]!]!);
  }

  /** Neighbourhoods of the tracks that were seen most often, spread over the first frame. */
  seeds(): number[][] {
    const { sightlines, frames, tracks, counts } = this;
    const inFirst = tracks.flatMap((track, row) => {
      const point = pointAt(sightlines.footage.tracks[track]!, frames[0]!);
      return point && this.slots[row * frames.length]! >= 0 ? [{ row, x: point[0], y: point[1] }] : [];
    });
    const often = Math.min(
      0.8 * frames.length,
      quantile(
        inFirst.map(({ row }) => counts[row]!),
        0.85,
      ),
    );
    const lasting = inFirst.filter(({ row }) => counts[row]! >= often).sort((one, other) => one.y - other.y);
    if (lasting.length < FEWEST_MEMBERS) return [];
    return evenSample(lasting, SEEDS).map(({ x, y }) =>
      lasting
        .map((other) => ({ row: other.row, distance: (other.x - x) ** 2 + (other.y - y) ** 2 }))
        .sort((one, other) => one.distance - other.distance)
        .slice(0, SEED_SIZE)
        .map(({ row }) => row),
    );
  }

  /** Holds `members` still, and measures how much each of `rows` then scatters, in tracked pixels. */
  fit(members: readonly number[], known: Float64Array, rows: readonly number[]) {
    const { slots, frames } = this;
    const { rays, pixelAngle } = this.sightlines;
    let previous = IDENTITY;
    const rotations = frames.map((_, column) => {
      const fit = new RotationFit();
      for (const row of members) {
        const slot = slots[row * frames.length + column]!;
        if (slot >= 0) fit.add(known, 3 * row, rays, slot, this.toleranceOf(row, LEAST_TOLERANCE) ** -2);
      }
      if (fit.count < 3) return undefined;
      previous = fit.solve(previous);
      return previous;
    });
    const backwards = rotations.map((rotation) => rotation && transpose(rotation));
    const directions = new Float64Array(known.length);
    const scatter = new Float64Array(this.tracks.length).fill(Number.POSITIVE_INFINITY);
    const ray = new Float64Array(3);
    for (const row of rows) {
      let count = 0;
      let x = 0;
      let y = 0;
      let z = 0;
      let squares = 0;
      for (let column = 0; column < frames.length; column++) {
        const slot = slots[row * frames.length + column]!;
        if (slot < 0 || !backwards[column]) continue;
        rotate(backwards[column]!, rays, slot, ray, 0);
        count++;
        x += ray[0]!;
        y += ray[1]!;
        z += ray[2]!;
        squares += ray[0]! * ray[0]! + ray[1]! * ray[1]! + ray[2]! * ray[2]!;
      }
      if (count < Math.max(2, frames.length / 3)) continue;
      directions[3 * row] = x / count;
      directions[3 * row + 1] = y / count;
      directions[3 * row + 2] = z / count;
      scatter[row] =
        Math.sqrt(Math.max(0, squares - (x * x + y * y + z * z) / count) / (count - 1)) / pixelAngle;
    }
    return { rotations, directions, scatter };
  }
}
