import {
  childText,
  findAttribute,
  findChild,
  findChildren,
  type XmlAttributes,
  type XmlElement,
} from "@ediza/xml";
import { WmsError } from "../error.js";
import type { Box } from "../types.js";
import { STANDARD_PIXEL } from "../view/geometry.js";
import { withoutUndefined } from "../without-undefined.js";
import type { Attribution, Dimension, LayerNode, Link, Style } from "./model.js";
import { readKeywords, readLink, readUrl, toBoolean, toBox, toNumber } from "./values.js";

type Lists =
  | "keywords"
  | "crs"
  | "boundingBoxes"
  | "styles"
  | "dimensions"
  | "authorityUrls"
  | "identifiers"
  | "metadataUrls"
  | "dataUrls"
  | "featureListUrls";

/** What one `Layer` element says, before inheritance. Boxes are in the server's order, and a 0 is kept. */
export type DeclaredLayer = Pick<LayerNode, Lists> &
  Partial<Omit<LayerNode, Lists | "children">> & { children: DeclaredLayer[] };

const CORNERS = ["minx", "miny", "maxx", "maxy"];
const EDGES = ["westBoundLongitude", "southBoundLatitude", "eastBoundLongitude", "northBoundLatitude"];

function readCorners(element: XmlElement): Box | undefined {
  return toBox(CORNERS.map((name) => findAttribute(element, name)));
}

function readLegends(style: XmlElement): Link[] {
  const links = findChildren(style, "LegendURL").map(readLink);
  return links.every((link) => link !== undefined) ? links : links.filter((link) => link !== undefined);
}

function readStyle(element: XmlElement): Style {
  const name = childText(element, "Name") ?? "";
  const style: Style = { name, title: childText(element, "Title") ?? name, legends: readLegends(element) };
  const abstract = childText(element, "Abstract");
  if (abstract) style.abstract = abstract;
  return style;
}

function readDimension(element: XmlElement): Dimension {
  const attribute = (name: string) => findAttribute(element, name)?.trim() || undefined;
  return withoutUndefined({
    name: attribute("name") ?? "",
    extent: element.text,
    units: attribute("units"),
    unitSymbol: attribute("unitSymbol"),
    default: attribute("default"),
    multipleValues: toBoolean(attribute("multipleValues")),
    nearestValue: toBoolean(attribute("nearestValue")),
    current: toBoolean(attribute("current")),
  });
}

function readAttribution(element: XmlElement): Attribution {
  return withoutUndefined({
    title: childText(element, "Title"),
    url: readUrl(element),
    logo: readLink(findChild(element, "LogoURL")),
  });
}

/** 0 for no bound, as which servers also write `Infinity` and `NaN`. */
function toScale(text: string | undefined, factor = 1): number | undefined {
  if (!text) return undefined;
  const scale = (toNumber(text) ?? 0) * factor;
  return Number.isFinite(scale) ? scale : 0;
}

/** A `ScaleHint` is the diagonal of a pixel in metres. */
const HINT_TO_SCALE = 1 / Math.SQRT2 / STANDARD_PIXEL;

/** Most lists end with one item, and `push` on an empty array would reserve room for seventeen. */
function add<T>(list: T[], item: T | undefined): T[] {
  if (!item) return list;
  if (!list.length) return [item];
  list.push(item);
  return list;
}

/** Several times as many as the EPSG dataset has. */
const MAX_CODES_IN_ELEMENT = 100_000;

/** Old servers put all their codes in one element. */
function splitCodes(text: string): string[] {
  const codes = text.split(/\s+/, MAX_CODES_IN_ELEMENT + 1);
  if (codes.length <= MAX_CODES_IN_ELEMENT) return codes;
  throw new WmsError("limit-exceeded", `One element lists more than ${MAX_CODES_IN_ELEMENT} CRSs.`);
}

