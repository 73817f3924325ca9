import type { TrackPoint, TrackStreamEvent } from "@ediza/track";

const METRES_PER_DEGREE = 111_320;
const START = Date.UTC(2024, 0, 1);
const DAY_MS = 86_400_000;

/** Uniform from -1 to 1. */
function seededRandom(seed: number): () => number {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) | 0;
    return state / 2 ** 31;
  };
}

/** A winding way at a fix a second. `seed` fixes the way, and `day` the receiver's drifting error of a few metres. */
function* travel(options: {
  seed: number;
  day: number;
  speed: number;
  winding: number;
  count: number;
}): Generator<TrackStreamEvent> {
  const { seed, day, speed, winding, count } = options;
  const [steer, drift] = [
    seededRandom(Math.imul(seed + 1, 0x9e3779b1)),
    seededRandom(Math.imul(day + 7, 0x85ebca6b)),
  ];
  let [east, north, heading, turn, errorEast, errorNorth] = [
    8000 * steer(),
    8000 * steer(),
    Math.PI * steer(),
    0,
    0,
    0,
  ];
  let points: TrackPoint[] = [];
  yield { type: "track", labels: { name: `Day ${day + 1}` } };
  for (let second = 0; second < count; second++) {
    turn = 0.9 * turn + winding * steer();
    heading += turn;
    east += speed * Math.sin(heading);
    north += speed * Math.cos(heading);
    errorEast = 0.98 * errorEast + 0.7 * drift();
    errorNorth = 0.98 * errorNorth + 0.7 * drift();
    points.push({
      latitude: Number((46.5 + (north + errorNorth) / METRES_PER_DEGREE).toFixed(7)),
      longitude: Number((8 + (east + errorEast) / (0.69 * METRES_PER_DEGREE)).toFixed(7)),
      time: START + day * DAY_MS + 1000 * second,
      altitude: Number((1500 + 600 * Math.sin(east / 3000) * Math.cos(north / 4000)).toFixed(1)),
      speed,
      accuracy: 5,
    });
    if (points.length < 1000) continue;
    yield { type: "points", points };
    points = [];
  }
}

/** Ways to collect so many points. A longer history starts with the shorter one. */
export const HISTORIES: Record<string, (count: number) => Iterable<TrackStreamEvent>> = {
  "one van tour": (count) => travel({ seed: 1, day: 0, speed: 18, winding: 0.008, count }),
  *"day hikes in one range"(count) {
    for (let day = 0; day < count / 10_000; day++)
      yield* travel({ seed: day, day, speed: 1.2, winding: 0.012, count: 10_000 });
  },
  *"the same walk every day"(count) {
    for (let day = 0; day < count / 2000; day++)
      yield* travel({ seed: 1, day, speed: 1.4, winding: 0.012, count: 2000 });
  },
};
