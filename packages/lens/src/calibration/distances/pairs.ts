import type { ImageSize } from "../../model/size.js";
import { refuseCalibration } from "../result.js";
import type { Sightings } from "../sightings.js";
import { thin } from "../thin.js";

/** Two points in each frame that shows both, in pixels from the picture's centre: `[xa, ya, xb, yb, ...]`. */
export type Pair = Float64Array;

const MIN_PAIRS = 3;
const MAX_PAIRS = 800;
const MAX_FRAMES_PER_PAIR = 60;
const PARTNERS = 12;

/** An even sample of the pairs, so that the work does not grow with the square of the points. */
export function choosePairs(sightings: Sightings, size: ImageSize): Pair[] {
  const { inFrame, track, trackCount } = sightings;
  const partners = new Set<number>();
  for (const seen of thin(inFrame, 50)) {
    for (let index = 0; index < seen.length; index++) {
      for (let step = 1; step <= PARTNERS; step++) {
        const other = (index + Math.ceil((step * seen.length) / (2 * PARTNERS))) % seen.length;
        if (other !== index)
          partners.add(
            track[seen[Math.min(index, other)]!]! * trackCount + track[seen[Math.max(index, other)]!]!,
          );
      }
    }
  }
  const pairs = thin([...partners], MAX_PAIRS)
    .map((key) => toPair(sightings, size, Math.floor(key / trackCount), key % trackCount))
    .filter((pair) => pair.length >= 8);
  if (pairs.length >= MIN_PAIRS) return pairs;
  return refuseCalibration(
    `Only ${pairs.length} pairs of points are seen together in two frames, and ${MIN_PAIRS} are needed.`,
    "Track more points.",
  );
}

function toPair(
  { trackStart, frame, pixels }: Sightings,
  { width, height }: ImageSize,
  first: number,
  second: number,
): Pair {
  const offset = (at: number) => [pixels[2 * at]! - (width - 1) / 2, pixels[2 * at + 1]! - (height - 1) / 2];
  const shared: [number, number][] = [];
  for (
    let a = trackStart[first]!, b = trackStart[second]!;
    a < trackStart[first + 1]! && b < trackStart[second + 1]!;
  ) {
    if (frame[a] === frame[b]) shared.push([a++, b++]);
    else if (frame[a]! < frame[b]!) a++;
    else b++;
  }
  return Float64Array.from(thin(shared, MAX_FRAMES_PER_PAIR).flatMap((both) => both.flatMap(offset)));
}