/** Adds what one child of a `Layer` element says. Of repeated names and extents, the first counts, as in OWSLib. */
export function readProperty(layer: DeclaredLayer, element: XmlElement): void {
  const { text } = element;
  switch (element.name.toLowerCase()) {
    case "crs":
    case "srs":
      if (/\s/.test(text)) for (const code of splitCodes(text)) layer.crs = add(layer.crs, code);
      else layer.crs = add(layer.crs, text);
      break;
    case "name":
      layer.name ??= text || undefined;
      break;
    case "title":
      layer.title ??= text || undefined;
      break;
    case "abstract":
      layer.abstract ??= text || undefined;
      break;
    case "keywordlist":
      layer.keywords = readKeywords(element);
      break;
    case "ex_geographicboundingbox":
      layer.wgs84Bbox ??= toBox(EDGES.map((name) => childText(element, name)));
      break;
    case "latlonboundingbox":
      layer.wgs84Bbox ??= readCorners(element);
      break;
    case "boundingbox": {
      const crs = (
        element.attributes.CRS ??
        findAttribute(element, "SRS") ??
        findAttribute(element, "CRS")
      )?.trim();
      const bbox = readCorners(element);
      if (crs && bbox) layer.boundingBoxes = add(layer.boundingBoxes, { crs, bbox });
      break;
    }
    case "style":
      layer.styles = add(layer.styles, readStyle(element));
      break;
    case "dimension":
    case "extent":
      if (findAttribute(element, "name")?.trim())
        layer.dimensions = add(layer.dimensions, readDimension(element));
      break;
    case "minscaledenominator":
      layer.minScaleDenominator = toScale(text);
      break;
    case "maxscaledenominator":
      layer.maxScaleDenominator = toScale(text);
      break;
    case "scalehint":
      layer.minScaleDenominator ??= toScale(findAttribute(element, "min"), HINT_TO_SCALE);
      layer.maxScaleDenominator ??= toScale(findAttribute(element, "max"), HINT_TO_SCALE);
      break;
    case "attribution":
      layer.attribution = readAttribution(element);
      break;
    case "authorityurl":
      layer.authorityUrls = add(layer.authorityUrls, {
        name: findAttribute(element, "name") ?? "",
        url: readUrl(element) ?? "",
      });
      break;
    case "identifier":
      layer.identifiers = add(layer.identifiers, {
        authority: findAttribute(element, "authority") ?? "",
        value: text,
      });
      break;
    case "metadataurl":
      layer.metadataUrls = add(layer.metadataUrls, readLink(element));
      break;
    case "dataurl":
      layer.dataUrls = add(layer.dataUrls, readLink(element));
      break;
    case "featurelisturl":
      layer.featureListUrls = add(layer.featureListUrls, readLink(element));
      break;
  }
}

function readAttribute(layer: DeclaredLayer, name: string, value: string): void {
  if (name === "queryable") layer.queryable = toBoolean(value);
  else if (name === "opaque") layer.opaque = toBoolean(value);
  else if (name === "nosubsets") layer.noSubsets = toBoolean(value);
  else if (name === "cascaded") layer.cascaded = toNumber(value) ?? Number(toBoolean(value) ?? 0);
  else if (name === "fixedwidth") layer.fixedWidth = toNumber(value);
  else if (name === "fixedheight") layer.fixedHeight = toNumber(value);
}

/** A layer that has its attributes, and no other property yet. */
export function startLayer(attributes: XmlAttributes): DeclaredLayer {
  // Every field is there from the start, so that all layers have one shape.
  const layer: DeclaredLayer = {
    name: undefined,
    title: undefined,
    abstract: undefined,
    wgs84Bbox: undefined,
    minScaleDenominator: undefined,
    maxScaleDenominator: undefined,
    attribution: undefined,
    queryable: undefined,
    opaque: undefined,
    noSubsets: undefined,
    cascaded: undefined,
    fixedWidth: undefined,
    fixedHeight: undefined,
    keywords: [],
    crs: [],
    boundingBoxes: [],
    styles: [],
    dimensions: [],
    authorityUrls: [],
    identifiers: [],
    metadataUrls: [],
    dataUrls: [],
    featureListUrls: [],
    children: [],
  };
  for (const name in attributes) readAttribute(layer, name.toLowerCase(), attributes[name]!);
  return layer;
}
