export { LocationError, type LocationErrorCode } from "./error.js";
export type { Accuracy, Capability, Criteria, Power, ProviderProperties } from "./selection/criteria.js";
export type { Ranking } from "./selection/rank.js";
export type { Reason, Rejection } from "./selection/rejection.js";
export type { Step } from "./selection/relax.js";
export { matchProviders, type Selection, type SelectOptions, selectProvider } from "./selection/select.js";
