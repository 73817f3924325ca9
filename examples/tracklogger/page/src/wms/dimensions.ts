import { type Dimension, type Layer, nearestValue, parseTimeExtent, type TimeExtent } from "@ediza/wms";

/** The instants of a time dimension; `undefined` for another kind, or one that cannot be read. */
export function timeExtentOf({ name, units = "", extent }: Dimension): TimeExtent | undefined {
  if (!/^time$/i.test(name) && !/^ISO ?8601/i.test(units)) return undefined;
  try {
    return parseTimeExtent(extent);
  } catch {
    return undefined;
  }
}

export function listedValues({ extent }: Dimension): string[] {
  return extent
    .split(",")
    .map((value) => value.trim())
    .filter(Boolean);
}

/** The value that the map shows: the chosen one, the default, the time closest to now, or the first. */
export function shownValue(dimension: Dimension, chosen: Record<string, string>): string | undefined {
  const key = dimension.name.toLowerCase();
  if (Object.hasOwn(chosen, key)) return chosen[key];
  if (dimension.default) return dimension.default;
  return timeExtentOf(dimension)?.nearestText(Date.now()) ?? listedValues(dimension)[0]?.split("/")[0];
}

/** The closest value that the server has, or the text as typed where "closest" has no meaning. */
export function snapValue(dimension: Dimension, typed: string): string {
  try {
    return nearestValue(dimension, typed);
  } catch {
    return typed;
  }
}

/** The dimensions of a request. A default is left to the server, whose own may be newer than its capabilities. */
export function dimensionOptions(layer: Layer | undefined, chosen: Record<string, string>) {
  const required = (layer?.dimensions ?? []).flatMap((dimension) => {
    const value = dimension.default ? undefined : shownValue(dimension, chosen);
    return value === undefined ? [] : [[dimension.name.toLowerCase(), value] as const];
  });
  const { time, elevation, ...dimensions } = { ...Object.fromEntries(required), ...chosen };
  return { time, elevation, dimensions };
}
