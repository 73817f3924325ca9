import { group, ofType, oneOf, type Rules, rule } from "../arguments.js";
import { NUMBER_FIELDS, TEXT_FIELDS } from "../fields.js";
import type { TrackPoint } from "../model.js";

/** What a column can hold: a field of a point, or the date beside a `time` of day. */
export type CsvColumn = Exclude<keyof TrackPoint, "extras"> | "date";

/** Every key of `csv.columns`, for an app that lets its users assign columns. */
export const csvColumns: readonly CsvColumn[] = [
  "latitude",
  "longitude",
  "date",
  "time",
  ...NUMBER_FIELDS,
  ...TEXT_FIELDS,
];

export type DateOrder = "day-first" | "month-first" | "year-first";

/** Settles what a table does not say itself. Most tables need none of these. */
export interface CsvOptions {
  /** Where each field is: a header's text, or a position counted from 0 in a table without a header. */
  columns?: Partial<Record<CsvColumn, string | number>>;
  /** What parts the cells. A space stands for any run of spaces. */
  separator?: string;
  /** How to read `1.234` where the coordinates do not show it. */
  decimalMark?: "." | ",";
  /** How to read a date such as `01/02/24`. */
  dateOrder?: DateOrder;
  /** The IANA zone, such as `"Europe/Zurich"`, of times that name none. Default UTC. */
  timeZone?: string;
  /** For a speed column that names no unit. Default m/s. */
  speedUnit?: "m/s" | "km/h" | "mph" | "knots";
  /** For an altitude column that names no unit. Default metres. */
  altitudeUnit?: "m" | "ft";
  /** What the rows are. By default they are waypoints if each has its own name and none has a time, else a track. */
  rowsAs?: "track" | "route" | "waypoint";
  /** Keeps columns that match no field as each point's `extras`. */
  keepOtherColumns?: boolean;
}

export const UNIT_OPTIONS = { speed: ["m/s", "km/h", "mph", "knots"], altitude: ["m", "ft"] } as const;

export function csvRules(): Rules<CsvOptions> {
  const column = rule(
    "a header, or a position from 0",
    (value) => typeof value === "string" || (Number.isInteger(value) && Number(value) >= 0),
  );
  return {
    columns: group(Object.fromEntries(csvColumns.map((field) => [field, column]))),
    separator: rule(
      "text without a quote or line break",
      (value) => typeof value === "string" && /^[^"\r\n]+$/.test(value),
    ),
    decimalMark: oneOf(".", ","),
    dateOrder: oneOf("day-first", "month-first", "year-first"),
    timeZone: ofType("string"),
    speedUnit: oneOf(...UNIT_OPTIONS.speed),
    altitudeUnit: oneOf(...UNIT_OPTIONS.altitude),
    rowsAs: oneOf("track", "route", "waypoint"),
    keepOtherColumns: ofType("boolean"),
  };
}
