import { DAY_MS, dayStart, parseOffset, timeOfDay } from "../values/time.js";
import type { DateOrder } from "./options.js";

/** A date and time as a clock showed it, counted as if that clock were UTC, and its zone if the text names one. */
export interface ClockReading {
  /** NaN when the text is not a date. */
  reading: number;
  offsetMs?: number;
}

/** Longer text is no date, and the patterns that read one would be slow on it. */
export const MAX_DATE_LENGTH = 80;

const NOT_A_DATE: ClockReading = { reading: Number.NaN };

/** English, German, French, Spanish, Italian and Dutch, by their first letters. */
const MONTHS = [
  /^(jan|ene|gen)/,
  /^fe[bv]/,
  /^(mar(?!ras)|mrz|mrt|maa)/,
  /^(apr|avr|abr)/,
  /^(ma[iyg]|mei)/,
  /^(jun|juin|giu)/,
  /^(jul|juil|lug)/,
  /^(aug|aou|ago)/,
  /^se[pt]/,
  /^o[ckt]t/,
  /^(nov|marras)/,
  /^(de[cz]|dic)/,
];

/** Hours east of UTC. Abbreviations with several meanings, such as CST, IST and BST, are left out. */
const ZONES: Readonly<Record<string, number>> = {
  utc: 0,
  gmt: 0,
  wet: 0,
  west: 1,
  cet: 1,
  cest: 2,
  mez: 1,
  mesz: 2,
  eet: 2,
  eest: 3,
  jst: 9,
  aest: 10,
  aedt: 11,
  nzst: 12,
  nzdt: 13,
  est: -5,
  edt: -4,
  cdt: -5,
  mst: -7,
  mdt: -6,
  pst: -8,
  pdt: -7,
};

/** Milliseconds east of UTC, for a header such as `Time (CEST)`, `timeUtc` or `Date, GMT+02:00`. */
export function offsetNamedIn(header: string): number | undefined {
  const numeric = /(utc|gmt)( ?[+\u2212-]\d\d?(:?[0-5]\d)?)?/i.exec(header);
  if (numeric) return parseOffset(numeric[0]);
  const zone = header.match(/[A-Z]+/g)?.find((word) => Object.hasOwn(ZONES, word.toLowerCase()));
  return zone === undefined ? undefined : ZONES[zone.toLowerCase()]! * 3_600_000;
}

