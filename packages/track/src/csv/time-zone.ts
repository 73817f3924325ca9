import { invalidArgument } from "../error.js";
import { DAY_MS } from "../values/time.js";

/** Clocks change on a quarter hour. */
const QUARTER_HOUR_MS = 900_000;

/**
 * Returns the function that turns a clock reading in `timeZone` into epoch milliseconds. In the hour that repeats
 * when clocks go back, it takes the first instant unless that would make the track run backwards.
 */
export function createZoneConverter(timeZone: string): (reading: number) => number {
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat("en-US", {
      timeZone,
      hourCycle: "h23",
      year: "numeric",
      month: "numeric",
      day: "numeric",
      hour: "numeric",
      minute: "numeric",
      second: "numeric",
    });
  } catch {
    throw invalidArgument("csv.timeZone", 'an IANA time zone such as "Europe/Zurich"', timeZone);
  }

  function offsetAt(time: number): number {
    const [month, day, year, ...clock] = format.format(time).match(/\d+/g)!.map(Number);
    return Date.UTC(year!, month! - 1, day, ...clock) - time;
  }

  let quarter = Number.NaN;
  let offsets: number[] = [];
  let previous = Number.NEGATIVE_INFINITY;
  return (reading) => {
    const start = Math.floor(reading / QUARTER_HOUR_MS) * QUARTER_HOUR_MS;
    if (start !== quarter) {
      quarter = start;
      const nearby = [offsetAt(start - DAY_MS), offsetAt(start + DAY_MS)];
      const fitting = nearby.filter((offset) => offsetAt(start - offset) === offset);
      offsets = fitting.length > 0 ? fitting : nearby.slice(0, 1);
    }
    const first = reading - offsets[0]!;
    previous = first >= previous ? first : reading - offsets.at(-1)!;
    return previous;
  };
}
