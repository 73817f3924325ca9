export { checkRequest } from "./capabilities/check-request.js";
export { covers, findLayer } from "./capabilities/lookup.js";
export type {
  Attribution,
  Capabilities,
  Dimension,
  Layer,
  LayerNode,
  Link,
  Operation,
  Operations,
  Service,
  ServiceLimits,
  Style,
} from "./capabilities/model.js";
export { parseCapabilities } from "./capabilities/parse.js";
export type { ProblemCode, RequestProblem } from "./capabilities/problem.js";
export { createWmsClient } from "./client/client.js";
export type {
  Auth,
  CallOptions,
  CapabilitiesOptions,
  ClientLimits,
  ClientRequest,
  Clock,
  DecodeImage,
  EncodedImage,
  Fetch,
  MapImage,
  RenderOptions,
  WmsClient,
  WmsClientOptions,
} from "./client/types.js";
export { axisOrder } from "./crs/axis-order.js";
export { normalizeCrs } from "./crs/identifier.js";
export { nearestValue } from "./dimension/nearest-value.js";
export {
  parseTimeExtent,
  type TimeExtent,
  type TimeExtentOptions,
  type TimeInput,
} from "./dimension/time-extent.js";
export { type ServiceException, WmsError, type WmsErrorCode } from "./error.js";
export type { Feature, FeatureInfo } from "./feature-info/model.js";
export { parseFeatureInfo } from "./feature-info/parse.js";
export { parseExceptions } from "./reply/exceptions.js";
export type { ReadLimits, ReadOptions, ReplyInput } from "./reply/read-xml.js";
export {
  type OperationName,
  type ParsedUrl,
  type ParseUrlOptions,
  parseWmsUrl,
} from "./request/parse-url.js";
export type {
  CapabilitiesRequest,
  DimensionValue,
  FeatureInfoRequest,
  LegendRequest,
  MapOptions,
  MapRequest,
  VendorParams,
} from "./request/types.js";
export { getCapabilitiesUrl, getFeatureInfoUrl, getLegendGraphicUrl, getMapUrl } from "./request/urls.js";
export type { AxisOrder, Box, Point, UrlInput, Version, View } from "./types.js";
export { type CenteredViewOptions, centeredView } from "./view/centered-view.js";
export { scaleDenominator } from "./view/geometry.js";
export { type SplitOptions, splitView, type ViewPart } from "./view/split-view.js";
export { getTileUrl, type Tile, type TileOptions, type TileView, tileView } from "./view/tiles.js";
export type { Projections } from "./warp/projection.js";
export type { DecodedImage } from "./warp/raster.js";
export type { Interpolation } from "./warp/resample.js";
