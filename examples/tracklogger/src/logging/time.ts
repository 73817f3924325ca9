import * as z from "zod";
import { quote, TrackloggerError } from "../failure.js";

/** Traccar's rule: a smaller number is seconds, a larger one milliseconds. */
const MAX_EPOCH_SECONDS = 2_147_483_647;
/** A `+` that was not escaped in a query arrives as a space. */
const DATE_TIME =
  /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d(?::\d\d(?:[.,]\d+)?)?)(?: ?(Z|UTC|GMT)| ?([ +-])(\d\d):?(\d\d)?)?$/i;

/** Epoch milliseconds from an epoch number or ISO 8601. A time without a zone is in this machine's. */
export function parseTime(name: string, text: string): number {
  if (/^\d+(\.\d+)?(e\+?\d+)?$/i.test(text)) {
    return Math.round(Number(text) < MAX_EPOCH_SECONDS ? Number(text) * 1000 : Number(text));
  }
  const [, date, clock, utc, sign, hours, minutes = "00"] = DATE_TIME.exec(text) ?? [];
  const zone = utc ? "Z" : sign ? `${sign === "-" ? "-" : "+"}${hours}:${minutes}` : "";
  // Date.parse alone would take 30 February for a day in March.
  const time = z.iso.date().safeParse(date).success
    ? Date.parse(`${date}T${clock!.replace(",", ".")}${zone}`)
    : Number.NaN;
  if (!Number.isNaN(time)) return time;
  throw new TrackloggerError(
    "invalid-argument",
    `${name} is ${quote(text)}. Give epoch seconds or milliseconds, or a time such as 2025-08-09T13:30:00Z.`,
  );
}
