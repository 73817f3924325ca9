import { invalidArgument } from "./error.js";
import type { Fix, Segments } from "./model.js";

const isIterable = (value: unknown): value is Iterable<unknown> =>
  typeof value === "object" && value !== null && Symbol.iterator in value;

/** The segments of either form of `Segments`, with a clear error for a plain list of fixes. */
export function* segmentsOf(track: Segments): Generator<Iterable<Fix>> {
  const segments = isIterable(track) ? track : track?.segments;
  if (!isIterable(segments)) throw invalidArgument("The track", "a track or a list of segments", track);
  for (const segment of segments) {
    if (!isIterable(segment))
      throw invalidArgument("Each segment", "a list of fixes (pass one list as [fixes])", segment);
    yield segment;
  }
}

export function checkPosition({ latitude, longitude }: Fix): void {
  if (!(Math.abs(latitude) <= 90) || latitude === null)
    throw invalidArgument("A latitude", "from -90 to 90", latitude);
  if (!Number.isFinite(longitude)) throw invalidArgument("A longitude", "a number of degrees", longitude);
}

export function checkNotNegative(name: string, value: number): void {
  if (!(value >= 0)) throw invalidArgument(name, "0 or more", value);
}
