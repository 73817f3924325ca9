import { isIterable } from "./arguments.js";
import { invalidArgument } from "./error.js";
import type { Fix, Segments } from "./model.js";

/** The segments of either form of `Segments`, with a clear error for a plain list of fixes. */
export function* segmentsOf(track: Segments): Generator<Iterable<Fix>> {
  const segments = isIterable(track) ? track : track?.segments;
  if (!isIterable(segments))
    throw invalidArgument("The track", "a track or a list of segments (for a route, [route.points])", track);
  for (const segment of segments) {
    if (!isIterable(segment))
      throw invalidArgument("Each segment", "a list of fixes (pass one list as [fixes])", segment);
    yield segment;
  }
}

const isNumberOrAbsent = (value: unknown) =>
  typeof value === "number" || value === undefined || value === null;

export function checkFix(fix: Fix): void {
  if (typeof fix !== "object" || fix === null) throw invalidArgument("A fix", "an object", fix);
  const { latitude, longitude, time, altitude } = fix;
  if (!(typeof latitude === "number" && Math.abs(latitude) <= 90))
    throw invalidArgument("A latitude", "a number from -90 to 90", latitude);
  if (!Number.isFinite(longitude)) throw invalidArgument("A longitude", "a number of degrees", longitude);
  if (!isNumberOrAbsent(time)) throw invalidArgument("A time", "epoch milliseconds", time);
  if (!isNumberOrAbsent(altitude)) throw invalidArgument("An altitude", "a number of metres", altitude);
}
