export type { Clock } from "./clock.js";
export {
  type CoordinateFormatOptions,
  formatCoordinate,
  formatPosition,
  type PositionFormatOptions,
} from "./coordinates/format.js";
export { formatGeoUri, type GeoUri, parseGeoUri } from "./coordinates/geo-uri.js";
export { fromMicrodegrees, type Microdegrees, toMicrodegrees } from "./coordinates/microdegrees.js";
export { type CoordinateParseOptions, parseCoordinate, parsePosition } from "./coordinates/parse.js";
export { LocationError, type LocationErrorCode } from "./error.js";
export type { Axis, Fix, Position, ProviderFix } from "./fix.js";
export { type Course, courseBetween, destination, distanceBetween, type Leg } from "./geodesy/geodesic.js";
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
  FusedPriority,
  FusedRequest,
  LocationRequest,
  NamedRequest,
} from "./manager/request.js";
export type { ProviderInfo, ProviderStatus } from "./manager/slot.js";
export type { Subscription, SubscriptionEvents } from "./manager/subscription.js";
export { createLineProvider, type LineProviderOptions, type StraightLine } from "./providers/line.js";
export { createManualProvider, type ManualProvider } from "./providers/manual.js";
export { createNmeaProvider, type NmeaProviderOptions } from "./providers/nmea.js";
export type { Provider, ProviderContext, ProviderOptions } from "./providers/provider.js";
export type { ByteStream, OpenStream, ReconnectOptions } from "./providers/reconnect.js";
export { createReplayProvider, type Recording, type ReplayProviderOptions } from "./providers/replay.js";
export {
  createProximityMonitor,
  type ProximityAlert,
  type ProximityCrossing,
  type ProximityEvents,
  type ProximityMonitor,
  type ProximityMonitorOptions,
} from "./proximity/monitor.js";
export type { Accuracy, Capability, Criteria, Power, ProviderProperties } from "./selection/criteria.js";
export type { Ranking } from "./selection/rank.js";
export type { Rejection, RejectionReason } from "./selection/rejection.js";
export type { Step } from "./selection/relax.js";
export {
  matchProviders,
  type ProviderSelection,
  type SelectOptions,
  selectProvider,
} from "./selection/select.js";
