import type { ValueField } from "../fields.js";

export type CsvColumn = "latitude" | "longitude" | "date" | ValueField;
export type DateOrder = "day-first" | "month-first" | "year-first";

/** Settles what a table does not say itself. Most tables need none of these. */
export interface CsvOptions {
  /** Where each field is: a header's text, or a position counted from 0 in a table without a header. */
  columns?: Partial<Record<CsvColumn, string | number>>;
  separator?: string;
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
