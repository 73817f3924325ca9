import type { Box } from "../types.js";

/** What a server offers. It is plain data, so it survives JSON and `structuredClone`. */
export interface Capabilities {
  /** As the server wrote it, which may differ from the version asked for. */
  version: string;
  updateSequence?: string;
  service: Service;
  limits: ServiceLimits;
  operations: Operations;
  /** The top-level layers. The standard allows one; some servers have several. */
  tree: LayerNode[];
  /** Every layer with a name, in document order. These are the same objects as in `tree`. */
  layers: Layer[];
}

export interface Service {
  title: string;
  abstract?: string;
  keywords: string[];
  url?: string;
  organization?: string;
  email?: string;
  fees?: string;
  accessConstraints?: string;
}

export interface ServiceLimits {
  /** Pixels. */
  maxWidth?: number;
  maxHeight?: number;
  /** Layers in one request. */
  maxLayers?: number;
}

export interface Operations {
  getCapabilities?: Operation;
  getMap?: Operation;
  getFeatureInfo?: Operation;
  getLegendGraphic?: Operation;
}

export interface Operation {
  /** Where to send HTTP GET requests. */
  url?: string;
  formats: string[];
}

/**
 * A layer or a heading, with inheritance applied. Layers share the arrays they inherit, so copy one before
 * changing it.
 */
export interface LayerNode {
  /** Absent for a heading, which cannot be requested. */
  name?: string;
  /** The name, where the server gave no title. */
  title: string;
  abstract?: string;
  keywords: string[];
  /** As the server spells them, the ancestors' first. */
  crs: string[];
  /** Degrees, as the server wrote them: they may exceed ±180 and ±90, and west may exceed east. */
  wgs84Bbox: Box | null;
  /** East first, whatever order the server wrote. */
  boundingBoxes: { crs: string; bbox: Box }[];
  /** The layer's own first, then its ancestors'. */
  styles: Style[];
  dimensions: Dimension[];
  /** Inclusive. Converted from `ScaleHint` in 1.1.1. */
  minScaleDenominator?: number;
  /** Exclusive. */
  maxScaleDenominator?: number;
  attribution?: Attribution;
  queryable: boolean;
  opaque: boolean;
  /** How many servers have passed the layer on. */
  cascaded: number;
  noSubsets: boolean;
  /** Pixels, for a layer that comes in one size only. */
  fixedWidth?: number;
  fixedHeight?: number;
  authorityUrls: { name: string; url: string }[];
  identifiers: { authority: string; value: string }[];
  metadataUrls: Link[];
  dataUrls: Link[];
  featureListUrls: Link[];
  children: LayerNode[];
}

export interface Layer extends LayerNode {
  name: string;
}

export interface Style {
  name: string;
  title: string;
  abstract?: string;
  legends: Link[];
}

/** The URL is the server's text: check its scheme before putting it in a page. */
export interface Link {
  url: string;
  format?: string;
  /** Pixels, for a legend or a logo. */
  width?: number;
  height?: number;
}

export interface Attribution {
  title?: string;
  url?: string;
  logo?: Link;
}

export interface Dimension {
  name: string;
  /** Values and `start/end/step` ranges, separated by commas. See `parseTimeExtent` and `nearestValue`. */
  extent: string;
  units?: string;
  unitSymbol?: string;
  /** Without a default, every request must set the dimension. */
  default?: string;
  /** A request may list several values. */
  multipleValues?: boolean;
  /** The server rounds to the nearest value it has. */
  nearestValue?: boolean;
  /** The server understands `current`. */
  current?: boolean;
}
