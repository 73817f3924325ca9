import type { ProviderSelection } from "../selection/select.js";
import type { Hub, LastKnown, StatusChange } from "./hub.js";
import type { ProviderInfo, Reading } from "./slot.js";

export type ChangeCause =
  "initial" | "unavailable" | "silent" | "disabled" | "removed" | "permission" | "recovered" | "better";

/** A subscription by criteria has taken its first provider, or another, or has none left. */
export interface ProviderChange {
  /** Null when none is left. */
  provider: string | null;
  previous: string | null;
  cause: ChangeCause;
  /** The cause and the outcome as one English sentence. */
  message: string;
  selection: ProviderSelection<ProviderInfo>;
  /** Offered when none is left. */
  lastKnown?: LastKnown;
}

export interface FeedSink {
  /** Passes a reading on, if `minTimeMs` has gone by since the last. */
  offer(reading: Reading, minTimeMs: number): void;
  change(change: ProviderChange): void;
  /** No more readings can come. */
  end(): void;
}

/** Decides which providers a subscription runs, and which of their readings it is offered. */
export interface Feed {
  onReading(reading: Reading): void;
  /** Called once at the start, and whenever a provider or the permission changes. */
  update(change?: StatusChange): void;
  close?(): void;
  readonly selection?: ProviderSelection<ProviderInfo>;
}

export function passiveFeed(sink: FeedSink, minTimeMs: number): Feed {
  return { onReading: (reading) => sink.offer(reading, minTimeMs), update() {} };
}

export function namedFeed(hub: Hub, sink: FeedSink, name: string, minTimeMs: number): Feed {
  const slot = hub.slot(name);
  const { standing } = slot;
  const feed: Feed = {
    onReading(reading) {
      if (reading.slot === slot) sink.offer(reading, minTimeMs);
    },
    update(change) {
      if (change?.slot === slot && (change.info.status === "ended" || change.info.status === "removed"))
        sink.end();
    },
    close: () => slot.release(feed),
  };
  if (standing) hub.queue.post(() => feed.onReading(standing));
  if (slot.status === "ended") hub.queue.post(sink.end);
  slot.claim(feed, minTimeMs);
  return feed;
}
