import { createProximityMonitor, type ProximityAlert, type ProximityMonitor } from "@ediza/location";
import { LRUCache } from "lru-cache";
import type { Alert, TimedFix } from "../api.js";
import { hysteresisFor } from "../conventions.js";
import { getPlace, listPlaces } from "../store/places.js";
import type { Store } from "../store/store.js";

const MAX_LISTED = 100;

type Circle = ProximityAlert & { placeId: number };

/** The latest alerts, newest first. */
export function listAlerts(store: Store, { after = 0 } = {}): Alert[] {
  const options = { selection: { id: { gt: after } }, sortOrder: "id desc", limit: MAX_LISTED } as const;
  return Array.from(store.resolver.query(store.uri("alerts"), options), (row) => ({
    ...row,
    kind: row.kind as Alert["kind"],
    placeName: getPlace(store, row.placeId).point.name ?? "",
  }));
}

export type Alerts = ReturnType<typeof createAlerts>;

/** Notes each device's arrivals and departures. Its last one at a place says where it is, also after a restart. */
export function createAlerts(store: Store) {
  const { resolver, uri } = store;
  const monitors = new LRUCache<string, ProximityMonitor<Circle>>({
    max: 100,
    dispose: (monitor) => monitor.close(),
  });
  resolver.observe(uri("places"), () => monitors.clear());
  const crossings: Omit<Alert, "id" | "placeName">[] = [];

  function watch(device: string): ProximityMonitor<Circle> {
    const monitor = createProximityMonitor<Circle>();
    for (const { id: placeId, point, radius } of listPlaces(store, { withAlerts: true })) {
      const last = resolver
        .query(uri("alerts"), { selection: { placeId, device }, sortOrder: "id desc" })
        .first();
      monitor.add({
        placeId,
        latitude: point.latitude,
        longitude: point.longitude,
        radius: radius!,
        hysteresis: hysteresisFor(radius!),
        inside: last?.kind === "arrive",
      });
    }
    for (const [event, kind] of [
      ["enter", "arrive"],
      ["exit", "leave"],
    ] as const) {
      monitor.on(event, ({ alert, fix }) =>
        crossings.push({ placeId: alert.placeId, device, kind, time: fix.time! }),
      );
    }
    monitors.set(device, monitor);
    return monitor;
  }

  return {
    /** Tests a device's newest fixes, oldest first, and stores the alerts that they raise. */
    test(device: string, fixes: readonly TimedFix[]): void {
      const monitor = monitors.get(device) ?? watch(device);
      for (const fix of fixes) monitor.update(fix);
      if (crossings.length > 0) resolver.bulkInsert(uri("alerts"), crossings.splice(0));
    },
    /** Call it when a write was undone, so that the device's state is read from the database again. */
    forget: (device: string) => void monitors.delete(device),
  };
}
