import { crsKey, normalizeCrs } from "../crs/identifier.js";
import { isGeographic, MERCATOR_EDGE } from "../crs/units.js";
import { show } from "../error.js";
import { checkLayers, toList } from "../request/checks.js";
import type { FeatureInfoRequest, MapRequest } from "../request/types.js";
import type { Box, View } from "../types.js";
import { scaleDenominator, unwrapView } from "../view/geometry.js";
import { checkDimensions } from "./check-dimensions.js";
import { commonCrs, equivalentCrs, findLayer, overlaps } from "./lookup.js";
import type { Capabilities, Layer, Operation } from "./model.js";
import { problem, type RequestProblem } from "./problem.js";
import { suggest } from "./suggest.js";

type Problems = Generator<RequestProblem>;

const named = (names: readonly string[]) => names.map((name) => ({ name }));

function unknownLayer(capabilities: Capabilities, field: string, name: string): RequestProblem {
  return problem(
    "unknown-layer",
    field,
    `The server lists no layer ${show(name)}.`,
    suggest(name, capabilities.layers),
  );
}

function* checkStyle(layer: Layer, style: string | undefined): Problems {
  // MapServer takes "default" for every layer, listed or not.
  if (!style || style === "default" || layer.styles.some(({ name }) => name === style)) return;
  yield problem(
    "unknown-style",
    "styles",
    `Layer "${layer.name}" has no style ${show(style)}.`,
    suggest(style, layer.styles),
  );
}

function* checkCrs(layers: Layer[], crs: string): Problems {
  // An automatic projection is listed by its code and requested with a centre after it.
  const name = normalizeCrs(crs.split(",")[0]!);
  const lacking = layers.find(
    (layer) => layer.crs.length && !layer.crs.some((code) => normalizeCrs(code) === name),
  );
  if (!lacking) return;
  const common = commonCrs(layers);
  const equivalent = equivalentCrs(common, crs);
  const usual = ["EPSG:3857", "EPSG:4326"].flatMap((code) => equivalentCrs(common, code) ?? []);
  // Neighbouring codes are unrelated projections, so only the same characters in another order suggest a typo.
  const sorted = (code: string) => [...normalizeCrs(code)].sort().join("");
  const typos = common.filter((code) => sorted(code) === sorted(crs));
  const suggestions = equivalent ? [equivalent] : [...new Set([...typos, ...usual, ...common])].slice(0, 3);
  yield problem("unsupported-crs", "crs", `Layer "${lacking.name}" is not offered in ${crs}.`, suggestions);
}

function* checkFormat(operation: Operation | undefined, field: string, format: string): Problems {
  const plain = (text: string) => text.replace(/\s/g, "").toLowerCase();
  const formats = operation?.formats ?? [];
  if (!formats.length || formats.some((listed) => plain(listed) === plain(format))) return;
  const close = suggest(format, named(formats));
  const fact = `The server does not offer the format ${show(format)}.`;
  yield problem("unsupported-format", field, fact, close.length ? close : formats.slice(0, 3));
}

function* checkSize({ limits }: Capabilities, layers: Layer[], view: View): Problems {
  for (const [field, limit, fixed] of [
    ["width", limits.maxWidth, "fixedWidth"],
    ["height", limits.maxHeight, "fixedHeight"],
  ] as const) {
    if (limit && view[field] > limit) {
      yield problem(
        "too-large",
        field,
        `The ${field} of ${view[field]} pixels is over the server's limit of ${limit}.`,
      );
    }
    for (const layer of layers) {
      if (!layer[fixed] || layer[fixed] === view[field]) continue;
      yield problem(
        "fixed-size",
        field,
        `Layer "${layer.name}" comes only at a ${field} of ${layer[fixed]} pixels.`,
      );
    }
  }
}

