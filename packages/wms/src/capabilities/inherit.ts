import { wireOrder } from "../crs/axis-order.js";
import type { Version } from "../types.js";
import type { DeclaredLayer } from "./declared-layer.js";
import { createMerger, type Merger } from "./merge.js";
import type { Dimension, Layer, LayerNode } from "./model.js";

/** An ancestor's value stands until a layer states its own, and a 0 there lifts it. */
const BOUNDS = ["minScaleDenominator", "maxScaleDenominator", "fixedWidth", "fixedHeight"] as const;

const nameOf = ({ name }: { name: string }) => name;
const dimensionKey = ({ name }: Dimension) => name.toLowerCase();

/** In 1.1.1 a `Dimension` gives the units and an `Extent` the values, and each is inherited by itself. */
function completeDimensions(halves: Dimension[], inherited: Dimension[]): Dimension[] {
  if (!halves.length) return halves;
  const ancestors = new Map(inherited.map((dimension) => [dimensionKey(dimension), dimension]));
  const own = new Map<string, Dimension>();
  for (const half of halves) {
    const key = dimensionKey(half);
    const earlier = own.get(key) ?? ancestors.get(key);
    const { units, unitSymbol } = earlier ?? {};
    const dimension = half.extent
      ? { ...(units && { units }), ...(unitSymbol && { unitSymbol }), ...half }
      : { ...earlier, ...half, extent: earlier?.extent ?? "" };
    own.set(key, dimension);
  }
  return [...own.values()];
}

function inherit(
  own: DeclaredLayer,
  parent: LayerNode | undefined,
  version: Version,
  { addCodes, mergeBy }: Merger,
): LayerNode {
  const dimensions = parent?.dimensions ?? [];
  for (const box of own.boundingBoxes) box.bbox = wireOrder(box.bbox, box.crs, version);
  const node: LayerNode = {
    title: own.title ?? own.name ?? "",
    keywords: own.keywords,
    crs: addCodes(parent?.crs ?? [], own.crs),
    wgs84Bbox: own.wgs84Bbox ?? parent?.wgs84Bbox ?? null,
    boundingBoxes: mergeBy(parent?.boundingBoxes ?? [], own.boundingBoxes, ({ crs }) => crs),
    styles: mergeBy(parent?.styles ?? [], own.styles, nameOf),
    dimensions: mergeBy(dimensions, completeDimensions(own.dimensions, dimensions), dimensionKey),
    queryable: own.queryable ?? parent?.queryable ?? false,
    opaque: own.opaque ?? parent?.opaque ?? false,
    cascaded: own.cascaded ?? parent?.cascaded ?? 0,
    noSubsets: own.noSubsets ?? parent?.noSubsets ?? false,
    authorityUrls: mergeBy(parent?.authorityUrls ?? [], own.authorityUrls, nameOf),
    identifiers: own.identifiers,
    metadataUrls: own.metadataUrls,
    dataUrls: own.dataUrls,
    featureListUrls: own.featureListUrls,
    children: [],
  };
  if (own.name) node.name = own.name;
  if (own.abstract) node.abstract = own.abstract;
  const attribution = own.attribution ?? parent?.attribution;
  if (attribution) node.attribution = attribution;
  for (const key of BOUNDS) {
    const bound = own[key] ?? parent?.[key] ?? 0;
    if (bound > 0) node[key] = bound;
  }
  return node;
}

/** The layer tree with inheritance applied, and its named layers in document order. */
export function resolveLayers(
  declared: DeclaredLayer[],
  version: Version,
): { tree: LayerNode[]; layers: Layer[] } {
  const merger = createMerger();
  const layers: Layer[] = [];
  function visit(own: DeclaredLayer, parent?: LayerNode): LayerNode {
    const node = inherit(own, parent, version, merger);
    if (node.name) layers.push(node as Layer);
    node.children = own.children.map((child) => visit(child, node));
    return node;
  }
  return { tree: declared.map((own) => visit(own)), layers };
}