const CLOCK =
  /(^|[^\d:])(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*(?:([ap])\.? ?m\b\.?)?\s*((?:z\b|utc|gmt)?\s*(?:[+\u2212-]\d\d?(?::?\d\d)?)?)/;
const FILLER =
  /^(t|at|of|de|um|uhr|st|nd|rd|th|(mon|tue|wed|thu|fri|sat|sun)[a-z]*|年|月|日|년|월|일|klo|kl)$/;

function fullYear(text: string): number {
  if (text.length === 4) return Number(text);
  return text.length === 2 ? Number(text) + (Number(text) < 70 ? 2000 : 1900) : Number.NaN;
}

function dayFrom(numbers: string[], month: number, order: DateOrder): number {
  if (month > 0) {
    if (numbers.length !== 2) return Number.NaN;
    const [year, day] = numbers[0]!.length === 4 ? numbers : numbers.reverse();
    return dayStart(fullYear(year!), month, Number(day));
  }
  const isSixDigits = numbers.length === 1 && numbers[0]!.length === 6;
  const compact = isSixDigits ? /^(..)(..)(..)$/ : /^(....)(..)(..)$/;
  const parts = numbers.length === 1 ? (compact.exec(numbers[0]!)?.slice(1) ?? []) : numbers;
  if (parts.length !== 3) return Number.NaN;
  const [first, second, third] = parts as [string, string, string];
  if (first.length === 4 || order === "year-first")
    return dayStart(fullYear(first), Number(second), Number(third));
  const [day, monthText] = order === "day-first" ? [first, second] : [second, first];
  return dayStart(fullYear(third), Number(monthText), Number(day));
}

/** Reads a date, with or without a time of day, as spreadsheets and people write it. */
export function parseClockReading(cell: string, order: DateOrder): ClockReading {
  if (cell.length > MAX_DATE_LENGTH) return NOT_A_DATE;
  let text = cell
    .normalize("NFKD")
    .replace(/\p{M}|\(.*\)$|\[.*\]$/gu, "")
    .toLowerCase()
    .normalize()
    // Some languages name the hours and minutes.
    .replace(
      /(\d\d?) ?[時时시h] ?(\d\d?)(?: ?(?:[分분]|min)(?: ?(\d\d?) ?[秒초s])?)?/,
      (_, hours, minutes, seconds = "0") =>
        `${hours}:${minutes.padStart(2, "0")}:${seconds.padStart(2, "0")}`,
    )
    // Korean, Chinese and Japanese put the half of the day before the time.
    .replace(/(오전|上午|午前)\s*([\d:.]+)/, " $2 am")
    .replace(/(오후|下午|午後)\s*([\d:.]+)/, " $2 pm")
    // Finnish and Danish part the time with dots, after a date that has them too.
    .replace(
      /(\.\d{4}\D* \d\d?)\.(\d\d)(?:\.(\d\d))?$/,
      (_, start, minutes, seconds = "00") => `${start}:${minutes}:${seconds}`,
    );
  let sinceMidnight = 0;
  let offsetMs: number | undefined;

  const clock = CLOCK.exec(text);
  if (clock) {
    const [whole, lead, hourText, minutes, seconds = "0", half, zone = ""] = clock;
    const hours = Number(hourText);
    const hoursOfDay = !half ? hours : hours > 12 ? Number.NaN : (hours % 12) + (half === "p" ? 12 : 0);
    sinceMidnight = timeOfDay(hoursOfDay, Number(minutes), Number(seconds.replace(",", ".")));
    if (zone.trim() !== "") offsetMs = parseOffset(zone.trim());
    text = `${text.slice(0, clock.index)}${lead} ${text.slice(clock.index + whole.length)}`;
  }

  let month = 0;
  for (const word of text.match(/\p{L}+/gu) ?? []) {
    if (FILLER.test(word)) continue;
    if (Object.hasOwn(ZONES, word)) offsetMs ??= ZONES[word]! * 3_600_000;
    else {
      month = MONTHS.findIndex((pattern) => pattern.test(word)) + 1;
      if (month === 0) return NOT_A_DATE;
    }
  }
  const reading = dayFrom(text.match(/\d+/g) ?? [], month, order) + sinceMidnight;
  return offsetMs === undefined ? { reading } : { reading, offsetMs };
}

/** The order that a date of three numbers must be in; `"either"` when the order matters and it does not show. */
export function dateOrderOf(cell: string): DateOrder | "either" | undefined {
  const match = /^(?:\p{L}+[.,]*\s+|\d\d?:[\d:.]+\s+)?(\d\d?)([-/. ])\s?(\d\d?)\2\s?\d\d/u.exec(cell);
  if (!match) return undefined;
  const [first, second] = [Number(match[1]), Number(match[3])];
  if (first === second || Math.min(first, second) > 12) return undefined;
  if (second > 12) return "month-first";
  // No country that writes dots puts the month first.
  return first > 12 || match[2] === "." ? "day-first" : "either";
}

/** Whether a date reads as well with its year first. With dots or slashes that is too rare to ask about. */
export function mayStartWithYear(cell: string): boolean {
  return /^\d\d-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])(?!\d)/.test(cell);
}

/** Spreadsheets count days from the end of 1899. This range is 1954 to 2119. */
export const isSerialDay = (value: number): boolean => value >= 20_000 && value < 80_000;

/** A serial saved with few decimals misses its second slightly, so it is rounded as far as they warrant. */
export function fromSerialDay(value: number, decimals: number): number {
  const exact = (value - 25_569) * DAY_MS;
  const second = Math.round(exact / 1000) * 1000;
  return Math.abs(exact - second) <= DAY_MS / 10 ** decimals ? second : Math.round(exact);
}
