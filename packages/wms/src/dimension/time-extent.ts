import { show, WmsError } from "../error.js";
import { extentItems } from "./extent-items.js";
import { addPeriods, countPeriods, formatLike, type Period, parseInstant, parsePeriod } from "./iso-8601.js";

/** A `Date`, epoch milliseconds, or ISO 8601 text, which is UTC unless it has an offset. */
export type TimeInput = Date | number | string;

/** The instants a layer has. Ranges are never expanded, so a century of seconds costs nothing. */
export interface TimeExtent {
  readonly start: Date;
  /** The last instant, which may lie before a range's written end. */
  readonly end: Date;
  /** Instants listed, repeats included. `Infinity` when a range has no period. */
  readonly count: number;
  /** The closest instant; of two equally close, the earlier. */
  nearest(time: TimeInput): Date;
  /** The closest instant as the server spells it, such as `2024-05` in a monthly range. */
  nearestText(time: TimeInput): string;
  includes(time: TimeInput): boolean;
  /** The first instant after `time`. */
  next(time: TimeInput): Date | undefined;
  /** The last instant before `time`. */
  previous(time: TimeInput): Date | undefined;
  /** Every instant, in order. Refuses more than `maxCount`, by default 100,000. */
  values(options?: { maxCount?: number }): Date[];
}

export interface TimeExtentOptions {
  /** Epoch ms that `current` and `present` stand for. Default: the time of the call. */
  now?: number;
}

/** White space separates values too, but not a date from its time or the parts of a range. */
const BLANK_BETWEEN_ITEMS = /(?<=[\dZDHMSYW])\s+(?=\d{4}-\d)/i;

interface Range {
  start: number;
  /** The last instant on the range's grid. */
  last: number;
  /** Absent for a single instant and for a continuous range. */
  period?: Period;
  count: number;
  startText: string;
}

function invalid(item: string, expected: string): never {
  throw new WmsError("invalid-time", `${show(item)} is not ${expected}.`);
}

function toMs(time: TimeInput): number {
  const ms = typeof time === "string" ? parseInstant(time.trim()) : new Date(time ?? Number.NaN).getTime();
  return Number.isNaN(ms) ? invalid(String(time), "a valid date or ISO 8601 time") : ms;
}

function parseRange(item: string, now: number): Range {
  const parts = item.split("/", 4).map((part) => part.trim());
  const [startText = "", endText = startText, periodText = ""] = parts;
  const instant = (text: string) => (/^(?:current|present|now)$/i.test(text) ? now : parseInstant(text));
  const ends = [instant(startText), instant(endText)];
  const start = Math.min(...ends);
  const end = Math.max(...ends);
  const period = parsePeriod(periodText || "0");
  if (Number.isNaN(start) || !period || parts.length > 3) {
    invalid(item, "an ISO 8601 time or a start/end/period range");
  }
  if (!period.months && !period.ms)
    return { start, last: end, count: start === end ? 1 : Infinity, startText };
  const steps = countPeriods(start, period, end);
  return { start, last: addPeriods(start, period, steps), period, count: steps + 1, startText };
}

function atOrBefore({ start, last, period }: Range, time: number): number {
  if (time < start) return -Infinity;
  if (time >= last) return last;
  return period ? addPeriods(start, period, countPeriods(start, period, time)) : time;
}

function atOrAfter({ start, last, period }: Range, time: number): number {
  if (time > last) return Infinity;
  if (time <= start) return start;
  return period ? addPeriods(start, period, countPeriods(start, period, time - 1) + 1) : time;
}

/**
 * Reads a time dimension's values: single instants and `start/end/period` ranges, separated by commas.
 *
 * @example
 * parseTimeExtent("2024-01-01/2024-12-01/P1M").nearest(new Date("2024-05-20")); // 2024-06-01
 */
export function parseTimeExtent(text: string, options: TimeExtentOptions = {}): TimeExtent {
  const now = toMs(options.now ?? Date.now());
  if (typeof text !== "string") invalid(text, "the text of a time extent");
  const ranges = extentItems(text, BLANK_BETWEEN_ITEMS).map((item) => parseRange(item, now));
  if (!ranges.length) invalid(text, "a time extent: it lists no time");

  const before = (time: number) =>
    ranges.reduce((best, range) => Math.max(best, atOrBefore(range, time)), -Infinity);
  const after = (time: number) =>
    ranges.reduce((best, range) => Math.min(best, atOrAfter(range, time)), Infinity);
  const orUndefined = (time: number) => (Number.isFinite(time) ? new Date(time) : undefined);
  const closest = (input: TimeInput) => {
    const time = toMs(input);
    const [earlier, later] = [before(time), after(time)];
    return time - earlier <= later - time ? earlier : later;
  };
  const count = ranges.reduce((sum, range) => sum + range.count, 0);

  return {
    start: new Date(after(-Infinity)),
    end: new Date(before(Infinity)),
    count,
    nearest: (time) => new Date(closest(time)),
    nearestText(input) {
      const time = closest(input);
      const { startText } = ranges.find((range) => atOrBefore(range, time) === time)!;
      return parseInstant(startText) === time ? startText : formatLike(time, startText);
    },
    includes: (time) => closest(time) === toMs(time),
    next: (time) => orUndefined(after(toMs(time) + 1)),
    previous: (time) => orUndefined(before(toMs(time) - 1)),
    values({ maxCount = 100_000 } = {}) {
      if (count > maxCount || count === Infinity) {
        throw new WmsError(
          "limit-exceeded",
          `The extent holds ${count} instants, over maxCount (${maxCount}). Use nearest, next and previous.`,
        );
      }
      const times = ranges.flatMap(({ start, period, count: length }) =>
        period ? Array.from({ length }, (_, step) => addPeriods(start, period, step)) : [start],
      );
      return [...new Set(times)].sort((a, b) => a - b).map((time) => new Date(time));
    },
  };
}
