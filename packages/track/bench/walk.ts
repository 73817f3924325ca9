import type { TrackPoint, TrackStreamEvent } from "@ediza/track";

const BATCH_POINTS = 1000;

/** One track of `count` points with time and altitude, at the precision that a handheld receiver writes. */
export function* walk(count: number): Generator<TrackStreamEvent> {
  yield { type: "track", labels: { name: "Walk" } };
  for (let start = 0; start < count; start += BATCH_POINTS) {
    const points: TrackPoint[] = [];
    for (let step = start; step < Math.min(count, start + BATCH_POINTS); step++) {
      points.push({
        latitude: Number((46 + 0.3 * Math.sin(step / 30_011)).toFixed(7)),
        longitude: Number((8 + 0.4 * Math.cos(step / 41_017)).toFixed(7)),
        altitude: Number((1500 + 700 * Math.sin(step / 5003)).toFixed(1)),
        time: 1_700_000_000_000 + step * 1000,
      });
    }
    yield { type: "points", points };
  }
}
