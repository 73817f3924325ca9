import { childText, findAttribute, findChild, findChildren, type XmlElement } from "@ediza/xml";
import { wireOrder } from "../crs/axis-order.js";
import type { Box, Version } from "../types.js";
import { STANDARD_PIXEL } from "../view/geometry.js";
import { withoutUndefined } from "../without-undefined.js";
import { readDimensions } from "./dimensions.js";
import { createInheritance, type Inheritance } from "./inherit.js";
import type { Attribution, Layer, LayerNode, Style } from "./model.js";
import { readKeywords, readLinks, readUrl, texts, toBoolean, toBox, toNumber, toPositive } from "./values.js";

function readCorners(element: XmlElement | undefined): Box | undefined {
  return element && toBox(["minx", "miny", "maxx", "maxy"].map((name) => findAttribute(element, name)));
}

function readGeographicBox(layer: XmlElement): Box | undefined {
  const box = findChild(layer, "EX_GeographicBoundingBox");
  const edges = ["westBoundLongitude", "southBoundLatitude", "eastBoundLongitude", "northBoundLatitude"];
  return (
    (box && toBox(edges.map((name) => childText(box, name)))) ??
    readCorners(findChild(layer, "LatLonBoundingBox"))
  );
}

function readBoundingBoxes(layer: XmlElement, version: Version): LayerNode["boundingBoxes"] {
  return findChildren(layer, "BoundingBox").flatMap((element) => {
    const crs = (findAttribute(element, "SRS") ?? findAttribute(element, "CRS"))?.trim();
    const corners = readCorners(element);
    return crs && corners ? { crs, bbox: wireOrder(corners, crs, version) } : [];
  });
}

function readCodes(layer: XmlElement): string[] {
  const lists = texts([...findChildren(layer, "CRS"), ...findChildren(layer, "SRS")]);
  return lists.length ? lists.join(" ").split(/\s+/) : [];
}

function readStyle(element: XmlElement): Style {
  const name = childText(element, "Name") ?? "";
  return withoutUndefined({
    name,
    title: childText(element, "Title") ?? name,
    abstract: childText(element, "Abstract"),
    legends: readLinks(element, "LegendURL"),
  });
}

function readAttribution(layer: XmlElement): Attribution | undefined {
  const element = findChild(layer, "Attribution");
  return (
    element &&
    withoutUndefined({
      title: childText(element, "Title"),
      url: readUrl(element),
      logo: readLinks(element, "LogoURL")[0],
    })
  );
}

/** A layer's own 0 or Infinity lifts the bound that it would inherit. */
function readScale(
  layer: XmlElement,
  bound: "min" | "max",
  inherited: number | undefined,
): number | undefined {
  const stated = childText(layer, bound === "min" ? "MinScaleDenominator" : "MaxScaleDenominator");
  if (stated) return toPositive(stated);
  const hint = findAttribute(findChild(layer, "ScaleHint"), bound);
  if (!hint) return inherited;
  const denominator = (toPositive(hint) ?? Infinity) / Math.SQRT2 / STANDARD_PIXEL;
  return Number.isFinite(denominator) ? denominator : undefined;
}

function readLayer(
  element: XmlElement,
  parent: LayerNode | undefined,
  version: Version,
  { addCodes, mergeBy }: Inheritance,
): LayerNode {
  const name = childText(element, "Name");
  const attribute = (key: string) => findAttribute(element, key);
  const size = (key: "fixedWidth" | "fixedHeight") =>
    attribute(key) ? toPositive(attribute(key)) : parent?.[key];
  const flag = (key: "queryable" | "opaque" | "noSubsets") =>
    toBoolean(attribute(key)) ?? parent?.[key] ?? false;
  const dimensions = parent?.dimensions ?? [];
  const authorityUrls = findChildren(element, "AuthorityURL").map((authority) => ({
    name: findAttribute(authority, "name") ?? "",
    url: readUrl(authority) ?? "",
  }));
  return withoutUndefined<LayerNode>({
    name,
    title: childText(element, "Title") ?? name ?? "",
    abstract: childText(element, "Abstract"),
    keywords: readKeywords(element),
    crs: addCodes(parent?.crs ?? [], readCodes(element)),
    wgs84Bbox: readGeographicBox(element) ?? parent?.wgs84Bbox ?? null,
    boundingBoxes: mergeBy(
      parent?.boundingBoxes ?? [],
      readBoundingBoxes(element, version),
      ({ crs }) => crs,
    ),
    styles: mergeBy(
      parent?.styles ?? [],
      findChildren(element, "Style").map(readStyle),
      (style) => style.name,
    ),
    dimensions: mergeBy(dimensions, readDimensions(element, dimensions), (item) => item.name.toLowerCase()),
    minScaleDenominator: readScale(element, "min", parent?.minScaleDenominator),
    maxScaleDenominator: readScale(element, "max", parent?.maxScaleDenominator),
    attribution: readAttribution(element) ?? parent?.attribution,
    queryable: flag("queryable"),
    opaque: flag("opaque"),
    cascaded:
      toNumber(attribute("cascaded")) ?? (toBoolean(attribute("cascaded")) ? 1 : (parent?.cascaded ?? 0)),
    noSubsets: flag("noSubsets"),
    fixedWidth: size("fixedWidth"),
    fixedHeight: size("fixedHeight"),
    authorityUrls: mergeBy(parent?.authorityUrls ?? [], authorityUrls, (authority) => authority.name),
    identifiers: findChildren(element, "Identifier").map((identifier) => ({
      authority: findAttribute(identifier, "authority") ?? "",
      value: identifier.text,
    })),
    metadataUrls: readLinks(element, "MetadataURL"),
    dataUrls: readLinks(element, "DataURL"),
    featureListUrls: readLinks(element, "FeatureListURL"),
    children: [],
  });
}

export function readLayers(capability: XmlElement, version: Version): { tree: LayerNode[]; layers: Layer[] } {
  const inheritance = createInheritance();
  const layers: Layer[] = [];
  const visit = (container: XmlElement, parent?: LayerNode): LayerNode[] =>
    findChildren(container, "Layer").map((element) => {
      const node = readLayer(element, parent, version, inheritance);
      if (node.name !== undefined) layers.push(node as Layer);
      node.children = visit(element, node);
      return node;
    });
  return { tree: visit(capability), layers };
}
