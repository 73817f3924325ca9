import { wireOrder } from "../crs/axis-order.js";
import { normalizeCrs } from "../crs/identifier.js";
import { refuse } from "../error.js";
import type { Version } from "../types.js";
import {
  checkBox,
  checkCount,
  checkCrs,
  checkLayers,
  checkObject,
  checkText,
  checkVersion,
  toList,
} from "./checks.js";
import { checkRequestNames } from "./option-names.js";
import { escapeValue } from "./query.js";
import type { DimensionValue, MapOptions, MapRequest } from "./types.js";

/** `TIME`, `ELEVATION` or `DIM_<NAME>`. */
export function dimensionParameter(name: string): string {
  const upper = name.toUpperCase();
  return /^(?:TIME$|ELEVATION$|DIM_)/.test(upper) ? upper : `DIM_${upper}`;
}

/** The option that sets a dimension's parameter. */
export function dimensionField(parameter: string): string {
  return parameter.startsWith("DIM_") ? "dimensions" : parameter.toLowerCase();
}

/** Every dimension that a request sets, by parameter name, as a list. */
export function requestedDimensions(options: MapOptions): Map<string, (string | number | Date)[]> {
  const found = new Map<string, (string | number | Date)[]>();
  const given: [string, DimensionValue | undefined][] = [
    ["time", options.time],
    ["elevation", options.elevation],
    ...Object.entries(options.dimensions ?? {}),
  ];
  for (const [name, value] of given) {
    if (value === undefined) continue;
    const parameter = dimensionParameter(name);
    if (found.has(parameter)) refuse("dimensions", name, "a dimension that is set only once");
    const items = typeof value === "string" ? value.split(",") : [value].flat();
    found.set(
      parameter,
      items.map((item) => (parameter === "TIME" && typeof item === "number" ? new Date(item) : item)),
    );
  }
  return found;
}

function wireCrs({ crs, axisOrder }: MapRequest, version: Version): string {
  if (axisOrder) return crs.trim();
  const name = normalizeCrs(crs);
  // 1.1.1 has no CRS:84, and its EPSG:4326 is the same thing.
  if (version !== "1.3.0" && name === "CRS:84") return "EPSG:4326";
  // Servers disagree on the axis order of GML 2's spelling, but not on that of the short one.
  return crs.includes("#") ? name : crs.trim();
}

/** The escaped parameters that GetMap and GetFeatureInfo share. */
export function mapParameters(operation: string, request: MapRequest): Record<string, string | undefined> {
  checkRequestNames(checkObject("request", request));
  const { transparent, backgroundColor, exceptions, axisOrder, format = "image/png" } = request;
  const version = checkVersion(request.version);
  const modern = version === "1.3.0";
  const layers = checkLayers("layers", request.layers);
  const styles = toList("styles", request.styles ?? []);
  const crs = checkCrs(request.crs);
  if (styles.length > layers.length)
    refuse("styles", styles, `at most one for each of ${layers.length} layers`);
  if (transparent !== undefined && typeof transparent !== "boolean") {
    refuse("transparent", transparent, "true or false");
  }
  if (backgroundColor !== undefined && !/^(?:#|0x)[\da-f]{6}$/i.test(backgroundColor)) {
    refuse("backgroundColor", backgroundColor, '"#rrggbb" or "0xRRGGBB"');
  }
  if (exceptions !== undefined && !/^(?:xml|inimage|blank)$/.test(exceptions)) {
    refuse("exceptions", exceptions, '"xml", "inimage" or "blank"');
  }
  if (axisOrder !== undefined && !/^(?:east|north)-first$/.test(axisOrder)) {
    refuse("axisOrder", axisOrder, '"east-first" or "north-first"');
  }

  const parameters: Record<string, string | undefined> = {
    SERVICE: "WMS",
    VERSION: version,
    REQUEST: operation,
    LAYERS: escapeValue("layers", layers),
    STYLES: styles.some(Boolean)
      ? escapeValue(
          "styles",
          layers.map((_, index) => styles[index] ?? ""),
        )
      : "",
    [modern ? "CRS" : "SRS"]: escapeValue("crs", wireCrs(request, version).split(",")),
    BBOX: escapeValue("bbox", wireOrder(checkBox(request.bbox), crs, version, axisOrder)),
    WIDTH: String(checkCount("width", request.width)),
    HEIGHT: String(checkCount("height", request.height)),
    FORMAT: escapeValue("format", checkText("format", format)),
    TRANSPARENT: transparent === undefined ? undefined : transparent ? "TRUE" : "FALSE",
    BGCOLOR: backgroundColor && `0x${backgroundColor.slice(-6).toUpperCase()}`,
    EXCEPTIONS: exceptions && (modern ? exceptions.toUpperCase() : `application/vnd.ogc.se_${exceptions}`),
  };
  for (const [name, values] of requestedDimensions(request)) {
    const field = dimensionField(name);
    parameters[escapeValue(field, name)] = escapeValue(field, values);
  }
  return parameters;
}
