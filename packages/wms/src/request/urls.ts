import type { UrlInput } from "../types.js";
import {
  checkCount,
  checkLayers,
  checkObject,
  checkPixel,
  checkPositive,
  checkText,
  checkVersion,
} from "./checks.js";
import { mapParameters } from "./map-parameters.js";
import { buildUrl, escapeValue } from "./query.js";
import type { CapabilitiesRequest, FeatureInfoRequest, LegendRequest, MapRequest } from "./types.js";

/**
 * A GetMap URL. `bbox` is east first in every CRS and is swapped here where the version calls for it.
 * WMS parameters in `base` are dropped and all others kept.
 *
 * @example
 * getMapUrl("https://example.org/wms", { layers: ["roads"], crs: "EPSG:4326", bbox: [5, 45, 15, 55], width: 512, height: 512 });
 */
export function getMapUrl(base: UrlInput, request: MapRequest): string {
  return buildUrl(base, mapParameters("GetMap", request), request.params);
}

/** A GetCapabilities URL, from any URL of the service. */
export function getCapabilitiesUrl(base: UrlInput, request: CapabilitiesRequest = {}): string {
  const standard = { SERVICE: "WMS", VERSION: checkVersion(request.version), REQUEST: "GetCapabilities" };
  return buildUrl(base, standard, request.params);
}

/** A GetFeatureInfo URL for one pixel of the map that the same request would draw. */
export function getFeatureInfoUrl(base: UrlInput, request: FeatureInfoRequest): string {
  const parameters = mapParameters("GetFeatureInfo", request);
  const { featureCount, infoFormat = "text/plain" } = request;
  const [column, row] = checkPixel(request.pixel, request);
  const layers = checkLayers("layers", request.layers);
  const queryLayers = checkLayers("queryLayers", request.queryLayers ?? layers);
  const modern = parameters.VERSION === "1.3.0";
  return buildUrl(
    base,
    {
      ...parameters,
      QUERY_LAYERS: escapeValue("queryLayers", queryLayers),
      INFO_FORMAT: escapeValue("infoFormat", checkText("infoFormat", infoFormat)),
      FEATURE_COUNT:
        featureCount === undefined ? undefined : String(checkCount("featureCount", featureCount)),
      [modern ? "I" : "X"]: String(column),
      [modern ? "J" : "Y"]: String(row),
    },
    request.params,
  );
}

/** A GetLegendGraphic URL. The operation is optional, so prefer a style's `legends` where there are any. */
export function getLegendGraphicUrl(base: UrlInput, request: LegendRequest): string {
  const { style, width, height, scale, format = "image/png" } = checkObject("request", request);
  const version = checkVersion(request.version);
  return buildUrl(
    base,
    {
      SERVICE: "WMS",
      VERSION: version,
      REQUEST: "GetLegendGraphic",
      SLD_VERSION: version === "1.3.0" ? "1.1.0" : undefined,
      LAYER: escapeValue("layer", checkText("layer", request.layer)),
      STYLE: style ? escapeValue("style", style) : undefined,
      FORMAT: escapeValue("format", checkText("format", format)),
      WIDTH: width === undefined ? undefined : String(checkCount("width", width)),
      HEIGHT: height === undefined ? undefined : String(checkCount("height", height)),
      SCALE: scale === undefined ? undefined : escapeValue("scale", checkPositive("scale", scale)),
    },
    request.params,
  );
}
