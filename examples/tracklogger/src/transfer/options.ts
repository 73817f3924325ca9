import { type TrackFormat, trackMediaTypes } from "@ediza/track";
import * as z from "zod";
import { speedUnit } from "../values.js";

export const FORMATS = Object.keys(trackMediaTypes) as TrackFormat[];

/** What the command line and the route can both say about a table that does not say it itself. */
export const tableOptions = z
  .object({
    separator: z.string().min(1).max(8),
    decimalMark: z.enum([".", ","]),
    dateOrder: z.enum(["day-first", "month-first", "year-first"]),
    timeZone: z.string().max(64),
    speedUnit,
    altitudeUnit: z.enum(["m", "ft"]),
    rowsAs: z.enum(["track", "route", "waypoint"]),
    keepOtherColumns: z.union([z.boolean(), z.stringbool()]),
  })
  .partial();
