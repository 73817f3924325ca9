import { isRecord } from "../arguments.js";
import { invalidArgument, quote, TrackError } from "../error.js";
import { addExtra, LABEL_FIELDS, NUMBER_FIELDS, setText } from "../fields.js";
import type { Labels, TrackPoint } from "../model.js";
import { wrapBearing, wrapLongitude } from "../values/angle.js";
import { MAX_TIME, MIN_TIME } from "../values/time.js";

/** A number or a boolean will do for text. An object would be lost. */
function asText(name: string, value: unknown): unknown {
  if (Object(value) === value) throw invalidArgument(`The value of ${quote(name)}`, "text", value);
  return value;
}

/** Copies the labels that have text, trimmed. */
export function copyLabels<Target extends Labels>(to: Target, from: Labels | undefined): Target {
  if (!from) return to;
  if (typeof from !== "object") throw invalidArgument("Labels", "an object", from);
  for (const field of LABEL_FIELDS)
    if (from[field] !== undefined) setText<typeof field>(to, field, asText(field, from[field]));
  if (!from.extras) return to;
  if (!isRecord(from.extras)) throw invalidArgument("extras", "an object of texts", from.extras);
  for (const [name, value] of Object.entries(from.extras)) addExtra(to, name, asText(name, value));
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
  if (point.symbol !== undefined) setText(checked, "symbol", asText("symbol", point.symbol));
  return copyLabels(checked, point);
}

const isAbsent = (value: unknown): value is undefined =>
  value === undefined || value === null || Number.isNaN(value);
