import { checkAtLeast, checkFunction, checkOptions, checkRange } from "../check.js";
import type { Clock } from "../clock.js";
import type { ProviderFix } from "../fix.js";
import { DEGREE, wrapLongitude } from "../geodesy/angles.js";
import type { Reading, Slot } from "./slot.js";

export interface CoarseningOptions {
  /** Side of a grid cell in metres, at least 200. Default 2000. */
  grid?: number;
  /** A provider's coarse position changes at most this often. Default 10 minutes. */
  intervalMs?: number;
  /** Uniform from 0 up to 1. Default: the platform's cryptographic generator. */
  random?: () => number;
}

const METRES_PER_DEGREE = 111_000;
const DRIFT_INTERVAL_MS = 3_600_000;
/** The share of a fresh offset that each drift mixes in. */
const DRIFT = 0.03;

function platformRandom(): number {
  // React Native has no crypto unless the app adds it.
  const value = globalThis.crypto?.getRandomValues(new Uint32Array(1))[0];
  return value === undefined ? Math.random() : value / 2 ** 32;
}

/**
 * Blurs fixes for coarse permission: a secret offset, then a grid. The offset persists, because fresh noise would
 * average away, and drifts, because a constant one would be found from the places where cells change.
 */
export class Coarsener {
  private readonly clock: Clock;
  private readonly grid: number;
  private readonly intervalMs: number;
  private readonly random: () => number;
  private readonly shown = new WeakMap<Slot, Reading>();
  /** In metres. */
  private offset: { east: number; north: number; time: number } | undefined;

  constructor(clock: Clock, options: CoarseningOptions) {
    checkOptions("coarsening", options, ["grid", "intervalMs", "random"]);
    const { grid = 2000, intervalMs = 600_000, random = platformRandom } = options;
    checkFunction("coarsening.random", random);
    this.clock = clock;
    this.grid = checkRange("coarsening.grid", grid, 200, 1_000_000);
    this.intervalMs = checkAtLeast("coarsening.intervalMs", intervalMs, 0);
    this.random = random;
  }

  /** Gives the same object until the interval has passed, so that asking again reveals nothing. */
  coarsen(reading: Reading): Reading {
    const shown = this.shown.get(reading.slot);
    if (shown && Math.abs(reading.receivedAt - shown.receivedAt) < this.intervalMs) return shown;
    const coarse = { ...reading, fix: this.blur(reading.fix) };
    this.shown.set(reading.slot, coarse);
    return coarse;
  }

  private blur(fix: ProviderFix): ProviderFix {
    const { east, north } = this.currentOffset();
    const step = this.grid / METRES_PER_DEGREE;
    const lastRow = Math.ceil(90 / step) - 1;
    const row = Math.round((fix.latitude + north / METRES_PER_DEGREE) / step);
    const latitude = Math.max(-lastRow, Math.min(lastRow, row)) * step;
    // The snapped latitude sets the columns. The true one would leak through their width.
    const shrink = Math.cos(latitude * DEGREE);
    const width = step / shrink;
    const column = Math.round(wrapLongitude(fix.longitude + east / METRES_PER_DEGREE / shrink) / width);
    return Object.freeze({
      latitude,
      longitude: wrapLongitude(column * width),
      time: fix.time,
      accuracy: Math.max(this.grid, fix.accuracy ?? 0),
      provider: fix.provider,
    });
  }

  private currentOffset(): { east: number; north: number } {
    const time = this.clock.now();
    const old = this.offset ?? { east: this.gaussian(), north: this.gaussian(), time };
    const drift = (metres: number) => Math.sqrt(1 - DRIFT ** 2) * metres + DRIFT * this.gaussian();
    this.offset =
      time - old.time < DRIFT_INTERVAL_MS ? old : { east: drift(old.east), north: drift(old.north), time };
    return this.offset;
  }

  private gaussian(): number {
    return (
      (this.grid / 4) * Math.sqrt(-2 * Math.log(1 - this.random())) * Math.cos(2 * Math.PI * this.random())
    );
  }
}
