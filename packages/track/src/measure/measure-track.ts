import { checkOptions, notNegative } from "../arguments.js";
import type { Box, Fix, Segments } from "../model.js";
import { checkFix, segmentsOf } from "../segments.js";
import { wrapLongitude } from "../values/angle.js";
import { ClimbMeter } from "./climb.js";
import { distanceBetween } from "./distance.js";
import { MotionMeter } from "./motion.js";

export interface MeasureOptions {
  /** Metres that the smoothed altitude must change by to count. Default 5; 2 suits a barometer or a terrain model. */
  climbThreshold?: number;
  /** m/s. Slower progress is a stop. Default 0.2. */
  stopSpeed?: number;
}

/** Figures that need times or altitudes are absent when the track has none. Gaps between segments add nothing. */
export interface TrackStatistics {
  /** How many fixes there are. */
  points: number;
  /** Metres from point to point on the WGS 84 ellipsoid. */
  distance: number;
  bbox?: Box;
  /** The earliest time, in epoch milliseconds. */
  startTime?: number;
  /** The latest time, in epoch milliseconds. */
  endTime?: number;
  /** From `startTime` to `endTime`, stops and gaps included. */
  durationMs?: number;
  /** Without stops, and the gaps between segments. */
  movingTimeMs?: number;
  /** Metres covered in the moving time, so without the receiver's wander during stops. */
  movingDistance?: number;
  /** m/s: the moving distance over the moving time. */
  movingSpeed?: number;
  /** m/s, over ten seconds or more. */
  maxSpeed?: number;
  /** Metres. */
  ascent?: number;
  /** Metres, as a positive number. */
  descent?: number;
  /** Metres. */
  minAltitude?: number;
  /** Metres. */
  maxAltitude?: number;
}

export interface TrackMeter {
  /** Adds the next fix, and returns the distance so far in metres, which is its place on an elevation profile. */
  add(fix: Fix): number;
  /** The next fix starts a new segment. */
  endSegment(): void;
  /** The figures so far. More fixes may follow. */
  statistics(): TrackStatistics;
}

class Range {
  min = Number.POSITIVE_INFINITY;
  max = Number.NEGATIVE_INFINITY;

  add(value: number): void {
    if (value < this.min) this.min = value;
    if (value > this.max) this.max = value;
  }

  get isEmpty(): boolean {
    return this.min > this.max;
  }
}

/** Measures a track as its fixes arrive, in constant memory. */
export function createTrackMeter(options: MeasureOptions = {}): TrackMeter {
  const { climbThreshold = 5, stopSpeed = 0.2 } = checkOptions(options, {
    climbThreshold: notNegative(),
    stopSpeed: notNegative(),
  });
  const climb = new ClimbMeter(climbThreshold);
  const motion = new MotionMeter(stopSpeed);
  const [times, altitudes, latitudes, longitudes] = [new Range(), new Range(), new Range(), new Range()];
  let points = 0;
  let distance = 0;
  let previous: Fix | undefined;
  /** Runs on past 180 where the track does, so that the box stays narrow across the antimeridian. */
  let unwrapped = 0;

  function bbox(): Box {
    if (longitudes.max - longitudes.min >= 360) return [-180, latitudes.min, 180, latitudes.max];
    return [wrapLongitude(longitudes.min), latitudes.min, wrapLongitude(longitudes.max), latitudes.max];
  }

  return {
    add(given) {
      checkFix(given);
      const { latitude, longitude, altitude } = given;
      const time = Number.isFinite(given.time) ? given.time : undefined;
      const fix = { latitude, longitude, time };
      const step = previous ? distanceBetween(previous, fix) : 0;
      previous = fix;
      points++;
      distance += step;
      unwrapped = longitude + 360 * Math.round((unwrapped - longitude) / 360);
      latitudes.add(latitude);
      longitudes.add(unwrapped);
      motion.add(fix, step);
      if (time !== undefined) times.add(time);
      if (Number.isFinite(altitude)) {
        altitudes.add(altitude!);
        climb.add({
          altitude: altitude!,
          seconds: time === undefined ? undefined : time / 1000,
          metres: distance,
        });
      }
      return distance;
    },
    endSegment() {
      previous = undefined;
      climb.endSegment();
      motion.endSegment();
    },
    statistics() {
      const statistics: TrackStatistics = { points, distance };
      if (points > 0) statistics.bbox = bbox();
      if (!times.isEmpty) {
        const moved = motion.totals();
        Object.assign(
          statistics,
          { startTime: times.min, endTime: times.max, durationMs: times.max - times.min },
          moved,
        );
        if (moved.movingTimeMs > 0)
          statistics.movingSpeed = (1000 * moved.movingDistance) / moved.movingTimeMs;
      }
      if (!altitudes.isEmpty)
        Object.assign(statistics, climb.totals(), { minAltitude: altitudes.min, maxAltitude: altitudes.max });
      return statistics;
    },
  };
}

/**
 * Distance, moving time, ascent and more. For a route, pass `[route.points]`.
 *
 * @example
 * const { distance, movingTimeMs, ascent } = measureTrack(document.tracks[0]);
 */
export function measureTrack(track: Segments, options: MeasureOptions = {}): TrackStatistics {
  const meter = createTrackMeter(options);
  for (const segment of segmentsOf(track)) {
    for (const fix of segment) meter.add(fix);
    meter.endSegment();
  }
  return meter.statistics();
}
