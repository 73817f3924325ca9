import { POWERS } from "../selection/criteria.js";
import type { Feed, FeedSink } from "./feed.js";
import type { Hub } from "./hub.js";
import type { FusedRequest } from "./request.js";
import type { Reading, Slot } from "./slot.js";

/** A fix this much newer than another wins, however inaccurate it is. */
const STALE_MS = 11_000;
/** Most receivers state no accuracy. This typical range error in metres only ranks their fixes; it is never shown. */
const METRES_PER_HDOP = 5;
/** The highest index into POWERS that each priority runs. */
const POWER_LIMITS = { "high-accuracy": 2, balanced: 1, "low-power": 0 };

function powerOf(slot: Slot): number {
  return POWERS.indexOf(slot.provider.power);
}

function errorOf({ fix }: Reading): number {
  return fix.accuracy ?? (fix.hdop === undefined ? Infinity : fix.hdop * METRES_PER_HDOP);
}

function best(readings: Reading[]): Reading | undefined {
  const newest = Math.max(...readings.map(({ receivedAt }) => receivedAt));
  return readings
    .filter(({ receivedAt }) => newest - receivedAt <= STALE_MS)
    .sort((a, b) => errorOf(a) - errorOf(b) || powerOf(a.slot) - powerOf(b.slot))[0];
}

/** Picks among the latest fixes of all running providers. It never averages, so each result was really measured. */
export class Fusion implements Feed {
  private readonly hub: Hub;
  private readonly sink: FeedSink;
  private readonly request: FusedRequest;
  private readonly latest = new Map<Slot, Reading>();
  private running: Slot[] = [];
  private chosen: Reading | undefined;

  constructor(hub: Hub, sink: FeedSink, request: FusedRequest) {
    this.hub = hub;
    this.sink = sink;
    this.request = { ...request };
  }

  onReading(reading: Reading): void {
    this.latest.set(reading.slot, reading);
    const chosen = best([...this.latest.values()]);
    if (!chosen || chosen === this.chosen) return;
    this.chosen = chosen;
    const intervalMs = this.request.intervalMs ?? 0;
    const fastestIntervalMs = this.request.fastestIntervalMs ?? intervalMs / 6;
    this.sink.offer(chosen, Math.max(fastestIntervalMs, Math.min(intervalMs, chosen.slot.intervalMs)));
  }

  update(): void {
    for (const slot of this.latest.keys()) {
      if (!slot.enabled || slot.status === "removed") this.latest.delete(slot);
    }
    const [before, wanted] = [this.running, this.wanted()];
    this.running = wanted;
    for (const slot of before) if (!wanted.includes(slot)) slot.release(this);
    for (const slot of wanted) {
      if (before.includes(slot)) continue;
      const { standing } = slot;
      if (standing) this.hub.queue.post(() => this.onReading(standing));
      slot.claim(this, this.request.intervalMs ?? 0);
    }
  }

  close(): void {
    for (const slot of this.running) slot.release(this);
  }

  /** The providers within the priority's power. With none, the thriftiest there are. */
  private wanted(): Slot[] {
    const priority = this.request.priority ?? "balanced";
    if (priority === "passive") return [];
    const usable = [...this.hub.slots.values()].filter(
      (slot) => slot.enabled && (this.request.costAllowed || !slot.provider.cost),
    );
    const limit = Math.max(POWER_LIMITS[priority], Math.min(...usable.map(powerOf)));
    return usable.filter((slot) => powerOf(slot) <= limit);
  }
}
