import type { NdArray } from "ndarray";
import type { Capabilities } from "../capabilities/model.js";
import type { FeatureInfo } from "../feature-info/model.js";
import type { ReadLimits } from "../reply/read-xml.js";
import type { FeatureInfoRequest, LegendRequest, MapOptions, MapRequest } from "../request/types.js";
import type { AxisOrder, Version } from "../types.js";
import type { Tile, TileOptions } from "../view/tiles.js";
import type { Projections } from "../warp/projection.js";
import type { DecodedImage, Raster } from "../warp/raster.js";
import type { Interpolation } from "../warp/resample.js";

export interface Clock {
  now(): number;
  setTimeout(callback: () => void, delayMs: number): unknown;
  clearTimeout(handle: unknown): void;
}

export type Fetch = (
  url: string,
  init: { headers: Record<string, string>; redirect: "follow" | "manual"; signal: AbortSignal },
) => Promise<Response>;

/** HTTP Basic, a bearer token, or any headers. */
export type Auth =
  { username: string; password: string } | { token: string } | { headers: Record<string, string> };

export type DecodeImage = (
  bytes: Uint8Array<ArrayBuffer>,
  contentType: string,
) => DecodedImage | Promise<DecodedImage>;

export interface ClientLimits extends ReadLimits {
  /** Pixels in the result of `getMap`. Default 2²⁶, or 8192 × 8192. */
  maxPixels?: number;
  /** The largest image to ask for at once, if below the server's own limit. Default 4096 where it states none. */
  maxWidth?: number;
  maxHeight?: number;
}

export interface WmsClientOptions {
  /** Default: the global one. */
  fetch?: Fetch;
  /** Needed by `getMap` and `getTile`. `@ediza/wms/browser` has one for browsers. */
  decodeImage?: DecodeImage;
  /** Sent only to the origin of the client's URL. */
  auth?: Auth;
  /** The version to ask for first. Default `1.3.0`. The server's answer governs later requests. */
  version?: Version;
  /** Capabilities you have already, which saves fetching them. */
  capabilities?: Capabilities;
  /**
   * Where requests go: to the URLs in the capabilities (`advertised`), to the client's own URL (`connected`), or
   * to the first unless it is another origin that turns out to be unreachable (`auto`, the default).
   */
  operationUrls?: "auto" | "advertised" | "connected";
  /** By CRS, the order this server reads `BBOX` in, where it departs from the standard. */
  axisOrders?: Readonly<Record<string, AxisOrder>>;
  /** Definitions to warp with, beyond the built-in ones. */
  projections?: Projections;
  /** For each HTTP request, body included. Default 30,000. */
  timeoutMs?: number;
  /** Further attempts after a network error or HTTP 408, 429, 502, 503 or 504. Default 2. */
  retries?: number;
  /** A longer `Retry-After` fails at once. Default 60,000. */
  maxRetryDelayMs?: number;
  limits?: ClientLimits;
  clock?: Clock;
}

export interface CallOptions {
  signal?: AbortSignal;
}

export interface CapabilitiesOptions extends CallOptions {
  /** Fetches them again. */
  refresh?: boolean;
}

export interface RenderOptions extends CallOptions {
  /** Counts HTTP requests. */
  onProgress?(progress: { done: number; total: number }): void;
  /** Overrides the client's. */
  decodeImage?: DecodeImage;
  /** For warping. `nearest` keeps exact colours. Default `linear`. */
  interpolation?: Interpolation;
}

/** An image as the server encoded it. */
export interface EncodedImage {
  bytes: Uint8Array<ArrayBuffer>;
  contentType: string;
}

/** RGBA pixels. Whatever lies off the map is transparent. */
export interface MapImage extends Raster {
  /** `data` with the shape `[height, width, 4]`. Made on first use, as ndarray needs `eval`, which a page may forbid. */
  readonly image: NdArray<Uint8ClampedArray>;
  /** The CRS that the server drew in. */
  sourceCrs: string;
  warped: boolean;
}

/** A request through a client, which knows the version. */
export type ClientRequest<Request> = Omit<Request, "version">;

export interface WmsClient {
  /** Fetched once and kept, until `refresh`. */
  getCapabilities(options?: CapabilitiesOptions): Promise<Capabilities>;
  /** Pixels for any view, from as many requests as it takes, warped if the server lacks the view's CRS. */
  getMap(request: ClientRequest<MapRequest>, options?: RenderOptions): Promise<MapImage>;
  /** `getMap` for an XYZ tile, with the gutter cropped. */
  getTile(
    tile: Tile,
    request: ClientRequest<MapOptions> & TileOptions,
    options?: RenderOptions,
  ): Promise<MapImage>;
  /** One GetMap request, not decoded. */
  getImage(request: ClientRequest<MapRequest>, options?: CallOptions): Promise<EncodedImage>;
  /** What lies at a pixel of any view that `getMap` can draw. `infoFormat` defaults to the best on offer. */
  getFeatureInfo(request: ClientRequest<FeatureInfoRequest>, options?: CallOptions): Promise<FeatureInfo>;
  /** The style's own legend if it has one, else GetLegendGraphic. */
  getLegend(request: ClientRequest<LegendRequest>, options?: CallOptions): Promise<EncodedImage>;
}
