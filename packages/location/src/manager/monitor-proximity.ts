import { Monitor, type ProximityAlert, type ProximityMonitor } from "../proximity/monitor.js";
import type { Hub } from "./hub.js";
import type { LocationRequest } from "./request.js";
import { checkSubscribable, type Subscription, subscribe } from "./subscription.js";

const PURPOSE = "A proximity alert";

/** A monitor that listens only while it has alerts and the permission is fine. */
export function monitorProximity<Alert extends ProximityAlert>(
  hub: Hub,
  request: LocationRequest,
): ProximityMonitor<Alert> {
  hub.checkPermission("fine", PURPOSE);
  checkSubscribable(hub, request);
  const { signal } = request;
  let subscription: Subscription | undefined;

  const monitor = new Monitor<Alert>(hub.clock, {
    beforeAdd() {
      hub.checkPermission("fine", PURPOSE);
      listen(true);
    },
    onEmpty: () => listen(false),
    onClose() {
      signal?.removeEventListener("abort", monitor.close);
      for (const unsubscribe of unsubscribes) unsubscribe();
      listen(false);
    },
  });
  const unsubscribes = [
    hub.events.on("permission", () =>
      listen(hub.permission === "fine" && monitor.size > 0 && hub.serves(request.provider)),
    ),
    hub.events.on("close", monitor.close),
  ];
  signal?.addEventListener("abort", monitor.close);

  function listen(wanted: boolean): void {
    if (!wanted) subscription?.close();
    else if (!subscription || subscription.closed) {
      subscription = subscribe(hub, request);
      subscription.on("fix", (fix) => {
        if (hub.permission === "fine") monitor.update(fix);
      });
      const known = hub.slots.get(request.provider ?? subscription.selection?.provider?.name ?? "")?.last;
      if (known) monitor.remember(known.fix, known.receivedAt);
    }
  }

  return monitor;
}
