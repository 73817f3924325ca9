export type { Clock } from "./clock.js";
export { type FormatOptions, formatCoordinate, formatPosition } from "./coordinates/format.js";
export { formatGeoUri, type GeoUri, parseGeoUri } from "./coordinates/geo-uri.js";
export { fromMicrodegrees, type Microdegrees, toMicrodegrees } from "./coordinates/microdegrees.js";
export { parseCoordinate, parsePosition } from "./coordinates/parse.js";
export { LocationError, type LocationErrorCode } from "./error.js";
export type { Axis, Fix, Position, ProviderFix } from "./fix.js";
export { type Course, courseBetween, destination, distanceBetween } from "./geodesy/geodesic.js";
export { type MeasuredRange, trilaterate } from "./geodesy/trilaterate.js";
export type { CoarseningOptions } from "./manager/coarsen.js";
export type { CurrentRequest } from "./manager/current.js";
export type { ChangeCause, ProviderChange } from "./manager/feed.js";
export type { LastKnown, Permission } from "./manager/hub.js";
export {
  createLocationManager,
  type LocationManager,
  type LocationManagerEvents,
  type LocationManagerOptions,
} from "./manager/manager.js";
export type {
  CriteriaRequest,
  FusedRequest,
  LocationRequest,
  NamedRequest,
  Priority,
} from "./manager/request.js";
export type { ProviderInfo, ProviderStatus } from "./manager/slot.js";
export type { Subscription, SubscriptionEvents } from "./manager/subscription.js";
export { createLineProvider, type Line, type LineOptions } from "./providers/line.js";
export { createManualProvider, type ManualProvider } from "./providers/manual.js";
export { createNmeaProvider, type NmeaProviderOptions } from "./providers/nmea.js";
export type { Provider, ProviderContext, ProviderOptions } from "./providers/provider.js";
export type { ByteStream, OpenStream, ReconnectOptions } from "./providers/reconnect.js";
export { createReplayProvider, type Recording, type ReplayOptions } from "./providers/replay.js";
export {
  type Crossing,
  createProximityMonitor,
  type ProximityAlert,
  type ProximityEvents,
  type ProximityMonitor,
} from "./proximity/monitor.js";
export type { Accuracy, Capability, Criteria, Power, ProviderProperties } from "./selection/criteria.js";
export type { Ranking } from "./selection/rank.js";
export type { Reason, Rejection } from "./selection/rejection.js";
export type { Step } from "./selection/relax.js";
export {
  matchProviders,
  type ProviderSelection,
  type SelectOptions,
  selectProvider,
} from "./selection/select.js";
