/** Months are calendar units; everything shorter has a fixed length in UTC. */
export interface Period {
  months: number;
  ms: number;
}

const DAY_MS = 86_400_000;

const INSTANT =
  /^([+-]\d{4,6}|B?\d{4})(?:-(\d\d?)(?:-(\d\d?))?|(\d\d)(\d\d))?(?:[T ]?(?<=[T ]|\d{8})(\d\d)(?::?(\d\d)(?::?(\d\d(?:\.\d+)?))?)?)? ?(?:Z|UTC|GMT|([+-])(\d\d)(?::?(\d\d))?)?$/i;

const PERIOD =
  /^P(?=.*\d)(?:([\d.]+)Y)?(?:([\d.]+)M)?(?:([\d.]+)W)?(?:([\d.]+)D)?(T)?(?:([\d.]+)H)?(?:([\d.]+)M)?(?:([\d.]+)S)?$/i;

/** Unlike `Date.UTC`, this does not read the years 0 to 99 as 1900 to 1999. */
function midnight(year: number, monthIndex: number, day: number): number {
  return new Date(0).setUTCFullYear(year, monthIndex, day);
}

/** Epoch ms of an ISO 8601 instant at any precision, in UTC unless it has an offset; NaN if it is none. */
export function parseInstant(text: string): number {
  const match = text.length <= 64 && INSTANT.exec(text);
  if (!match) return Number.NaN;
  const part = (index: number) => Number(match[index] ?? 0);
  // WMS 1.1.1 writes 1 BC as B0001, which is ISO 8601's year 0.
  const year = /^B/i.test(text) ? 1 - Number(match[1]!.slice(1)) : part(1);
  const month = Number(match[2] ?? match[4] ?? 1);
  const day = Number(match[3] ?? match[5] ?? 1);
  // Climate models with 360-day years list 30 February, so a day past the month's end rolls over.
  if (month < 1 || month > 12 || day < 1 || day > 31 || part(6) > 24 || part(7) > 59 || part(8) >= 61) {
    return Number.NaN;
  }
  const offsetMinutes = (match[9] === "-" ? -1 : 1) * (part(10) * 60 + part(11));
  const minutes = part(6) * 60 + part(7) - offsetMinutes;
  return midnight(year, month - 1, day) + minutes * 60_000 + Math.round(part(8) * 1000);
}

export function parsePeriod(text: string): Period | undefined {
  if (text === "0") return { months: 0, ms: 0 };
  const match = text.length <= 64 && PERIOD.exec(text);
  if (!match) return undefined;
  const part = (index: number) => Number(match[index] ?? 0);
  const months = part(1) * 12 + part(2);
  const ms = Math.round((part(3) * 7 + part(4)) * DAY_MS + ((part(6) * 60 + part(7)) * 60 + part(8)) * 1000);
  return Number.isInteger(months) && Number.isFinite(ms) ? { months, ms } : undefined;
}

/** Counted from `start` each time, so monthly steps from 31 January reach 28 February and then 31 March. */
export function addPeriods(start: number, { months, ms }: Period, count: number): number {
  if (!months) return start + count * ms;
  const date = new Date(start);
  const year = date.getUTCFullYear();
  const month = date.getUTCMonth() + count * months;
  const lastDay = new Date(midnight(year, month + 1, 0)).getUTCDate();
  return date.setUTCFullYear(year, month, Math.min(date.getUTCDate(), lastDay)) + count * ms;
}

/** The most whole periods that fit between `start` and `time`, which is not before it. */
export function countPeriods(start: number, period: Period, time: number): number {
  let count = Math.floor((time - start) / (period.months * 30.436875 * DAY_MS + period.ms));
  if (!period.months) return count;
  while (count > 0 && !(addPeriods(start, period, count) <= time)) count--;
  while (addPeriods(start, period, count + 1) <= time) count++;
  return count;
}

/** An instant at the precision of `model`, or in full where that would lose part of it. */
export function formatLike(time: number, model: string): string {
  const full = new Date(time).toISOString();
  const template = /^\d{4}(?:-\d\d(?:-\d\d(?:T\d\d(?::\d\d(?::\d\d(?:\.\d{3})?)?)?)?)?)?(Z?)$/.exec(model);
  const zone = template?.[1] ?? "";
  const short = template ? full.slice(0, model.length - zone.length) + zone : "";
  return parseInstant(short) === time ? short : full.replace(".000Z", "Z");
}
