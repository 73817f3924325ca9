import type { AxisOrder, Point, Version, View } from "../types.js";

/** A `Date` goes out as ISO 8601 in UTC; text goes out as it is, so it may be a list or a `start/end` range. */
export type DimensionValue = string | number | Date | readonly (string | number | Date)[];

/** Parameters outside the standard, such as `CQL_FILTER`. An array is a comma-separated list. */
export type VendorParams = Readonly<Record<string, DimensionValue | boolean | undefined>>;

export interface CapabilitiesRequest {
  /** Default `1.3.0`. */
  version?: Version;
  params?: VendorParams;
}

/** What to draw, without the view to draw it in. */
export interface MapOptions extends CapabilitiesRequest {
  /** Bottom first. One string is split at its commas. */
  layers: string | readonly string[];
  /** One for each layer, by position. An empty or missing one is the layer's default. */
  styles?: string | readonly string[];
  /** Default `image/png`. */
  format?: string;
  transparent?: boolean;
  /** `#rrggbb` or `0xRRGGBB`. */
  backgroundColor?: string;
  /** A number is epoch milliseconds. */
  time?: DimensionValue;
  elevation?: DimensionValue;
  /** Other dimensions by name. Each goes out as `DIM_<NAME>`. */
  dimensions?: Readonly<Record<string, DimensionValue | undefined>>;
  /** How the server reports a failure. Servers default to `xml`. */
  exceptions?: "xml" | "inimage" | "blank";
  /** The order the server reads `BBOX` in, for one that departs from the standard. */
  axisOrder?: AxisOrder;
}

export interface MapRequest extends MapOptions, View {}

export interface FeatureInfoRequest extends MapRequest {
  /** Column and row, from 0 at the top left. Fractions are dropped, so a click offset can be passed as it is. */
  pixel: Point;
  /** Default: all of `layers`. */
  queryLayers?: string | readonly string[];
  /** Default `text/plain`. */
  infoFormat?: string;
  /** Most features for each layer. Servers default to 1. */
  featureCount?: number;
}

export interface LegendRequest extends CapabilitiesRequest {
  layer: string;
  style?: string;
  /** Default `image/png`. */
  format?: string;
  /** Size of one symbol in pixels, as a hint. */
  width?: number;
  height?: number;
  /** Scale denominator: rules that do not apply at it are left out. */
  scale?: number;
}
