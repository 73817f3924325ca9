export const DAY_MS = 86_400_000;
/** The years 1 to 9999, which four digits can write. */
export const MIN_TIME = -62_135_596_800_000;
export const MAX_TIME = 253_402_300_799_999;

/** Midnight UTC of a date, or NaN if the calendar has no such day. Months count from 1. */
export function dayStart(year: number, month: number, day: number): number {
  if (!(year >= 1 && month >= 1 && month <= 12 && day >= 1)) return Number.NaN;
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  if (day > (month === 2 ? (leap ? 29 : 28) : 30 + ((month + (month >> 3)) & 1))) return Number.NaN;
  // Date.UTC takes years under 100 for the 1900s. The calendar repeats every 400 years, which are 146,097 days.
  return Date.UTC(year + 400, month - 1, day) - 146_097 * DAY_MS;
}

/** Milliseconds since midnight, or NaN. A leap second and 24:00:00 run on into the next minute or day. */
export function timeOfDay(hours: number, minutes: number, seconds: number): number {
  const valid = (hours < 24 && minutes < 60 && seconds < 61) || (hours === 24 && minutes + seconds === 0);
  return valid ? (hours * 60 + minutes) * 60_000 + Math.round(seconds * 1000) : Number.NaN;
}

/** Milliseconds east of UTC for `Z`, `UTC`, `+02:00`, `GMT-3` and the like, or NaN. */
export function parseOffset(text: string): number {
  const match = /^(?:z|utc|gmt)?\s*(?:([+\u2212-])(\d\d?)(?::?([0-5]\d))?)?$/i.exec(text);
  if (!match) return Number.NaN;
  const [, sign, hours = "0", minutes = "0"] = match;
  if (Number(hours) > 23) return Number.NaN;
  return (sign === "+" ? 1 : -1) * (Number(hours) * 60 + Number(minutes)) * 60_000 + 0;
}

function twoDigits(text: string, at: number): number {
  const tens = text.charCodeAt(at) - 48;
  const ones = text.charCodeAt(at + 1) - 48;
  return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? tens * 10 + ones : Number.NaN;
}

/** The last date read, as yyyymmdd, and its midnight. A track's date seldom changes. */
let parsedDate = Number.NaN;
let parsedMidnight = Number.NaN;

/** Reads `2020-09-26T14:49:04Z`, with or without milliseconds, which nearly every file uses. Anything else is NaN. */
export function parseUtcTime(text: string): number {
  const hasMilliseconds = text.length === 24 && text[19] === ".";
  if (!(hasMilliseconds || text.length === 20) || text[text.length - 1] !== "Z") return Number.NaN;
  if (text[4] !== "-" || text[7] !== "-" || text[10] !== "T" || text[13] !== ":" || text[16] !== ":")
    return Number.NaN;
  const year = twoDigits(text, 0) * 100 + twoDigits(text, 2);
  const month = twoDigits(text, 5);
  const day = twoDigits(text, 8);
  const date = (year * 100 + month) * 100 + day;
  if (date !== parsedDate) {
    parsedDate = date;
    parsedMidnight = dayStart(year, month, day);
  }
  return (
    parsedMidnight +
    timeOfDay(twoDigits(text, 11), twoDigits(text, 14), twoDigits(text, 17)) +
    (hasMilliseconds ? twoDigits(text, 20) * 10 + (twoDigits(text, 21) % 10) : 0)
  );
}

const YEAR_FIRST =
  /^(\d{4})[-/.:]?(\d\d?)[-/.:]?(\d\d?)(?:[T\s_]+(\d\d?):?(\d\d)(?::?(\d\d(?:[.,]\d+)?))?)?\s*(\S*)$/i;

/** Epoch seconds, milliseconds, microseconds or nanoseconds, told apart by size, which works from 1973 on. */
export function fromEpoch(value: number): number {
  if (!(value >= 1e8 && value < 1e20)) return Number.NaN;
  return Math.round(
    value < 1e11 ? value * 1000 : value < 1e14 ? value : value < 1e17 ? value / 1e3 : value / 1e6,
  );
}

/** Epoch milliseconds from ISO 8601 text or an epoch number, or NaN. A time without a zone is UTC. */
export function toTime(value: unknown): number {
  if (typeof value === "number") return fromEpoch(value);
  if (typeof value !== "string" || value.length > 64) return Number.NaN;
  const utc = parseUtcTime(value);
  if (!Number.isNaN(utc)) return utc;
  if (/^\d{9,}(\.\d*)?$/.test(value)) return fromEpoch(Number(value));
  const match = YEAR_FIRST.exec(value);
  // KML allows a month alone, and "2020-11" must not read as the first of January.
  if (!match || value.length < 8) return Number.NaN;
  const [, year, month, day, hours = "0", minutes = "0", seconds = "0", zone] = match;
  return (
    dayStart(Number(year), Number(month), Number(day)) +
    timeOfDay(Number(hours), Number(minutes), Number(seconds.replace(",", "."))) -
    parseOffset(zone!)
  );
}

let formattedDay = Number.NaN;
let formattedDate = "";
const pad = (value: number) => (value < 10 ? `0${value}` : `${value}`);

/** ISO 8601 in UTC, with milliseconds only where there are any. */
export function formatTime(time: number): string {
  const rounded = Math.round(time);
  const day = Math.floor(rounded / DAY_MS);
  // toISOString is the slowest step of writing a point, and the date seldom changes.
  if (day !== formattedDay) {
    formattedDay = day;
    formattedDate = new Date(rounded).toISOString().slice(0, 11);
  }
  const milliseconds = rounded - day * DAY_MS;
  const seconds = Math.floor(milliseconds / 1000);
  const fraction = milliseconds % 1000 === 0 ? "" : `.${String(milliseconds % 1000).padStart(3, "0")}`;
  return `${formattedDate}${pad(Math.floor(seconds / 3600))}:${pad(Math.floor(seconds / 60) % 60)}:${pad(seconds % 60)}${fraction}Z`;
}
