import * as z from "zod";
import { check } from "../check.js";
import { RECEIVER } from "../conventions.js";
import { invalid } from "../failure.js";
import type { TimedPoint } from "../store/tracks.js";
import { latitude, longitude, MAX_TIME, name, present } from "../values.js";

/** In one request. */
export const MAX_POSITIONS = 1000;

/** Well beyond any real one, and well short of what would overflow a track's statistics. */
const measure = z.number().min(-1e9).max(1e9);
/** Phones send -1 for what they do not know. */
const magnitude = measure.nullish().transform((value) => (value! < 0 ? null : value));

const positionSchema = z.object({
  latitude,
  longitude,
  time: z.number().min(0).max(MAX_TIME, "must be in epoch milliseconds").transform(Math.round),
  altitude: measure.nullish(),
  speed: magnitude,
  bearing: magnitude.transform((value) => value && value % 360),
  accuracy: magnitude,
  altitudeAccuracy: magnitude,
  hdop: magnitude,
  satellites: magnitude.transform((value) => value && Math.round(value)).pipe(z.number().max(999).nullish()),
});

/** Checks a position from a phone or browser. */
export function checkPosition(position: unknown): TimedPoint {
  return present(check(positionSchema, position, { subject: "A position" })) as TimedPoint;
}

export function checkDevice(value: unknown): string {
  const device = check(name, value, { subject: "The device's name" });
  if (device !== RECEIVER) return device;
  throw invalid(`The device "${RECEIVER}" is the service's own. Choose another name.`);
}
