import { wireOrder } from "../crs/axis-order.js";
import { refuse } from "../error.js";
import type { AxisOrder, Box, UrlInput } from "../types.js";
import { withoutUndefined } from "../without-undefined.js";
import { checkFourNumbers, checkVersion, isVersion } from "./checks.js";
import { buildUrl, splitUrl } from "./query.js";
import type { FeatureInfoRequest, LegendRequest } from "./types.js";

export type OperationName = "GetCapabilities" | "GetMap" | "GetFeatureInfo" | "GetLegendGraphic";

const OPERATIONS: readonly OperationName[] = [
  "GetCapabilities",
  "GetMap",
  "GetFeatureInfo",
  "GetLegendGraphic",
];

export interface ParseUrlOptions {
  /** The order of `BBOX` in a URL that departs from the standard. */
  axisOrder?: AxisOrder;
  /** Leaves out a number or box that cannot be read, instead of refusing the URL. */
  recover?: boolean;
}

export interface ParsedUrl {
  /** The URL without its WMS parameters. Vendor parameters stay here. */
  base: string;
  /** `undefined` when the URL names none of the four. */
  operation: OperationName | undefined;
  /** Only what the URL states, with `bbox` east first. */
  request: Partial<Omit<FeatureInfoRequest & LegendRequest, "layers" | "styles" | "queryLayers">> & {
    layers?: string[];
    styles?: string[];
    queryLayers?: string[];
  };
}

function decode(text: string): string {
  return text.replaceAll("+", " ").replace(/(?:%[\da-f]{2})+/gi, (escaped) => {
    try {
      return decodeURIComponent(escaped);
    } catch {
      // Old clients escape Latin-1 bytes.
      return escaped.replace(/%(..)/g, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
    }
  });
}

/** Template URLs hold placeholders such as `{bbox-epsg-3857}` where a value would be. */
const PLACEHOLDER = /^\$?\{.*\}$/;

/**
 * Reads a pasted URL back into a base and a request.
 *
 * @example
 * parseWmsUrl("https://example.org/wms?request=GetMap&layers=a&lang=fr").base; // "https://example.org/wms?lang=fr"
 */
export function parseWmsUrl(url: UrlInput, options: ParseUrlOptions = {}): ParsedUrl {
  const { query } = splitUrl(url);
  const text = (name: string) => {
    const value = decode(query.get(name)?.value ?? "");
    return value === "" || PLACEHOLDER.test(value) ? undefined : value;
  };
  // Most map libraries escape the separators too, so an escaped comma is part of a name only beside literal ones.
  const list = (name: string) => {
    const raw = query.get(name)?.value;
    return raw?.includes(",") ? raw.split(",").map(decode) : text(name)?.split(",");
  };
  const number = (name: string) => {
    const value = text(name);
    if (value === undefined) return undefined;
    if (Number.isFinite(Number(value))) return Number(value);
    return options.recover ? undefined : refuse(name, value, "a number");
  };

  const crs = text("CRS") ?? text("SRS");
  const stated = text("VERSION");
  const implied = text("CRS") ? "1.3.0" : crs ? "1.1.1" : undefined;
  // A pasted GetCapabilities URL may name any version; only a box needs one that is understood.
  const version = isVersion(stated) ? stated : implied;
  let bbox = text("BBOX")?.split(",").slice(0, 4).map(Number.parseFloat) as Box | undefined;
  if (options.recover && !(bbox?.length === 4 && bbox.every(Number.isFinite))) bbox = undefined;
  if (bbox) {
    checkFourNumbers(bbox);
    bbox = wireOrder(bbox, crs ?? "", checkVersion(version), options.axisOrder);
  }
  const [column, row] = [number("I") ?? number("X"), number("J") ?? number("Y")];
  const dimensions = [...query.keys()].filter((name) => name.startsWith("DIM_") && text(name));
  const operation = OPERATIONS.find((name) => name.toUpperCase() === text("REQUEST")?.toUpperCase());
  const transparent = text("TRANSPARENT");

  const request: ParsedUrl["request"] = {
    version,
    layers: list("LAYERS"),
    styles: list("STYLES"),
    crs,
    bbox,
    width: number("WIDTH"),
    height: number("HEIGHT"),
    format: text("FORMAT"),
    transparent: transparent === undefined ? undefined : /^(?:true|1)$/i.test(transparent),
    backgroundColor: text("BGCOLOR"),
    exceptions: (["xml", "inimage", "blank"] as const).find((kind) =>
      text("EXCEPTIONS")?.toLowerCase().endsWith(kind),
    ),
    time: text("TIME"),
    elevation: text("ELEVATION"),
    dimensions: dimensions.length
      ? Object.fromEntries(dimensions.map((name) => [decode(name.slice(4)).toLowerCase(), text(name)]))
      : undefined,
    axisOrder: options.axisOrder,
    queryLayers: list("QUERY_LAYERS"),
    infoFormat: text("INFO_FORMAT"),
    featureCount: number("FEATURE_COUNT"),
    pixel: column === undefined || row === undefined ? undefined : [column, row],
    layer: text("LAYER"),
    style: text("STYLE"),
  };
  return {
    base: buildUrl(url, {}),
    operation,
    request: withoutUndefined(request),
  };
}
