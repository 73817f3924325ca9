import {
  csvColumns,
  type ReadOptions,
  type TrackFormat,
  type TrackRemedy,
  trackMediaTypes,
} from "@ediza/track";
import * as z from "zod";
import type { Remedy } from "../api.js";
import { speedUnit } from "../values.js";

export const FORMATS = Object.keys(trackMediaTypes) as TrackFormat[];

const isColumnChoice = (pair: string) => csvColumns.some((field) => pair.startsWith(`${field}=`));

function isTimeZone(timeZone: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat("en", { timeZone }));
  } catch {
    return false;
  }
}

const flag = z.union([z.boolean(), z.stringbool()]);

/** What the command line and the route can both say about a file that does not say it itself. */
export const fileOptions = z
  .strictObject({
    recover: flag,
    encoding: z.string().max(40),
    column: z.preprocess(
      (pairs) => [pairs].flat(),
      z
        .array(z.string())
        .refine(
          (pairs) => pairs.every(isColumnChoice),
          `must be FIELD=HEADER, with one of the fields ${csvColumns.join(", ")}`,
        ),
    ),
    separator: z.string().min(1).max(8),
    decimalMark: z.enum([".", ","]),
    dateOrder: z.enum(["day-first", "month-first", "year-first"]),
    timeZone: z.string().refine(isTimeZone, "must be an IANA zone such as Europe/Zurich"),
    speedUnit,
    altitudeUnit: z.enum(["m", "ft"]),
    rowsAs: z.enum(["track", "route", "waypoint"]),
    keepOtherColumns: flag,
  })
  .partial();

export function toReadOptions({
  recover,
  encoding,
  column,
  ...csv
}: z.output<typeof fileOptions>): ReadOptions {
  const columns = column?.map((pair) => {
    const [field, header = ""] = pair.split(/=(.*)/s);
    return [field, /^\d+$/.test(header) ? Number(header) : header];
  });
  return { recover, encoding, csv: { ...csv, columns: columns && Object.fromEntries(columns) } };
}

/** A reader's remedies under the names of `fileOptions`. Its limits are not the user's to raise. */
export function toRemedies(remedies: readonly TrackRemedy[]): Remedy[] {
  return remedies.flatMap(({ option, ...rest }) => {
    const name = option === "csv.columns" ? "column" : option.replace("csv.", "");
    return name in fileOptions.shape ? [{ option: name as Remedy["option"], ...rest }] : [];
  });
}