function misses(layer: Layer, crs: string, bbox: Box): boolean {
  if (layer.wgs84Bbox && isGeographic(crs)) return !overlaps(layer.wgs84Bbox, bbox);
  if (layer.wgs84Bbox && crsKey(crs) === "EPSG:3857") {
    const longitude = (x: number) => (x / MERCATOR_EDGE) * 180;
    const latitude = (y: number) => (Math.atan(Math.sinh((y / MERCATOR_EDGE) * Math.PI)) * 180) / Math.PI;
    return !overlaps(layer.wgs84Bbox, [
      longitude(bbox[0]),
      latitude(bbox[1]),
      longitude(bbox[2]),
      latitude(bbox[3]),
    ]);
  }
  const own = layer.boundingBoxes.find((box) => crsKey(box.crs) === crsKey(crs))?.bbox;
  return own !== undefined && (bbox[2] < own[0] || bbox[0] > own[2] || bbox[3] < own[1] || bbox[1] > own[3]);
}

function* checkVisibility(layer: Layer, view: View): Problems {
  const { crs, bbox } = view;
  if (misses(layer, crs, bbox)) {
    const swapped = !misses(layer, crs, [bbox[1], bbox[0], bbox[3], bbox[2]]);
    const hint = swapped ? " It would with its axes swapped: give it as [west, south, east, north]." : "";
    yield problem(
      "outside-extent",
      "bbox",
      `The box ${show(bbox)} does not touch layer "${layer.name}".${hint}`,
    );
  }
  const scale = scaleDenominator(view);
  const { minScaleDenominator: min = 0, maxScaleDenominator: max = Infinity } = layer;
  if (scale >= min && scale < max) return;
  const advice = scale < min ? `Zoom out to 1:${Math.ceil(min)}.` : `Zoom in past 1:${Math.floor(max)}.`;
  yield problem(
    "out-of-scale",
    "bbox",
    `Layer "${layer.name}" is not drawn at 1:${Math.round(scale)}. ${advice}`,
  );
}

function* checkQuery(capabilities: Capabilities, request: FeatureInfoRequest): Problems {
  for (const name of checkLayers("queryLayers", request.queryLayers ?? request.layers)) {
    const layer = findLayer(capabilities, name);
    if (!layer && request.queryLayers) yield unknownLayer(capabilities, "queryLayers", name);
    if (!layer || layer.queryable) continue;
    const children = layer.children.flatMap((child) => (child.queryable && child.name) || []);
    yield problem(
      "not-queryable",
      "queryLayers",
      `Layer "${name}" has no feature info.`,
      children.slice(0, 3),
    );
  }
  yield* checkFormat(
    capabilities.operations.getFeatureInfo,
    "infoFormat",
    request.infoFormat ?? "text/plain",
  );
}

/**
 * Everything that the capabilities hold against one request, each with what was probably meant. Empty when
 * the request is sound.
 *
 * @example
 * checkRequest(capabilities, { ...view, layers: ["Roads"] })[0]?.suggestions; // ["osm:roads"]
 */
export function checkRequest(
  capabilities: Capabilities,
  request: MapRequest | FeatureInfoRequest,
): RequestProblem[] {
  const view = unwrapView(request);
  const names = checkLayers("layers", request.layers);
  const styles = toList("styles", request.styles ?? []);
  const found = names.map((name) => findLayer(capabilities, name));
  const layers = found.filter((layer) => layer !== undefined);
  const { maxLayers = Infinity } = capabilities.limits;
  const crowded = `The request has ${names.length} layers, over the server's limit of ${maxLayers}.`;
  return [
    ...found.flatMap((layer, index) =>
      layer ? [...checkStyle(layer, styles[index])] : unknownLayer(capabilities, "layers", names[index]!),
    ),
    ...(names.length > maxLayers ? [problem("too-many-layers", "layers", crowded)] : []),
    ...checkCrs(layers, view.crs),
    ...checkFormat(capabilities.operations.getMap, "format", request.format ?? "image/png"),
    ...checkSize(capabilities, layers, view),
    ...checkDimensions(layers, request),
    ...("pixel" in request ? checkQuery(capabilities, request) : []),
    ...layers.flatMap((layer) => [...checkVisibility(layer, view)]),
  ];
}
