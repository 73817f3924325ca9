import type { CsvOptions } from "../csv/options.js";
import { overLimit } from "../error.js";

/** Bounds on one file. `Infinity` lifts one. */
export interface TrackLimits {
  /** Size of the input, and of what an archive unpacks to. Default 512 MiB; 64 GiB when streaming. */
  maxBytes?: number;
  /**
   * Points held in memory at once: the whole document for `readTrack`, one KML placemark or GeoJSON feature when
   * streaming. Default 2,500,000. Tracks, routes and segments may number a tenth of it, and always 1,000.
   */
  maxPoints?: number;
  /** Levels of XML or JSON nesting. Default 64. */
  maxDepth?: number;
  /** Characters in one value or CSV row. Default 16 Mi. */
  maxTextLength?: number;
}

export interface ReadOptions {
  /** The code page of a file that does not name its own, such as `"windows-1251"`. */
  encoding?: string;
  /** Keeps what precedes the damage in a cut-off or malformed file, with a warning in place of the error. */
  recover?: boolean;
  csv?: CsvOptions;
  limits?: TrackLimits;
}

export type Limits = Required<TrackLimits>;

export const MEBI = 1_048_576;

export function resolveLimits(limits: TrackLimits | undefined, defaultMaxBytes: number): Limits {
  return {
    maxBytes: limits?.maxBytes ?? defaultMaxBytes,
    maxPoints: limits?.maxPoints ?? 2_500_000,
    maxDepth: limits?.maxDepth ?? 64,
    maxTextLength: limits?.maxTextLength ?? 16 * MEBI,
  };
}

/** A track, route or segment takes the memory of several points, even when it holds none. */
export function checkLineCount(count: number, { maxPoints }: Limits): void {
  const limit = Math.max(1000, Math.floor(maxPoints / 10));
  if (count > limit) throw overLimit("The number of tracks, routes and segments", limit, "maxPoints");
}
