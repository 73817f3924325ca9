import type { NmeaFix, NoFix } from "../fix.js";
import { Calendar, timeAfter, timeBefore, timeNear } from "./calendar.js";
import { type Epoch, fixOf } from "./epoch.js";

/** Over a day at 1 Hz. Bounds the memory of a log that never gives a date. */
const MAX_WAITING_FIXES = 100_000;

export interface DatingOptions {
  /**
   * Marks the input as live. No fix then waits for a date: until the receiver gives one, a fix takes the date
   * that puts it within 12 hours of `now()`. A date 1024 weeks before `now()` is corrected.
   */
  clock?: { now(): number };
  /**
   * Epoch ms, within 12 hours of a log's start. Dates a log that holds no date, and corrects one that is
   * 1024 weeks early.
   */
  referenceTime?: number;
}

export interface FixSink {
  fix(fix: NmeaFix): void;
  noFix(noFix: NoFix): void;
}

interface Waiting {
  fix: NmeaFix;
  timeOfDayMs: number | undefined;
}

/** Whether a log began in the middle of `first`: the next epoch has the same sentences, and an RMC too. */
function isTailOfCycle(first: Epoch, second: Epoch): boolean {
  return !first.RMC && !!second.RMC && (!first.GGA || !!second.GGA) && (!first.GLL || !!second.GLL);
}

/** Turns epochs into dated fixes, in order. In a log, fixes wait for the first date and count back from it. */
export class FixBuilder {
  private readonly calendar: Calendar;
  private readonly options: DatingOptions;
  private readonly sink: FixSink;
  private waiting: Waiting[] = [];
  private patient: boolean;
  private epochs = 0;
  private first: Epoch | undefined;

  constructor(sink: FixSink, options: DatingOptions) {
    this.sink = sink;
    this.options = options;
    this.patient = !options.clock;
    this.calendar = new Calendar(() => options.clock?.now() ?? options.referenceTime);
  }

  add(epoch: Epoch): void {
    const fix = fixOf(epoch);
    const { timeOfDayMs } = epoch;
    const { clock } = this.options;
    let time = this.calendar.timeOf(epoch);
    if (time === undefined && clock && timeOfDayMs !== undefined) time = timeNear(clock.now(), timeOfDayMs);

    if (++this.epochs === 1) this.first = epoch;
    else if (this.epochs === 2 && fix && time !== undefined && isTailOfCycle(this.first!, epoch))
      this.waiting = [];
    if (time !== undefined && this.waiting.length > 0) this.releaseBefore(time);

    if (!fix) this.sink.noFix(time === undefined ? {} : { time });
    else if (time === undefined && this.patient && (timeOfDayMs !== undefined || this.waiting.length > 0)) {
      if (this.waiting.push({ fix, timeOfDayMs }) >= MAX_WAITING_FIXES) this.stopWaiting();
    } else this.deliver(fix, time, timeOfDayMs);
  }

  /** Lets waiting fixes go with the reference date, or with none. */
  stopWaiting(): void {
    this.patient = false;
    const { referenceTime } = this.options;
    let previous: number | undefined;
    for (const { fix, timeOfDayMs } of this.waiting.splice(0)) {
      if (referenceTime === undefined || timeOfDayMs === undefined) this.deliver(fix, undefined, timeOfDayMs);
      else {
        previous =
          previous === undefined ? timeNear(referenceTime, timeOfDayMs) : timeAfter(previous, timeOfDayMs);
        this.calendar.assume(previous);
        this.deliver(fix, previous, timeOfDayMs);
      }
    }
  }

  private releaseBefore(time: number): void {
    const waiting = this.waiting.splice(0);
    let next = time;
    for (const { fix, timeOfDayMs } of [...waiting].reverse()) {
      if (timeOfDayMs !== undefined) fix.time = next = timeBefore(next, timeOfDayMs);
    }
    for (const { fix } of waiting) this.sink.fix(fix);
  }

  private deliver(fix: NmeaFix, time: number | undefined, timeOfDayMs: number | undefined): void {
    if (time !== undefined) fix.time = time;
    else if (timeOfDayMs !== undefined) fix.timeOfDayMs = timeOfDayMs;
    this.sink.fix(fix);
  }
}
