import type { TrackPoint } from "../model.js";
import type { Sink } from "../read/sink.js";
import { isBlank } from "../values/number.js";
import { DAY_MS, fromEpoch, parseUtcTime, toTime } from "../values/time.js";
import {
  type ClockReading,
  fromSerialDay,
  isSerialDay,
  MAX_DATE_LENGTH,
  parseClockReading,
} from "./dates.js";
import type { Layout } from "./layout.js";
import type { CsvOptions, DateOrder } from "./options.js";
import { createZoneConverter } from "./time-zone.js";

const NUMERIC = /^\d+(?:[.,](\d+))?$/;
const CLOCK_ALONE = /^\d\d?:\d\d(:[\d.,]+)?\s*([ap]\.?m\.?)?\s*(z|utc|gmt)?([+-][\d:]+)?$/i;
const toDecimal = (text: string) => Number(text.replace(",", "."));

/** `183005`, `18.30.05` and a spreadsheet's fraction of a day, as `18:30:05`. */
function asClock(text: string): string {
  if (/^0[.,]\d+$/.test(text))
    return new Date(Math.round(toDecimal(text) * 86_400) * 1000).toISOString().slice(11, 19);
  if (/^\d{1,6}([.,]\d+)?$/.test(text) && !/^\d\d?\.\d\d$/.test(text)) {
    return text.replace(/^\d+/, (digits) => digits.padStart(6, "0").replace(/(..)(..)(..)/, "$1:$2:$3"));
  }
  return text.replace(
    /^(\d\d?)[.h](\d\d)(?:\.(\d\d))?$/,
    (_, hours, minutes, seconds = "00") => `${hours}:${minutes}:${seconds}`,
  );
}

/** Returns the function that sets a point's time from a row's date and time cells. */
export function createTimeReader(
  { columns, sample }: Layout,
  options: CsvOptions,
  sink: Sink,
): (point: TrackPoint, cells: string[], order: DateOrder) => void {
  const { date, time, milliseconds } = columns;
  const main = time ?? date;
  const fromZone = options.timeZone === undefined ? undefined : createZoneConverter(options.timeZone);
  // 45000 under "time" is a day in 2023 or the seconds since midnight. Only a day has this many decimals.
  const timeHoldsSerials =
    time && sample.some(({ cells }) => /^\d{5}[.,]\d{4}/.test(cells[time.index] ?? ""));

  function readNumber(text: string, maybeSerial: boolean): ClockReading | undefined {
    const match = NUMERIC.exec(text);
    if (!match) return undefined;
    const value = toDecimal(text);
    if (maybeSerial && isSerialDay(value)) return { reading: fromSerialDay(value, match[1]?.length ?? 0) };
    // Fourteen digits are yyyymmddhhmmss: as epoch milliseconds they would lie beyond the year 2286.
    if (/^\d{14}$/.test(text)) return { reading: toTime(`${text.slice(0, 8)}T${text.slice(8)}`) };
    return value >= 1e8 ? { reading: fromEpoch(value), offsetMs: 0 } : undefined;
  }

  function readText(text: string, order: DateOrder): ClockReading {
    const result = parseClockReading(text, order);
    if (!Number.isNaN(result.reading) || !/^\d{8}T/.test(text)) return result;
    return /T\d+$/.test(text) ? { reading: toTime(text) } : { reading: toTime(text), offsetMs: 0 };
  }

  /** Undefined when the cells hold a time of day or a count of seconds, but no date. */
  function read(dateText: string, timeText: string, order: DateOrder): ClockReading | undefined {
    if (dateText.length > MAX_DATE_LENGTH || timeText.length > MAX_DATE_LENGTH)
      return { reading: Number.NaN };
    const stamp = readNumber(timeText, Boolean(timeHoldsSerials));
    if (stamp) return stamp;
    const clock = asClock(timeText);
    if (timeText !== "" && !CLOCK_ALONE.test(clock) && !NUMERIC.test(timeText))
      return readText(timeText, order);
    if (dateText === "") return undefined;
    const day = readNumber(dateText, true) ?? readText(dateText, order);
    // A date cell with its own time of day is complete, and the time column is then often a duration.
    const isWholeDay = day.reading % DAY_MS === 0;
    if (timeText === "" || !isWholeDay) return day;
    const since = parseClockReading(`1970-01-01 ${clock}`, order);
    return { ...day, ...since, reading: day.reading + since.reading };
  }

  function toEpoch({ reading, offsetMs = main?.offsetMs }: ClockReading): number {
    if (offsetMs !== undefined || Number.isNaN(reading)) return reading - (offsetMs ?? 0);
    if (fromZone) return fromZone(reading);
    if (main?.isLocal)
      sink.warnOnce("local-time", "The times are local, and were read as UTC.", { option: "csv.timeZone" });
    return reading;
  }

  return (point, cells, order) => {
    const timeCell = (time && cells[time.index]) ?? "";
    let epoch = parseUtcTime(timeCell);
    if (Number.isNaN(epoch)) {
      const [dateText, timeText] = [(date && cells[date.index]) ?? "", timeCell].map((text) =>
        isBlank(text) ? "" : text,
      ) as [string, string];
      if (dateText === "" && timeText === "") return;
      const result = read(dateText, timeText, order);
      if (!result) {
        sink.warnOnce("no-date", "Some times have no date, so their points have no time. Add a date column.");
        return;
      }
      epoch = toEpoch(result);
      if (Number.isNaN(epoch)) {
        sink.warnOfValue("time", `${dateText} ${timeText}`.trim());
        return;
      }
    }
    const fraction = milliseconds && epoch % 1000 === 0 ? Number(cells[milliseconds.index]) : 0;
    point.time = fraction > 0 && fraction < 1000 ? epoch + fraction : epoch;
  };
}
