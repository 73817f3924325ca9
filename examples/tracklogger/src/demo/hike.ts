import { courseBetween, destination } from "@ediza/location";
import type { TimedPoint } from "../store/tracks.js";
import type { Landmark } from "./trails.js";

export const STEP_MS = 5000;

/** Tobler's hiking function, in m/s. */
const pace = (slope: number) => (6 * Math.exp(-3.5 * Math.abs(slope + 0.05))) / 3.6;
/** Smooth and irregular, from -1 to 1. */
const wave = (phase: number) => (Math.sin(phase) + Math.sin(2.3 * phase + 1) + Math.sin(5.1 * phase + 2)) / 3;
const round = (value: number, decimals: number) => Number(value.toFixed(decimals));

/** The place a fraction of the way up a leg. The trail winds, and climbs a steep leg in switchbacks. */
function onLeg(low: Landmark, high: Landmark, fraction: number) {
  const { distance, bearing } = courseBetween(low, high);
  const metres = fraction * distance;
  const steepness = Math.abs(high.altitude - low.altitude) / distance;
  const fade = Math.sin(Math.PI * fraction) ** 0.7;
  const aside = 45 * wave(metres / 130 + low.altitude) + (steepness > 0.15 ? 28 * Math.sin(metres / 14) : 0);
  const straight = destination(low, { bearing, distance: metres });
  const { latitude, longitude } = destination(straight, {
    bearing: bearing + (aside < 0 ? -90 : 90),
    distance: Math.abs(fade * aside),
  });
  const altitude = low.altitude + fraction * (high.altitude - low.altitude) + 5 * fade * wave(metres / 150);
  return { latitude, longitude, altitude };
}

/** Up and back down, as a handheld receiver would record it. It is the same every time. */
export function generateHike(trail: readonly Landmark[], startTime: number): TimedPoint[] {
  const fixes: TimedPoint[] = [];
  function add(place: Landmark, motion: { speed: number; bearing?: number }): void {
    const step = fixes.length;
    fixes.push({
      latitude: round(place.latitude + 2e-5 * wave(step / 17), 7),
      longitude: round(place.longitude + 2.5e-5 * wave(step / 23 + 5), 7),
      time: startTime + step * STEP_MS,
      altitude: round(place.altitude + 1.5 * wave(step / 13), 1),
      accuracy: round(6 + 3 * wave(step / 60), 1),
      ...motion,
    });
  }

  const legs = trail.slice(1).map((high, index) => ({ low: trail[index]!, high }));
  for (const isUphill of [true, false]) {
    for (const { low, high } of isUphill ? legs : legs.toReversed()) {
      const at = (done: number) => onLeg(low, high, isUphill ? done : 1 - done);
      const probe = 1 / courseBetween(low, high).distance;
      for (let done = 0; done < 1; ) {
        const [here, ahead] = [at(done), at(Math.min(1, done + probe))];
        const { distance, bearing } = courseBetween(here, ahead);
        if (distance < 0.01) break;
        const speed = Math.max(0.4, pace((ahead.altitude - here.altitude) / distance));
        add(here, { speed: round(speed, 2), bearing: Math.round(bearing) % 360 });
        done += (probe * speed * STEP_MS) / 1000 / distance;
      }
      const goal = isUphill ? high : low;
      for (let restMs = 0; restMs < (goal.restMinutes ?? 0) * 60_000; restMs += STEP_MS)
        add(goal, { speed: 0 });
    }
  }
  return fixes;
}
