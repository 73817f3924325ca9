import { createLocationManager } from "@ediza/location";
import { createBrowserProvider } from "@ediza/location/browser";
import { computed, effect, signal } from "@preact/signals";
import { NOT_IN_A_NAME, RECEIVER } from "../../../src/conventions.js";
import { chosenDevice, see } from "../live/positions.js";
import { checkOwnAlerts } from "../places/alerts.js";
import { connection, onConnect } from "../service/connection.js";
import { createRefresher } from "../service/refresher.js";
import type { TimedFix } from "../service/types.js";
import { stored } from "../storage/stored.js";
import { messageOf, warn } from "../ui/notices.js";
import { deliver } from "./deliver.js";
import { createOutbox, type Entry } from "./outbox.js";
import { createPauseDetector } from "./pauses.js";
import { keepScreenOn } from "./wake-lock.js";

const RETRY_MS = 5_000;

function newDeviceName(): string {
  const kind = matchMedia("(pointer: coarse)").matches ? "Phone" : "Browser";
  return `${kind} ${Math.random().toString(16).slice(2, 6).toUpperCase()}`;
}

export const recorder = stored("recorder", { device: newDeviceName(), recording: false });
/** The browser's position is shown, and not recorded. */
export const locating = signal(false);
/** The positions in the outbox. */
export const waiting = signal<TimedFix[]>([]);
export const gpsProblem = signal<string | undefined>(undefined);
export const deliveryProblem = signal<string | undefined>(undefined);

const recording = computed(() => recorder.value.recording);
/** This browser's name as a device, while it watches its own GPS. */
const watchingAs = computed(() => (recording.value || locating.value ? recorder.value.device : undefined));

const outbox = createOutbox((error) =>
  warn(`The browser cannot store positions. ${messageOf(error)} Keep this page open until they are sent.`),
);

async function countWaiting() {
  waiting.value = (await outbox.list()).flatMap(({ entry }) =>
    entry.type === "position" ? [entry.fix] : [],
  );
}

let retry: ReturnType<typeof setTimeout> | undefined;

const sync = createRefresher(async () => {
  if (connection.peek() !== "connected") return;
  clearTimeout(retry);
  try {
    await deliver(outbox);
    deliveryProblem.value = undefined;
    await countWaiting();
  } catch (error) {
    deliveryProblem.value = messageOf(error);
    retry = setTimeout(sync, RETRY_MS);
  }
}, 500);

async function enqueue(entry: Entry) {
  await outbox.add(entry);
  if (entry.type === "position") waiting.value = [...waiting.peek(), entry.fix];
  sync();
}

/** Returns the name in force. One that the service refuses would hold up the outbox for good. */
export function renameDevice(typed: string): string {
  const device = typed.replace(NOT_IN_A_NAME, " ").trim();
  if (device === RECEIVER) warn(`“${RECEIVER}” is the service's own name. Choose another.`);
  else if (device) recorder.value = { ...recorder.value, device };
  return recorder.value.device;
}

export function setRecording(on: boolean): void {
  const { device } = recorder.value;
  if (on === recording.value) return;
  recorder.value = { device, recording: on };
  // Without this, a browser that is short of space may clear the outbox.
  if (on) void navigator.storage?.persist();
  else void enqueue({ type: "finish", device });
}

function watch(device: string, records: boolean): () => void {
  const manager = createLocationManager({ providers: [createBrowserProvider()] });
  const pauses = createPauseDetector();
  document.addEventListener("visibilitychange", pauses.interrupt);
  manager.on("status", ({ error }) => {
    if (error) pauses.interrupt();
    gpsProblem.value = error?.message;
    if (error?.code !== "permission-denied") return;
    warn(error);
    locating.value = false;
    setRecording(false);
  });
  manager.subscribe({ provider: "browser" }).on("fix", ({ provider: _, ...fix }) => {
    see({ device, fix, heardAt: Date.now(), own: true });
    checkOwnAlerts(fix);
    if (!records) return;
    void enqueue({
      type: "position",
      device,
      fix: pauses.endsPause(fix.time) ? { ...fix, startsSegment: true } : fix,
    });
  });
  chosenDevice.value = device;
  return () => {
    document.removeEventListener("visibilitychange", pauses.interrupt);
    manager.close();
    if (chosenDevice.peek() === device) chosenDevice.value = undefined;
  };
}

export function startRecorder(): void {
  countWaiting().catch(warn);
  onConnect(async () => sync());
  effect(() => (watchingAs.value === undefined ? undefined : watch(watchingAs.value, recording.value)));
  effect(() => (recording.value ? keepScreenOn() : undefined));
}
