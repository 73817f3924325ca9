import * as z from "zod";
import type { TimeRange } from "./api.js";
import { invalid, quote } from "./failure.js";

/** Traccar's rule: a smaller number is seconds, a larger one milliseconds. */
const MAX_EPOCH_SECONDS = 2_147_483_647;
/** In the year 2286. A longer number is microseconds, or a date and time run together. */
const MAX_EPOCH_MS = 1e13;
/** A `+` that was not escaped in a query arrives as a space. */
const DATE_TIME =
  /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d(?::\d\d(?:[.,]\d+)?)?)(?: ?(Z|UTC|GMT)| ?([ +-])(\d\d):?(\d\d)?)?$/i;

/** Date.parse alone would take 30 February for a day in March. */
const calendarDate = z.iso.date();

/** NaN if it is none. A time without a zone is in this machine's. */
function readDateTime(text: string): number {
  const [, date, clock, utc, sign, hours, minutes = "00"] = DATE_TIME.exec(text) ?? [];
  if (!calendarDate.safeParse(date).success) return Number.NaN;
  const zone = utc ? "Z" : sign ? `${sign === "-" ? "-" : "+"}${hours}:${minutes}` : "";
  return Date.parse(`${date}T${clock!.replace(",", ".")}${zone}`);
}

/** Epoch milliseconds from what a phone sends: epoch seconds or milliseconds, or ISO 8601. */
export function parseTimestamp(text: string): number {
  const epoch = /^\d+(\.\d+)?(e\+?\d+)?$/i.test(text) ? Number(text) : Number.NaN;
  if (epoch < MAX_EPOCH_MS) return Math.round(epoch < MAX_EPOCH_SECONDS ? epoch * 1000 : epoch);
  const time = readDateTime(text);
  if (!Number.isNaN(time)) return time;
  throw invalid(
    `timestamp is ${quote(text)}. Give epoch seconds or milliseconds, or a time such as 2025-08-09T13:30:00Z.`,
  );
}

/** Each end is ISO 8601, or already in epoch milliseconds. A date alone takes in that whole day. */
export function parseRange(ends: { from?: string | number; to?: string | number }): TimeRange {
  function parseEnd(name: "from" | "to", clock: string): number | undefined {
    const text = ends[name];
    if (typeof text !== "string") return text;
    const time = readDateTime(/^\d{4}-\d\d-\d\d$/.test(text) ? `${text}T${clock}` : text);
    if (!Number.isNaN(time)) return time;
    throw invalid(
      `The range cannot go ${name} ${quote(text)}. Give a date such as 2025-08-09, or a time such as 2025-08-09T13:30:00Z.`,
    );
  }
  const [from, to] = [parseEnd("from", "00:00"), parseEnd("to", "23:59:59.999")];
  if ((from ?? -Infinity) > (to ?? Infinity)) throw invalid("The range ends before it begins.");
  return { from, to };
}
