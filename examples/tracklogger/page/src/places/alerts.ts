import {
  createProximityMonitor,
  type Fix,
  type ProximityAlert,
  type ProximityMonitor,
} from "@ediza/location";
import { signal } from "@preact/signals";
import { hysteresisFor, RECEIVER } from "../../../src/conventions.js";
import { onConnect, onEvent } from "../service/connection.js";
import { request } from "../service/request.js";
import type { Alert } from "../service/types.js";
import { stored } from "../storage/stored.js";
import { open } from "../ui/navigation.js";
import { notify } from "../ui/notices.js";
import { nameOf, places } from "./places.js";

const KEPT = 100;
/** One that was missed while disconnected is still announced if it is this recent. */
const STILL_NEWS_MS = 300_000;

/** The service's, newest first. */
export const alerts = signal<Alert[]>([]);

export function alertInWords({
  kind,
  placeName,
  device,
}: Pick<Alert, "kind" | "placeName" | "device">): string {
  const place = nameOf({ name: placeName });
  if (device === RECEIVER) return `${kind === "arrive" ? "Arrived at" : "Left"} ${place}`;
  return `${device} ${kind === "arrive" ? "arrived at" : "left"} ${place}`;
}

async function notifySystem(text: string) {
  // Android shows notifications only through a service worker.
  const worker = await navigator.serviceWorker?.getRegistration();
  if (worker) await worker.showNotification(text);
  else new Notification(text);
}

function announce(text: string, id: number) {
  notify({ kind: "alert", text, actions: [{ label: "Show place", run: () => open({ kind: "place", id }) }] });
  if (navigator.userActivation?.hasBeenActive) navigator.vibrate?.([200, 100, 200]);
  if (document.hidden && globalThis.Notification?.permission === "granted")
    notifySystem(text).catch(() => {});
}

const entered = stored("entered", []);
let monitor: ProximityMonitor<ProximityAlert & { id: number; name: string }> | undefined;

function createMonitor() {
  const created: typeof monitor = createProximityMonitor();
  for (const { id, name, latitude, longitude, radius } of places.peek() ?? []) {
    if (!radius) continue;
    const hysteresis = hysteresisFor(radius);
    created.add({ id, name, latitude, longitude, radius, hysteresis, inside: entered.peek().includes(id) });
  }
  for (const event of ["enter", "exit"] as const) {
    created.on(event, ({ alert: { id, name } }) => {
      const inside = event === "enter";
      entered.value = [...entered.peek().filter((other) => other !== id), ...(inside ? [id] : [])];
      announce(alertInWords({ kind: inside ? "arrive" : "leave", placeName: name, device: RECEIVER }), id);
    });
  }
  return created;
}

/** The browser's own positions are tested here, so that a walker out of the service's reach is still alerted. */
export function checkOwnAlerts(fix: Fix): void {
  monitor ??= createMonitor();
  monitor.update(fix);
}

/** `ownDevice` names this browser. The service's alerts for it are listed, but it has announced them itself. */
export function startAlerts(ownDevice: () => string): void {
  places.subscribe((list) => {
    if (!list) return;
    entered.value = entered.peek().filter((id) => list.some((place) => place.id === id && place.radius));
    monitor?.close();
    monitor = undefined;
  });

  function receive(alert: Alert, isNews: boolean) {
    if (alerts.value.some(({ id }) => id === alert.id)) return;
    alerts.value = [alert, ...alerts.value].sort((a, b) => b.id - a.id).slice(0, KEPT);
    if (isNews && alert.device !== ownDevice()) announce(alertInWords(alert), alert.placeId);
  }
  let isReconnection = false;
  onEvent("alert", (alert) => receive(alert, true));
  onConnect(async () => {
    for (const alert of (await request("GET /api/alerts")).alerts.reverse()) {
      receive(alert, isReconnection && Date.now() - alert.time < STILL_NEWS_MS);
    }
    isReconnection = true;
  });
}
