import { copyCriteria } from "../selection/criteria.js";
import { type ProviderSelection, selectExcluding } from "../selection/select.js";
import type { ChangeCause, Feed, FeedSink, ProviderChange } from "./feed.js";
import { Health } from "./health.js";
import type { Hub, StatusChange } from "./hub.js";
import type { CriteriaRequest } from "./request.js";
import type { ProviderInfo, Reading, Slot } from "./slot.js";

const DEFAULT_RECOVERY_MS = 5000;

const EXPLANATIONS: Record<Exclude<ChangeCause, "initial">, (from: string, to: string) => string> = {
  unavailable: (from) => `${from} is unavailable`,
  silent: (from) => `${from} went silent`,
  disabled: (from) => `${from} was disabled`,
  removed: (from) => `${from} was removed`,
  permission: () => "the permission was withdrawn",
  recovered: (_, to) => `${to} has recovered`,
  better: () => "it is now the best match",
};

function isDown({ status }: Pick<ProviderInfo, "status">): boolean {
  return status === "unavailable" || status === "ended";
}

/**
 * Follows the best working provider for some criteria. A lost provider that would be better than the present
 * one keeps running, which is the only way to learn that it is back.
 */
export class Failover implements Feed {
  private readonly hub: Hub;
  private readonly sink: FeedSink;
  private readonly request: CriteriaRequest;
  private readonly running = new Map<Slot, Health>();
  private current: Slot | undefined;
  private last: Reading | undefined;
  private readonly announcements: { change: ProviderChange; standing: Reading | undefined }[] = [];
  private started = false;
  private closed = false;

  constructor(hub: Hub, sink: FeedSink, request: CriteriaRequest) {
    this.hub = hub;
    this.sink = sink;
    this.request = { ...request, criteria: copyCriteria(request.criteria ?? {}) };
  }

  get selection(): ProviderSelection<ProviderInfo> {
    return this.select();
  }

  onReading(reading: Reading): void {
    this.announce();
    const health = this.running.get(reading.slot);
    if (!health) return;
    const { trouble } = health;
    health.onFix();
    if (health.trouble !== trouble) this.update();
    if (reading.slot === this.current) this.offer(reading);
  }

  update(change?: StatusChange): void {
    if (this.closed) return;
    if (change && isDown(change.info)) this.running.get(change.slot)?.fail("unavailable");
    const previous = this.current;
    const wasRunning = new Map(this.running);
    const selection = this.settle();
    const { current, started } = this;
    if (started && current === previous) return;

    this.started = true;
    const cause = started ? this.causeOfChange(previous, wasRunning) : "initial";
    const event = this.describe(cause, previous, selection);
    this.announcements.push({ change: event, standing: current?.standing });
    if (current) this.run(current);
    // The first announcement waits for the caller to add its listeners.
    if (started) this.announce();
    else this.hub.queue.post(() => this.announce());
  }

  close(): void {
    this.closed = true;
    for (const slot of this.running.keys()) this.stop(slot);
    this.current = undefined;
  }

  private announce(): void {
    for (const { change, standing } of this.announcements.splice(0)) {
      this.sink.change(change);
      if (standing && standing.slot === this.current) this.offer(standing);
    }
  }

  private offer(reading: Reading): void {
    this.last = reading;
    this.sink.offer(reading, this.request.minTimeMs ?? 0);
  }

  /** `excused` is judged as if it worked. */
  private select(excused?: Slot): ProviderSelection<ProviderInfo> {
    const { hub, request } = this;
    return selectExcluding(hub.infos, request.criteria!, { ranking: request.ranking }, ({ name }) => {
      const slot = hub.slot(name);
      if (hub.permission === "none") return "permission";
      return slot === excused || !slot.enabled ? undefined : this.running.get(slot)?.trouble;
    });
  }

  private winner({ provider }: ProviderSelection<ProviderInfo>): Slot | undefined {
    return provider ? this.hub.slot(provider.name) : undefined;
  }

  /** Picks the provider, and stops those that are neither it nor worth waiting for. */
  private settle(): ProviderSelection<ProviderInfo> {
    let selection = this.select();
    let winner = this.winner(selection);
    // Another subscription may already have found the winner to be down.
    while (winner && !this.running.has(winner) && isDown(winner)) {
      this.run(winner).fail("unavailable");
      selection = this.select();
      winner = this.winner(selection);
    }

    // Waiting out a recovery protects a provider that works. With none, any fix is better than no fix.
    if (!winner || !this.running.get(winner)?.proven) {
      for (const [slot, health] of this.running) {
        if (health.trouble !== "recovering" || this.winner(this.select(slot)) !== slot) continue;
        health.trust();
        selection = this.select();
      }
    }

    this.current = this.winner(selection);
    for (const slot of this.running.keys()) {
      if (slot !== this.current && this.winner(this.select(slot)) !== slot) this.stop(slot);
    }
    return selection;
  }

  private run(slot: Slot): Health {
    const { hub, request } = this;
    let health = this.running.get(slot);
    if (health) return health;
    slot.claim(this, request.minTimeMs ?? 0);
    health = new Health(hub.clock, {
      silenceMs: () => (request.silenceMs ?? slot.silenceMs) + slot.intervalMs,
      recoveryMs: request.recoveryMs ?? DEFAULT_RECOVERY_MS,
      onTimeout: () => hub.queue.post(() => this.update()),
    });
    health.proven = slot.status === "available";
    this.running.set(slot, health);
    return health;
  }

  private stop(slot: Slot): void {
    this.running.get(slot)?.close();
    this.running.delete(slot);
    slot.release(this);
  }

  private causeOfChange(previous: Slot | undefined, wasRunning: Map<Slot, Health>): ChangeCause {
    if (this.hub.permission === "none") return "permission";
    if (previous) {
      if (previous.status === "removed") return "removed";
      if (!previous.enabled) return "disabled";
      const trouble = wasRunning.get(previous)?.trouble;
      if (trouble) return trouble === "silent" ? "silent" : "unavailable";
    }
    return wasRunning.has(this.current!) ? "recovered" : "better";
  }

  private describe(
    cause: ChangeCause,
    previous: Slot | undefined,
    selection: ProviderSelection<ProviderInfo>,
  ): ProviderChange {
    const { current, hub } = this;
    const outcome = current ? `Using ${current.name}` : "No provider is left";
    let why = cause === "initial" ? "" : EXPLANATIONS[cause](previous?.name ?? "", current?.name ?? "");
    if (cause === "initial" && !current) why = selection.rejected.map(({ message }) => message).join("; ");
    if (cause === "unavailable")
      why += ` (${previous?.error?.message.replace(/\.$/, "") ?? "it has no more fixes"})`;
    const lastKnown = current ? undefined : hub.lastKnown(this.last ?? hub.latest);
    return {
      provider: current?.name ?? null,
      previous: previous?.name ?? null,
      cause,
      message: why ? `${outcome}: ${why}.` : `${outcome}.`,
      selection,
      ...(lastKnown && { lastKnown }),
    };
  }
}
