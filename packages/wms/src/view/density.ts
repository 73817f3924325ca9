import { refuse } from "../error.js";
import type { MapOptions, VendorParams } from "../request/types.js";

export interface DensityOptions {
  /** Image pixels to a CSS pixel. Default 1. */
  pixelRatio?: number;
  /** Whose vendor parameter keeps lines and labels their size at that ratio. Without it they shrink. */
  serverType?: "geoserver" | "mapserver" | "qgis";
}

function densityParams(serverType: string, pixelRatio: number, params: VendorParams = {}): VendorParams {
  // Each server scales from its own default resolution.
  if (serverType === "mapserver") return { MAP_RESOLUTION: 72 * pixelRatio, ...params };
  if (serverType === "qgis") return { DPI: Math.round((25.4 / 0.28) * pixelRatio), ...params };
  if (serverType !== "geoserver") refuse("serverType", serverType, '"geoserver", "mapserver" or "qgis"');
  const name = Object.keys(params).find((key) => key.toUpperCase() === "FORMAT_OPTIONS") ?? "FORMAT_OPTIONS";
  const dpi = `dpi:${Math.round((25.4 / 0.28) * pixelRatio)}`;
  return { ...params, [name]: params[name] ? `${dpi};${params[name]}` : dpi };
}

export function withDensity<Options extends MapOptions & DensityOptions>(options: Options): Options {
  const { serverType, pixelRatio = 1, params } = options;
  if (!serverType || pixelRatio === 1) return options;
  return { ...options, params: densityParams(serverType, pixelRatio, params) };
}
