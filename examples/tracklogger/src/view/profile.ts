import type { ProfilePoint } from "../api.js";

/** With two points from each and both ends, a profile has at most 1,000. */
const MAX_STRETCHES = 499;

interface Stretch {
  lowest: ProfilePoint;
  highest: ProfilePoint;
}

/** An elevation profile in constant memory: the lowest and highest point of each stretch, which grow with the track. */
export function createProfile() {
  let stretches = new Map<number, Stretch>();
  let stretchMetres = 1;
  let first: ProfilePoint | undefined;
  let last: ProfilePoint | undefined;

  function place(point: ProfilePoint): void {
    const index = Math.floor(point.distance / stretchMetres);
    const stretch = stretches.get(index);
    if (!stretch) stretches.set(index, { lowest: point, highest: point });
    else if (point.altitude < stretch.lowest.altitude) stretch.lowest = point;
    else if (point.altitude > stretch.highest.altitude) stretch.highest = point;
  }
  const extremes = () => [...stretches.values()].flatMap(({ lowest, highest }) => [lowest, highest]);

  return {
    add(point: ProfilePoint): void {
      first ??= point;
      last = point;
      place(point);
      while (stretches.size > MAX_STRETCHES) {
        const kept = extremes();
        stretches = new Map();
        stretchMetres *= 2;
        kept.forEach(place);
      }
    },
    points(): ProfilePoint[] {
      if (!first || !last) return [];
      return [...new Set([first, ...extremes(), last])].sort((a, b) => a.distance - b.distance);
    },
  };
}
