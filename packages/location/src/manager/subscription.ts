import { Emitter, type On } from "../emitter.js";
import type { ProviderFix } from "../fix.js";
import type { ProviderSelection } from "../selection/select.js";
import { Failover } from "./failover.js";
import { type Feed, type FeedSink, namedFeed, type ProviderChange, passiveFeed } from "./feed.js";
import { Fusion } from "./fusion.js";
import { FUSED, type Hub, PASSIVE } from "./hub.js";
import { iterate } from "./iterate.js";
import { checkRequest, type FusedRequest, type LocationRequest } from "./request.js";
import type { ProviderInfo, Reading } from "./slot.js";
import { isDue } from "./update-filter.js";

export interface SubscriptionEvents {
  fix: ProviderFix;
  /** Only in a subscription by criteria. */
  change: ProviderChange;
  close: undefined;
}

/** A stream of fixes, for `on("fix")` or `for await`. No event comes before `subscribe` has returned. */
export interface Subscription extends AsyncIterable<ProviderFix> {
  on: On<SubscriptionEvents>;
  /** The provider in use, what was loosened and why the others lost. Only in a subscription by criteria. */
  readonly selection: ProviderSelection<ProviderInfo> | undefined;
  readonly closed: boolean;
  /** Stops the providers that nobody else listens to. */
  close(): void;
}

function isFused(request: LocationRequest): request is FusedRequest {
  return request.provider === FUSED;
}

function createFeed(hub: Hub, sink: FeedSink, request: LocationRequest): Feed {
  if (isFused(request)) return new Fusion(hub, sink, request);
  if (request.provider === undefined) return new Failover(hub, sink, request);
  const { provider } = request;
  const minTimeMs = request.minTimeMs ?? 0;
  return provider === PASSIVE ? passiveFeed(sink, minTimeMs) : namedFeed(hub, sink, provider, minTimeMs);
}

export function checkSubscribable(hub: Hub, request: LocationRequest): void {
  hub.checkOpen();
  checkRequest(request);
  hub.checkPermission("coarse", "Asking for a location");
  if (!hub.serves(request.provider)) throw hub.unknown(request.provider!);
  if (request.signal?.aborted) throw request.signal.reason;
}

export function subscribe(hub: Hub, request: LocationRequest): Subscription {
  checkSubscribable(hub, request);
  const { signal } = request;
  const minDistance = request.minDistance ?? 0;
  const events = new Emitter<SubscriptionEvents>(["fix", "change", "close"]);
  let delivered: Reading | undefined;
  let closed = false;

  const sink: FeedSink = {
    offer(exact, minTimeMs) {
      const reading = closed ? undefined : hub.reveal(exact);
      if (!reading || !isDue(delivered, reading, minTimeMs, minDistance)) return;
      delivered = reading;
      events.emit("fix", reading.fix);
    },
    change: (change) => events.emit("change", change),
    end: close,
  };
  const feed = hub.queue.batchDeferred(() => {
    const created = createFeed(hub, sink, request);
    created.update();
    return created;
  });
  const unsubscribes = [
    hub.events.on("reading", (reading) => feed.onReading(reading)),
    hub.events.on("status", (change) => feed.update(change)),
    hub.events.on("permission", () => feed.update()),
    hub.events.on("close", close),
  ];
  signal?.addEventListener("abort", close);

  function close(): void {
    if (closed) return;
    closed = true;
    signal?.removeEventListener("abort", close);
    for (const unsubscribe of unsubscribes) unsubscribe();
    hub.queue.batch(() => {
      feed.close?.();
      events.emit("close", undefined);
      events.clear();
    });
  }

  const subscription: Subscription = {
    on: events.on,
    get selection() {
      return feed.selection;
    },
    get closed() {
      return closed;
    },
    close,
    [Symbol.asyncIterator]: () => iterate(subscription, signal),
  };
  return subscription;
}
