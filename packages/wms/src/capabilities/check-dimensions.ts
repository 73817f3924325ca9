import { extentItems } from "../dimension/extent-items.js";
import { isTimeDimension, nearestValue } from "../dimension/nearest-value.js";
import { parseTimeExtent } from "../dimension/time-extent.js";
import { show, WmsError } from "../error.js";
import { dimensionField, dimensionParameter, requestedDimensions } from "../request/map-parameters.js";
import type { MapOptions } from "../request/types.js";
import type { Dimension, Layer } from "./model.js";
import { problem, type RequestProblem } from "./problem.js";
import { suggest } from "./suggest.js";

function orUndefined<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof WmsError) return undefined;
    throw error;
  }
}

/** What to send in place of `value`, or `undefined` when it will do or only the server can tell. */
function replacements(dimension: Dimension, value: string | number | Date): string[] | undefined {
  const listed = (orUndefined(() => extentItems(dimension.extent)) ?? []).map((name) => ({ name }));
  const text = String(value);
  if (dimension.nearestValue || /\/|^current$/i.test(text) || listed.some(({ name }) => name === text)) {
    return undefined;
  }
  const nearest = orUndefined(() => nearestValue(dimension, value));
  if (isTimeDimension(dimension)) {
    const extent = orUndefined(() => parseTimeExtent(dimension.extent));
    if (!extent || orUndefined(() => extent.includes(value))) return undefined;
  } else if (nearest !== undefined && Number(nearest) === Number(value)) return undefined;
  return nearest === undefined ? suggest(text, listed) : [nearest];
}

export function* checkDimensions(layers: readonly Layer[], request: MapOptions): Generator<RequestProblem> {
  const requested = requestedDimensions(request);
  const unused = new Set(requested.keys());
  for (const layer of layers) {
    for (const dimension of layer.dimensions) {
      const parameter = dimensionParameter(dimension.name);
      const field = dimensionField(parameter);
      const values = requested.get(parameter);
      unused.delete(parameter);
      if (!dimension.extent) continue;
      if (!values && dimension.default === undefined) {
        const fact = `Layer "${layer.name}" needs a value for ${dimension.name}, from ${show(dimension.extent)}.`;
        yield problem("missing-dimension", field, fact);
      }
      for (const value of values ?? []) {
        const better = replacements(dimension, value);
        if (!better) continue;
        const shown = show(value instanceof Date ? value.toJSON() : value);
        yield problem(
          "invalid-dimension-value",
          field,
          `Layer "${layer.name}" has no ${dimension.name} ${shown}.`,
          better,
        );
      }
    }
  }
  for (const parameter of layers.length ? unused : []) {
    const name = parameter.replace(/^DIM_/, "").toLowerCase();
    const others = suggest(
      name,
      layers.flatMap((layer) => layer.dimensions),
    );
    yield problem(
      "unknown-dimension",
      dimensionField(parameter),
      `No layer has the dimension ${name}.`,
      others,
    );
  }
}
