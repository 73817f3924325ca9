import { isDeepStrictEqual } from "node:util";
import type { Provider } from "@ediza/location";
import type { DevicePosition, LiveEvents, Status } from "../api.js";
import { RECEIVER } from "../conventions.js";
import { describeFailure } from "../failure.js";
import { followTracks } from "../store/follow-tracks.js";
import { readSettings } from "../store/settings.js";
import type { Store } from "../store/store.js";
import { sweep } from "../store/sweep.js";
import { listTracks, type TimedPoint } from "../store/tracks.js";
import { createAlerts } from "./alerts.js";
import { createBacklog } from "./backlog.js";
import { type Emit, latestPosition, observeChanges } from "./changes.js";
import { createReceivers } from "./receivers.js";
import { createWriter } from "./writer.js";

const OTHER_WRITERS_INTERVAL_MS = 1000;
const SWEEP_INTERVAL_MS = 300_000;

export type Logger = ReturnType<typeof createLogger>;

export interface LoggerOptions {
  providers: readonly Provider[];
  /** Takes a line for the service's own log. */
  report(message: string): void;
}

/** The running logger: it stores positions from every source, and tells listeners what changes. */
export function createLogger(store: Store, { providers, report }: LoggerOptions) {
  const listeners = new Set<Emit>();
  const closing = new AbortController();
  const tracks = followTracks(store);
  const alerts = createAlerts(store);
  let settings = readSettings(store);
  let storageProblem: string | null = null;
  let receiverPosition: DevicePosition | undefined;
  let receiverTrackId = listTracks(store, { device: RECEIVER }).at(-1)?.id;
  let announcedStatus: Status | undefined;
  let reportedChoice: string | undefined;

  const emit: Emit = (name, event) => {
    for (const listener of listeners) listener(name, event);
  };
  const status = (): Status => ({ ...receivers.status(), storageProblem });

  function announceStatus(): void {
    if (closing.signal.aborted) return;
    const current = status();
    if (isDeepStrictEqual(current, announcedStatus)) return;
    announcedStatus = current;
    if (current.choice?.message && current.choice.message !== reportedChoice) report(current.choice.message);
    reportedChoice = current.choice?.message || reportedChoice;
    emit("status", current);
  }

  function setStorageProblem(problem: string | null): void {
    if (problem === storageProblem) return;
    report(problem === null ? "Positions are being stored again." : `Positions cannot be stored. ${problem}`);
    storageProblem = problem;
    announceStatus();
  }

  function followReceiver(fix: TimedPoint): void {
    receiverPosition = { device: RECEIVER, trackId: settings.logging ? receiverTrackId : undefined, fix };
    emit("position", receiverPosition);
    try {
      alerts.test(RECEIVER, [fix]);
    } catch {
      // The next fix raises the alert again.
      alerts.forget(RECEIVER);
    }
  }

  const writer = createWriter(store, alerts, setStorageProblem);
  const backlog = createBacklog((positions) => writer.write([{ device: RECEIVER, positions }]));
  const receivers = createReceivers(providers, {
    onFix: followReceiver,
    onLog: backlog.add,
    onStatus: announceStatus,
  });
  function configureReceivers(): void {
    if (!closing.signal.aborted) receivers.configure(settings, { isWatched: listeners.size > 0 });
  }

  observeChanges(store, tracks, (name, event) => {
    const position = name === "position" ? (event as DevicePosition) : undefined;
    // The receivers' fixes have been shown already, and later ones too.
    if (position?.device === RECEIVER) receiverTrackId = position.trackId;
    else emit(name, event);
    if (name !== "settings") return;
    settings = event as LiveEvents["settings"];
    configureReceivers();
  });
  configureReceivers();

  let sweeping = Promise.resolve();
  /** Frees the space of deleted tracks and failed imports, in the background. What fails is tried again later. */
  function tidy(): void {
    sweeping = sweeping.then(() => sweep(store, { signal: closing.signal })).catch(() => {});
  }
  tidy();

  function noticeOtherWriters(): void {
    try {
      store.noticeOtherWriters();
    } catch (error) {
      setStorageProblem(describeFailure(error));
    }
  }
  const timers = [
    setInterval(noticeOtherWriters, OTHER_WRITERS_INTERVAL_MS),
    setInterval(tidy, SWEEP_INTERVAL_MS),
  ];

  return {
    store,
    tracks,
    record: writer.record,
    status,
    tidy,
    report,
    settings: () => settings,
    positions(): DevicePosition[] {
      const stored = listTracks(store, { finishedAt: null }).flatMap((track) => latestPosition(track) ?? []);
      const all = receiverPosition ? [...stored, receiverPosition] : stored;
      return [...new Map(all.map((position) => [position.device, position])).values()];
    },
    /** Gives the status and settings at once, then every event. Returns the function that unsubscribes. */
    listen(listener: Emit): () => void {
      listener("status", status());
      listener("settings", settings);
      listeners.add(listener);
      configureReceivers();
      return () => {
        listeners.delete(listener);
        configureReceivers();
      };
    },
    async close(): Promise<void> {
      closing.abort();
      timers.forEach(clearInterval);
      receivers.close();
      writer.flush();
      const lost = backlog.close();
      if (lost > 0) report(`${lost} of the receivers' positions could not be stored.`);
      await sweeping;
    },
  };
}
