import type { Box } from "@ediza/track";

const eastward = (from: number, to: number) => (to >= from ? to - from : to - from + 360);

/** The narrowest span of longitude that starts where `first` does and holds both. */
function spanFrom(first: Box, second: Box) {
  const own = eastward(first[0], first[2]);
  const reach = eastward(first[0], second[0]) + eastward(second[0], second[2]);
  return { west: first[0], east: reach > own ? second[2] : first[2], width: Math.max(own, reach) };
}

/** The smallest box around both. Across the antimeridian its west is greater than its east. */
export function joinBoxes(a: Box | null, b: Box | null): Box | null {
  if (!a || !b) return a ?? b;
  const [one, other] = [spanFrom(a, b), spanFrom(b, a)];
  const { west, east, width } = one.width <= other.width ? one : other;
  const [south, north] = [Math.min(a[1], b[1]), Math.max(a[3], b[3])];
  return width >= 360 ? [-180, south, 180, north] : [west, south, east, north];
}
