import { findLayer } from "../capabilities/lookup.js";
import { worldEdge } from "../crs/units.js";
import { WmsError } from "../error.js";
import type { FeatureInfo } from "../feature-info/model.js";
import { parseFeatureInfo } from "../feature-info/parse.js";
import { excerpt, type ReadLimits } from "../reply/read-xml.js";
import { checkLayers, checkPixel } from "../request/checks.js";
import type { FeatureInfoRequest } from "../request/types.js";
import { getFeatureInfoUrl } from "../request/urls.js";
import type { Point, View } from "../types.js";
import { pixelToGround, unwrapView } from "../view/geometry.js";
import { type Reprojection, wrapAround } from "../warp/projection.js";
import {
  adapt,
  atLeastTwoPixels,
  type Connection,
  chooseFormat,
  explain,
  findReprojection,
  splitForServer,
} from "./connection.js";
import type { Reply } from "./exchange.js";

/** Pixels around the one asked about, so that large symbols nearby are still found. */
const REACH = 50;

const INFO_FORMATS = [
  /^application\/(?:geo\+?)?json/i,
  /gml/i,
  /^text\/xml/i,
  /xml/i,
  /^text\/plain/i,
  /html/i,
];

/** A small view in the server's CRS, at the same scale, whose centre pixel is the one asked about. */
function windowAround(
  view: View,
  [column, row]: Point,
  { sourceCrs, toSource }: Reprojection,
): View | undefined {
  const locate = (right: number, down: number) => toSource(pixelToGround(view, column + right, row + down));
  const [centre, beside, below] = [
    locate(0, 0),
    locate(1, 0) ?? locate(-1, 0),
    locate(0, 1) ?? locate(0, -1),
  ];
  if (!centre || !beside || !below) return undefined;
  const [x, y] = centre;
  const eastward = (point: Point) => wrapAround(point[0], x, worldEdge(sourceCrs)) - x;
  const halfWidth = (REACH + 0.5) * Math.hypot(eastward(beside), eastward(below));
  const halfHeight = (REACH + 0.5) * Math.hypot(beside[1] - y, below[1] - y);
  const size = 2 * REACH + 1;
  return {
    crs: sourceCrs,
    bbox: [x - halfWidth, y - halfHeight, x + halfWidth, y + halfHeight],
    width: size,
    height: size,
  };
}

/** The request narrowed to a view that the server accepts; `undefined` for a pixel off the map. */
async function narrow(
  connection: Connection,
  request: FeatureInfoRequest,
): Promise<FeatureInfoRequest | undefined> {
  const whole = unwrapView(request);
  const pixel = checkPixel(request.pixel, whole);
  const reprojection = await findReprojection(connection, { ...request, ...whole });
  const view = reprojection ? windowAround(whole, pixel, reprojection) : whole;
  const [column, row] = reprojection ? [REACH, REACH] : pixel;
  const part = (view ? splitForServer(connection, request, view) : []).find(
    ({ left, top, width, height }) =>
      column >= left && column < left + width && row >= top && row < top + height,
  );
  const axisOrder = reprojection ? undefined : request.axisOrder;
  return (
    part && { ...request, ...atLeastTwoPixels(part), axisOrder, pixel: [column - part.left, row - part.top] }
  );
}

export async function getFeatureInfo(
  connection: Connection,
  given: FeatureInfoRequest,
  signal?: AbortSignal,
): Promise<FeatureInfo> {
  const { capabilities, router, options } = connection;
  const operation = capabilities.operations.getFeatureInfo;
  if (!operation) throw new WmsError("unsupported-operation", "The server does not offer GetFeatureInfo.");
  const narrowed = await narrow(connection, given);
  if (!narrowed) return { format: "text", features: [], text: "" };

  // One layer without feature info would make the server refuse them all.
  const queryable = checkLayers("layers", given.layers).filter(
    (name) => findLayer(capabilities, name)?.queryable ?? true,
  );
  const request = {
    ...adapt(connection, narrowed),
    queryLayers: given.queryLayers ?? (queryable.length ? queryable : undefined),
  };
  const ask = async (infoFormat: string | undefined) => {
    const formatted = { ...request, infoFormat };
    try {
      const reply = await router.request(operation.url, (base) => getFeatureInfoUrl(base, formatted), signal);
      return readReply(reply, infoFormat, options.limits);
    } catch (error) {
      throw explain(error, connection, formatted);
    }
  };
  if (given.infoFormat) return ask(given.infoFormat);

  const best = chooseFormat(operation, INFO_FORMATS) ?? operation.formats[0];
  const others = operation.formats.filter((format) => !/json/i.test(format) && format !== best);
  const secondBest = chooseFormat({ formats: others }, INFO_FORMATS);
  try {
    return await ask(best);
  } catch (error) {
    if (!secondBest || !mayBlameFormat(error)) throw error;
    return ask(secondBest);
  }
}

/** MapServer's GeoJSON, for one, fails with no code as soon as two layers have a hit. */
function mayBlameFormat(error: unknown): boolean {
  const exceptions = error instanceof WmsError ? error.exceptions : undefined;
  return exceptions?.some(({ code }) => !code || /^(InvalidFormat|NoApplicableCode)$/.test(code)) ?? false;
}

function readReply({ bytes, contentType, status }: Reply, asked = "", limits?: ReadLimits): FeatureInfo {
  const info = parseFeatureInfo(bytes, { contentType, limits });
  if (info.format !== "html" || /html/i.test(asked)) return info;
  throw new WmsError(
    "invalid-reply",
    `Expected feature info, but the server sent a web page: ${excerpt(info.text)}`,
    { status },
  );
}
