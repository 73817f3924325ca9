import { checkRequest } from "../capabilities/check-request.js";
import { commonCrs, equivalentCrs, findLayer } from "../capabilities/lookup.js";
import type { Capabilities, Layer, Operation } from "../capabilities/model.js";
import { normalizeCrs } from "../crs/identifier.js";
import { isGeographic } from "../crs/units.js";
import { WmsError } from "../error.js";
import { checkLayers } from "../request/checks.js";
import type { MapRequest } from "../request/types.js";
import type { View } from "../types.js";
import { splitView, type ViewPart } from "../view/split-view.js";
import { createReprojection, type Reprojection } from "../warp/projection.js";
import { versionOf } from "./negotiate.js";
import type { Router } from "./router.js";
import type { WmsClientOptions } from "./types.js";

/** A server whose capabilities are known. */
export interface Connection {
  capabilities: Capabilities;
  router: Router;
  options: WmsClientOptions;
}

/** For a server that states no limit, as none can in 1.1.1. It is MapServer's and ArcGIS's default. */
const ASSUMED_MAX_SIZE = 4096;

/** Layers that the server does not list are left out: it may still serve them. */
function listedLayers({ capabilities }: Connection, request: MapRequest): Layer[] {
  return checkLayers("layers", request.layers).flatMap((name) => findLayer(capabilities, name) ?? []);
}

function offeredCrs(connection: Connection, request: MapRequest): string[] {
  return commonCrs(listedLayers(connection, request).filter((layer) => layer.crs.length));
}

/** The operation's format that matches the earliest pattern. */
export function chooseFormat(operation: Operation | undefined, preferences: RegExp[]): string | undefined {
  return preferences.flatMap((pattern) => operation?.formats.find((format) => pattern.test(format)) ?? [])[0];
}

/** The request in the server's version and its spelling of the CRS, with a format it has. */
export function adapt<Request extends MapRequest>(connection: Connection, request: Request): Request {
  const { capabilities, options } = connection;
  const version = versionOf(capabilities);
  const offered = offeredCrs(connection, request);
  const crs = equivalentCrs(offered, request.crs) ?? request.crs;
  const override = Object.entries(options.axisOrders ?? {}).find(
    ([code]) => normalizeCrs(code) === normalizeCrs(crs),
  );
  // Stating the order keeps CRS:84 as it is, for a 1.1.1 server that lists it.
  const listsCrs84 =
    normalizeCrs(crs) === "CRS:84" && offered.includes(crs) && !offered.includes("EPSG:4326");
  return {
    ...request,
    version,
    crs,
    format:
      request.format ??
      chooseFormat(capabilities.operations.getMap, [/^image\/png$/i, /png/i, /jpeg/i, /gif/i]),
    axisOrder: request.axisOrder ?? override?.[1] ?? (listsCrs84 ? "east-first" : undefined),
  };
}

/** How to get from the view's CRS to one that the server has; `undefined` if it has the view's own. */
export async function findReprojection(
  connection: Connection,
  request: MapRequest,
): Promise<Reprojection | undefined> {
  const offered = offeredCrs(connection, request);
  // An automatic projection is listed by its code and requested with a centre after it.
  if (!offered.length || equivalentCrs(offered, request.crs.split(",")[0]!)) return undefined;
  const [west, south, east, north] = request.bbox;
  const pixel = Math.max((east - west) / request.width, (north - south) / request.height);
  // A datum shift does not quite undo itself, so however small the pixels, a metre is allowed.
  const tolerance = Math.max(pixel / 2, isGeographic(request.crs) ? 1e-5 : 1);
  return createReprojection(request.crs, offered, tolerance, connection.options.projections);
}

export function splitForServer(connection: Connection, request: MapRequest, view: View): ViewPart[] {
  const limit = (name: "maxWidth" | "maxHeight") => {
    const [server, own] = [connection.capabilities.limits[name], connection.options.limits?.[name]];
    return Math.min(server ?? own ?? ASSUMED_MAX_SIZE, own ?? Infinity);
  };
  const extents = listedLayers(connection, request).map((layer) => layer.wgs84Bbox);
  // Climate grids run from 0 to 360, give or take half a cell, and have nothing at negative longitudes.
  const eastward = extents.length > 0 && extents.every((box) => box && box[0] > -5 && box[2] > 185);
  return splitView(view, {
    maxWidth: limit("maxWidth"),
    maxHeight: limit("maxHeight"),
    centralMeridian: eastward && isGeographic(view.crs) ? 180 : 0,
  });
}

/** The view to ask for in place of a part. MapServer leaves an image blank that is one pixel wide or high. */
export function atLeastTwoPixels({ crs, bbox, width, height }: View): View {
  return { crs, bbox, width: Math.max(2, width), height: Math.max(2, height) };
}

/** Capabilities are often incomplete, so they never block a request; but they explain one that failed. */
export function explain(error: unknown, { capabilities }: Connection, request: MapRequest): unknown {
  if (!(error instanceof WmsError) || error.code !== "service-exception") return error;
  const hints = checkRequest(capabilities, request).filter(({ severity }) => severity === "error");
  if (!hints.length) return error;
  const { code, message, status, exceptions } = error;
  return new WmsError(code, [message, ...hints.map((hint) => hint.message)].join("\n"), {
    status,
    exceptions,
  });
}
