type Line = number[][];

/** Web Mercator has no poles. */
const MAX_LATITUDE = 85.06;

/** The line with no jump at the antimeridian, so that its longitudes may run past ±180. */
export function unwrapLine(line: Line, near = line[0]?.[0] ?? 0): Line {
  let previous = near;
  return line.map(([longitude = 0, latitude = 0]) => {
    previous = longitude + 360 * Math.round((previous - longitude) / 360);
    return [previous, Math.max(-MAX_LATITUDE, Math.min(MAX_LATITUDE, latitude))];
  });
}

/** The lines, and a copy a world away if they run past ±180: a map looks for each side where it lies. */
export function withCopies(lines: Line[]): Line[][] {
  const shifts = [0];
  if (lines[0]?.some(([longitude = 0]) => longitude > 180)) shifts.push(-360);
  if (lines[0]?.some(([longitude = 0]) => longitude < -180)) shifts.push(360);
  return shifts.map((shift) => lines.map((line) => line.map(([x = 0, y = 0]) => [x + shift, y])));
}

/** A polygon of the sphere, as world-atlas has them, as polygons of a flat map. */
export function flattenPolygon(rings: Line[]): Line[][] {
  const near = rings[0]?.[0]?.[0];
  const flat = rings.map((ring) => {
    const line = unwrapLine(ring, near);
    const [first = [], last = []] = [line[0], line.at(-1)];
    // Only Antarctica's rings go round the world. They close along the map's lower edge.
    const circlesPole = Math.abs(last[0]! - first[0]!) > 180;
    return circlesPole ? [...line, [last[0]!, -MAX_LATITUDE], [first[0]!, -MAX_LATITUDE], first] : line;
  });
  // A ring around the pole itself has no area left here, and its "hole" is the coast.
  return withCopies(flat.filter((ring) => ring.some(([, latitude]) => latitude !== -MAX_LATITUDE)));
}
