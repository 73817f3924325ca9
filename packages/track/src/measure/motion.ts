import type { Fix } from "../model.js";
import { wrapLongitude } from "../values/angle.js";
import { distanceBetween } from "./distance.js";

/** A receiver at rest wanders by less than this, once smoothed. */
const WANDER_METRES = 10;
const SMOOTHING_MS = 5000;
/** The top speed is taken over at least this long, so that one stray fix does not set it. */
const SPEED_WINDOW_MS = 10_000;

type TimedFix = Fix & { time: number };
type Position = { latitude: number; longitude: number };

interface Motion {
  movingTimeMs: number;
  movingDistance: number;
  maxSpeed: number;
}

/**
 * Tells movement from a receiver's wander. The track is cut into legs, each ending where the smoothed position has
 * left the last one's end. A leg's steps count if they got there at `stopSpeed` or faster, which wander does not.
 */
export class MotionMeter {
  private readonly done: Motion = { movingTimeMs: 0, movingDistance: 0, maxSpeed: 0 };
  private last: TimedFix | undefined;
  private smoothed: Position = { latitude: 0, longitude: 0 };
  private legStart: Position = this.smoothed;
  private legTimeMs = 0;
  private legDistance = 0;
  private windowStart: TimedFix | undefined;
  /** Metres since the last fix that advanced the time. */
  private uncounted = 0;

  constructor(private readonly stopSpeed: number) {}

  /** `step` is the distance from the previous fix, timed or not. */
  add(fix: Fix, step: number): void {
    const { last } = this;
    this.uncounted += step;
    if (fix.time === undefined || fix.time === last?.time) return;
    const timed = { latitude: fix.latitude, longitude: fix.longitude, time: fix.time };
    if (!last || timed.time < last.time) this.restart(timed);
    else this.advance(timed, timed.time - last.time);
    this.last = timed;
    this.uncounted = 0;
  }

  endSegment(): void {
    Object.assign(this.done, this.totals());
    this.last = undefined;
    this.legTimeMs = this.legDistance = 0;
  }

  totals(): Motion {
    const totals = { ...this.done };
    if (this.last) this.countLeg(totals, distanceBetween(this.legStart, this.last));
    if (totals.movingTimeMs > 0)
      totals.maxSpeed = Math.max(totals.maxSpeed, (1000 * totals.movingDistance) / totals.movingTimeMs);
    return totals;
  }

  private restart(fix: TimedFix): void {
    this.endSegment();
    this.smoothed = this.legStart = this.windowStart = fix;
  }

  private advance(fix: TimedFix, elapsedMs: number): void {
    if (1000 * this.uncounted >= this.stopSpeed * elapsedMs) {
      this.legTimeMs += elapsedMs;
      this.legDistance += this.uncounted;
    }
    const weight = 1 - Math.exp(-elapsedMs / SMOOTHING_MS);
    const { latitude, longitude } = this.smoothed;
    this.smoothed = {
      latitude: latitude + weight * (fix.latitude - latitude),
      longitude: longitude + weight * wrapLongitude(fix.longitude - longitude),
    };
    const progress = distanceBetween(this.legStart, this.smoothed);
    if (progress > WANDER_METRES) {
      this.countLeg(this.done, progress);
      this.legStart = this.smoothed;
      this.legTimeMs = this.legDistance = 0;
    }
    const windowMs = fix.time - this.windowStart!.time;
    if (windowMs >= SPEED_WINDOW_MS) {
      this.done.maxSpeed = Math.max(
        this.done.maxSpeed,
        (1000 * distanceBetween(this.windowStart!, fix)) / windowMs,
      );
      this.windowStart = fix;
    }
  }

  private countLeg(totals: Motion, progress: number): void {
    if (1000 * progress < this.stopSpeed * this.legTimeMs) return;
    totals.movingTimeMs += this.legTimeMs;
    totals.movingDistance += this.legDistance;
  }
}
