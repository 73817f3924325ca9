import { checkOptions, invalidArgument } from "../check.js";
import { type Clock, clockFrom } from "../clock.js";
import { Emitter, type On } from "../emitter.js";
import type { ProviderFix } from "../fix.js";
import type { Provider } from "../providers/provider.js";
import type { ProximityAlert, ProximityMonitor } from "../proximity/monitor.js";
import type { Criteria } from "../selection/criteria.js";
import {
  matchProviders,
  type ProviderSelection,
  type SelectOptions,
  selectProvider,
} from "../selection/select.js";
import type { CoarseningOptions } from "./coarsen.js";
import { type CurrentRequest, getCurrent } from "./current.js";
import { FUSED, Hub, type LastKnown, PASSIVE, type Permission } from "./hub.js";
import { monitorProximity } from "./monitor-proximity.js";
import type { LocationRequest } from "./request.js";
import type { ProviderInfo } from "./slot.js";
import { type Subscription, subscribe } from "./subscription.js";

export interface LocationManagerOptions {
  /** Registered in this order, which breaks ties. */
  providers?: readonly Provider[];
  /** Default `"fine"`. */
  permission?: Permission;
  coarsening?: CoarseningOptions;
  clock?: Clock;
}

export interface LocationManagerEvents {
  /** A provider was registered, removed, enabled or disabled, or its status changed. */
  status: ProviderInfo;
}

export interface LocationManager {
  register(provider: Provider): void;
  unregister(name: string): void;
  /** A disabled provider stops. Its subscriptions stay, and resume when it is enabled. */
  setEnabled(name: string, enabled: boolean): void;
  /** All of them, in the order of registration. Empty without permission. */
  listProviders(): ProviderInfo[];
  /** Those that meet the criteria as given, best first. */
  matchProviders(criteria?: Criteria, options?: SelectOptions): ProviderInfo[];
  /** The best by its properties, whether or not it works at the moment. */
  selectProvider(criteria?: Criteria, options?: SelectOptions): ProviderSelection<ProviderInfo>;
  /** The latest fix of one provider, or of any. Starts nothing. */
  getLastKnown(provider?: string): LastKnown | undefined;
  /** One fix. */
  getCurrent(request?: CurrentRequest): Promise<ProviderFix>;
  subscribe(request?: LocationRequest): Subscription;
  /** A monitor that subscribes with this request while it holds an alert. Needs fine permission. */
  monitorProximity<Alert extends ProximityAlert = ProximityAlert>(
    request?: LocationRequest,
  ): ProximityMonitor<Alert>;
  readonly permission: Permission;
  /** Applies at once. Under `"none"` every provider stops, and subscriptions wait. */
  setPermission(permission: Permission): void;
  on: On<LocationManagerEvents>;
  /** Ends every subscription and monitor, and stops every provider. */
  close(): void;
}

/**
 * @example
 * const manager = createLocationManager({ providers: [createGpsdProvider()] });
 * for await (const fix of manager.subscribe({ criteria: { accuracy: "fine" } })) console.log(fix);
 */
export function createLocationManager(options: LocationManagerOptions = {}): LocationManager {
  checkOptions("options", options, ["providers", "permission", "coarsening", "clock"]);
  const { providers = [], permission = "fine", coarsening = {} } = options;
  if (!Array.isArray(providers)) throw invalidArgument("providers", "an array", providers);
  const hub = new Hub(clockFrom(options.clock), coarsening);
  hub.setPermission(permission);
  for (const provider of providers) hub.register(provider);
  const events = new Emitter<LocationManagerEvents>(["status"]);
  hub.events.on("status", ({ info }) => events.emit("status", info));
  const listProviders = () => (hub.permission === "none" ? [] : hub.infos);

  return {
    register: (provider) => hub.register(provider),
    unregister: (name) => hub.unregister(name),
    setEnabled(name, enabled) {
      if (typeof enabled !== "boolean") throw invalidArgument("enabled", "true or false", enabled);
      hub.queue.batch(() => hub.slot(name).setEnabled(enabled));
    },
    listProviders,
    matchProviders: (criteria, how) => matchProviders(listProviders(), criteria, how),
    selectProvider: (criteria, how) => selectProvider(listProviders(), criteria, how),
    getLastKnown(provider = PASSIVE) {
      hub.checkPermission("coarse", "Asking for a location");
      return hub.lastKnown(provider === PASSIVE || provider === FUSED ? hub.latest : hub.slot(provider).last);
    },
    getCurrent: (request = {}) => getCurrent(hub, request),
    subscribe: (request = {}) => subscribe(hub, request),
    monitorProximity: (request = {}) => monitorProximity(hub, request),
    get permission() {
      return hub.permission;
    },
    setPermission: (next) => hub.setPermission(next),
    on: events.on,
    close: () => hub.close(),
  };
}
