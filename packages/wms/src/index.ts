export { axisOrder } from "./crs/axis-order.js";
export { normalizeCrs } from "./crs/identifier.js";
export { type ServiceException, WmsError, type WmsErrorCode } from "./error.js";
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
export type { AxisOrder, Box, Point, Version, View } from "./types.js";
