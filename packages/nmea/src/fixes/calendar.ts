import { DAY_MS, HOUR_MS } from "../units.js";
import { type Epoch, hasFix } from "./epoch.js";

/** GPS counts weeks in ten bits. */
const ROLLOVER_MS = 1024 * 7 * DAY_MS;
/** Narrow, so that a log that is merely about twenty years old keeps its dates. */
const ROLLOVER_TOLERANCE_MS = 2 * DAY_MS;
/** A log runs forward: a time of day further back than this is tomorrow's, after a pause. */
const STEP_BACK_MS = 2 * HOUR_MS;

/** The first instant at or after `earliest` with that time of day. */
function firstFrom(earliest: number, timeOfDayMs: number): number {
  return Math.ceil((earliest - timeOfDayMs) / DAY_MS) * DAY_MS + timeOfDayMs;
}

export function timeNear(reference: number, timeOfDayMs: number): number {
  return firstFrom(reference - DAY_MS / 2, timeOfDayMs);
}

export function timeAfter(previous: number, timeOfDayMs: number): number {
  return firstFrom(previous - STEP_BACK_MS, timeOfDayMs);
}

export function timeBefore(next: number, timeOfDayMs: number): number {
  return firstFrom(next + STEP_BACK_MS - DAY_MS, timeOfDayMs);
}

function undoRollover(time: number, reference: number | undefined): number {
  if (reference === undefined) return time;
  const rollovers = Math.round((reference - time) / ROLLOVER_MS);
  const moved = time + rollovers * ROLLOVER_MS;
  return rollovers > 0 && Math.abs(moved - reference) <= ROLLOVER_TOLERANCE_MS ? moved : time;
}

function differByCenturies(a: number, b: number): boolean {
  const [first, second] = [new Date(a), new Date(b)];
  return (
    (first.getUTCFullYear() - second.getUTCFullYear()) % 100 === 0 &&
    first.getUTCMonth() === second.getUTCMonth() &&
    first.getUTCDate() === second.getUTCDate()
  );
}

/** The time that the epoch's own RMC or ZDA gives it. */
function statedTime({ RMC: rmc, ZDA: zda }: Epoch, timeOfDayMs: number): number | undefined {
  if (rmc?.date !== undefined) {
    const zdaKnowsCentury =
      zda?.date !== undefined && zda.date !== rmc.date && differByCenturies(zda.date, rmc.date);
    return (zdaKnowsCentury ? zda.date! : rmc.date) + timeOfDayMs;
  }
  return zda && timeNear(zda.date! + zda.timeOfDayMs!, timeOfDayMs);
}

/** Follows a stream's date from epoch to epoch. */
export class Calendar {
  private latest: number | undefined;
  private readonly reference: () => number | undefined;

  /** `reference` gives roughly the true time, if it is known. */
  constructor(reference: () => number | undefined) {
    this.reference = reference;
  }

  /** Epoch ms, or undefined while the stream has given no date. */
  timeOf(epoch: Epoch): number | undefined {
    const { timeOfDayMs, lead } = epoch;
    if (timeOfDayMs === undefined) return undefined;
    const { latest } = this;
    const stated = statedTime(epoch, timeOfDayMs);
    let time: number | undefined;
    if (stated !== undefined) time = undoRollover(undoRollover(stated, this.reference()), latest);
    else if (latest !== undefined) time = timeAfter(latest, timeOfDayMs);

    // After a cold start and until its first fix, a receiver counts from a date in the past.
    const credible = (lead && hasFix(lead)) || (stated !== undefined && time! > (latest ?? -Infinity));
    if (credible) this.latest = time;
    return time;
  }

  /** Dates later epochs from this time on. */
  assume(time: number): void {
    this.latest = time;
  }
}
