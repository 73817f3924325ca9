import { group, notNegative, ofType, type Rules } from "../arguments.js";
import { type CsvOptions, csvRules } from "../csv/options.js";
import { overLimit, TrackError } from "../error.js";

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

export const readRules = (): Rules<ReadOptions> => ({
  encoding: ofType("string"),
  recover: ofType("boolean"),
  csv: group(csvRules()),
  limits: group({
    maxBytes: notNegative(),
    maxPoints: notNegative(),
    maxDepth: notNegative(),
    maxTextLength: notNegative(),
  } satisfies Rules<TrackLimits>),
});

export function resolveLimits(limits: TrackLimits | undefined, defaultMaxBytes: number): Limits {
  return {
    maxBytes: defaultMaxBytes,
    maxPoints: 2_500_000,
    maxDepth: 64,
    maxTextLength: 16 * MEBI,
    ...limits,
  };
}

/** A track, route or segment takes the memory of several points, even when it holds none. */
export function checkLineCount(count: number, { maxPoints }: Limits): void {
  const limit = Math.max(1000, Math.floor(maxPoints / 10));
  if (count > limit) throw overLimit("The number of tracks, routes and segments", limit, "maxPoints");
}

export function checkPointCount(count: number, { maxPoints }: Limits): void {
  if (count > maxPoints) throw overLimit("The number of points", maxPoints, "maxPoints");
}

/** A placemark or feature may hold eight words, of 8 bytes each, for each point that it may have, and always 10,000. */
export function checkFeatureSize(words: number, { maxPoints }: Limits): void {
  if (words > Math.max(10_000, 8 * maxPoints))
    throw overLimit("The size of a feature, in points,", maxPoints, "maxPoints");
}

/** Ten times the columns of a wide table. An object with millions of keys can stall the engine. */
const MAX_PROPERTIES = 10_000;

export function checkPropertyCount(count: number): void {
  if (count <= MAX_PROPERTIES) return;
  throw new TrackError("limit-exceeded", `A point or line has more than ${MAX_PROPERTIES} named values.`, {
    limit: "maxProperties",
  });
}
