import { quote, TrackError } from "../error.js";
import { addExtras, LABEL_FIELDS, NUMBER_FIELDS } from "../fields.js";
import type { Labels, TrackPoint } from "../model.js";
import { wrapBearing, wrapLongitude } from "../values/angle.js";
import { MAX_TIME, MIN_TIME } from "../values/time.js";

function copyText<Field extends string>(to: { [Key in Field]?: string }, field: Field, value: unknown): void {
  const text = value === undefined || value === null ? "" : String(value).trim();
  if (text !== "") to[field] = text;
}

/** Copies the labels that have text, trimmed. */
export function copyLabels<Target extends Labels>(to: Target, from: Labels | undefined): Target {
  if (!from) return to;
  for (const field of LABEL_FIELDS)
    if (from[field] !== undefined) copyText<typeof field>(to, field, from[field]);
  if (from.extras) addExtras(to, from.extras);
  return to;
}

const isNumberWithin = (value: unknown, low: number, high: number): value is number =>
  typeof value === "number" && value >= low && value <= high;

/** A copy with only known, valid fields. Null and NaN, as databases and browsers give them, count as absent. */
export function checkedPoint(point: TrackPoint, ordinal: number): TrackPoint {
  const refuse = (field: string, value: unknown, expected: string) =>
    new TrackError(
      "invalid-point",
      `Point ${ordinal} cannot be written: its ${field} is ${quote(value)}, not ${expected}.`,
    );

  if (!isNumberWithin(point?.latitude, -90, 90))
    throw refuse("latitude", point?.latitude, "a number from -90 to 90");
  if (!isNumberWithin(point.longitude, -360, 360))
    throw refuse("longitude", point.longitude, "a number from -360 to 360");
  const checked: TrackPoint = { latitude: point.latitude, longitude: wrapLongitude(point.longitude) };

  const { time } = point;
  if (isNumberWithin(time, MIN_TIME, MAX_TIME)) checked.time = Math.round(time);
  else if (!isAbsent(time)) throw refuse("time", time, "epoch milliseconds");

  for (const field of NUMBER_FIELDS) {
    const value = point[field];
    if (isAbsent(value)) continue;
    if (!Number.isFinite(value)) throw refuse(field, value, "a finite number");
    checked[field] = field === "bearing" ? wrapBearing(value) : value;
  }
  copyText(checked, "symbol", point.symbol);
  return copyLabels(checked, point);
}

const isAbsent = (value: unknown): value is undefined =>
  value === undefined || value === null || Number.isNaN(value);
