import { createLocationManager, type Provider, type ProviderFix, type Subscription } from "@ediza/location";
import type { Settings, Status } from "../api.js";
import type { Position } from "../store/positions.js";
import type { TimedPoint } from "../store/tracks.js";
import { present } from "../values.js";

const KEPT_FIELDS = [
  "altitude",
  "speed",
  "bearing",
  "accuracy",
  "altitudeAccuracy",
  "satellites",
  "hdop",
  "vdop",
  "pdop",
  "geoidSeparation",
] as const;

interface Listeners {
  /** Every fix, whether or not it is logged. */
  onFix(point: TimedPoint): void;
  /** A fix that the settings say to log. */
  onLog(position: Position): void;
  onStatus(): void;
}

function toPoint(fix: ProviderFix & Partial<TimedPoint>): TimedPoint {
  const point: TimedPoint = { latitude: fix.latitude, longitude: fix.longitude, time: Math.round(fix.time) };
  for (const field of KEPT_FIELDS) if (Number.isFinite(fix[field])) point[field] = fix[field];
  return point;
}

/** Runs the best provider for the settings, while logging is on or someone is watching. */
export function createReceivers(providers: readonly Provider[], { onFix, onLog, onStatus }: Listeners) {
  const manager = createLocationManager({ providers });
  manager.on("status", onStatus);
  const running = new Map<"log" | "live", { request: string; subscription: Subscription; message: string }>();
  let lastFix: ProviderFix | undefined;
  let startsSegment = false;

  function run(purpose: "log" | "live", request: Partial<Settings> | undefined): void {
    const old = running.get(purpose);
    if (old?.request === JSON.stringify(request)) return;
    running.delete(purpose);
    if (request) {
      const entry = {
        request: JSON.stringify(request),
        subscription: manager.subscribe(request),
        message: "",
      };
      running.set(purpose, entry);
      entry.subscription.on("change", ({ message }) => {
        entry.message = message;
        onStatus();
      });
      entry.subscription.on("fix", (fix) => {
        if (purpose === "log") {
          onLog({ point: toPoint(fix), startsSegment });
          startsSegment = false;
        }
        // Both subscriptions give it.
        if (fix !== lastFix) onFix(toPoint(fix));
        lastFix = fix;
      });
    }
    // Last, so that a receiver stays open across a change of settings.
    old?.subscription.close();
    onStatus();
  }

  return {
    configure(
      { logging, criteria, minTimeMs, minDistance }: Settings,
      { isWatched }: { isWatched: boolean },
    ): void {
      if (providers.length === 0) return;
      startsSegment ||= !logging;
      // Unthinned while logging too, so that no alert is missed between two logged fixes.
      run("live", logging || isWatched ? { criteria } : undefined);
      run("log", logging ? { criteria, minTimeMs, minDistance } : undefined);
    },
    status(): Pick<Status, "providers" | "choice"> {
      const { subscription, message = "" } = running.get("log") ?? running.get("live") ?? {};
      const { provider, relaxed, rejected } = subscription?.selection ?? {};
      return {
        providers: manager
          .listProviders()
          .map(({ error, ...info }) => ({ ...info, ...present({ problem: error?.message }) })),
        choice: relaxed && rejected ? { provider: provider?.name ?? null, message, relaxed, rejected } : null,
      };
    },
    close: () => manager.close(),
  };
}
