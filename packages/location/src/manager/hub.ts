import { checkChoice, checkFunction, checkPositive, show } from "../check.js";
import type { Clock } from "../clock.js";
import { Emitter } from "../emitter.js";
import { LocationError } from "../error.js";
import type { ProviderFix } from "../fix.js";
import type { Provider } from "../providers/provider.js";
import { checkProvider } from "../selection/criteria.js";
import { Coarsener, type CoarseningOptions } from "./coarsen.js";
import { type ProviderInfo, type Reading, Slot, type SlotHost } from "./slot.js";
import { TaskQueue } from "./task-queue.js";

/** How much callers may know. Fine includes coarse. */
export type Permission = "fine" | "coarse" | "none";

export interface LastKnown {
  fix: ProviderFix;
  /** Since it arrived. */
  ageMs: number;
}

export interface StatusChange {
  slot: Slot;
  /** As it was when it changed. */
  info: ProviderInfo;
}

export interface HubEvents {
  /** Exact, whatever the permission. `reveal` stands between it and callers. */
  reading: Reading;
  status: StatusChange;
  permission: Permission;
  close: undefined;
}

export const PASSIVE = "passive";
export const FUSED = "fused";

/** What a manager's parts share: the providers, the permission and one ordered stream of events. */
export class Hub implements SlotHost {
  readonly clock: Clock;
  readonly slots = new Map<string, Slot>();
  readonly events = new Emitter<HubEvents>(["reading", "status", "permission", "close"]);
  readonly queue = new TaskQueue();
  permission: Permission = "fine";
  latest: Reading | undefined;
  closed = false;
  private readonly coarsener: Coarsener;

  constructor(clock: Clock, coarsening: CoarseningOptions) {
    this.clock = clock;
    this.coarsener = new Coarsener(clock, coarsening);
  }

  get mayRun(): boolean {
    return this.permission !== "none" && !this.closed;
  }

  get infos(): ProviderInfo[] {
    return Array.from(this.slots.values(), (slot) => slot.info);
  }

  onReading(reading: Reading): void {
    this.latest = reading;
    this.queue.post(() => this.events.emit("reading", reading));
  }

  onStatus(slot: Slot): void {
    const { info } = slot;
    this.queue.post(() => this.events.emit("status", { slot, info }));
  }

  /** A reading as the permission lets callers see it. */
  reveal(reading: Reading): Reading | undefined {
    if (this.permission === "none") return undefined;
    return this.permission === "fine" ? reading : this.coarsener.coarsen(reading);
  }

  lastKnown(reading: Reading | undefined): LastKnown | undefined {
    const shown = reading && this.reveal(reading);
    return shown && { fix: shown.fix, ageMs: Math.max(0, this.clock.now() - shown.receivedAt) };
  }

  /** Whether a request may name this provider. Naming none is always right. */
  serves(name: string | undefined): boolean {
    return name === undefined || name === PASSIVE || name === FUSED || this.slots.has(name);
  }

  slot(name: string): Slot {
    const slot = this.slots.get(name);
    if (!slot) throw this.unknown(name);
    return slot;
  }

  unknown(name: string): LocationError {
    const known = [...this.slots.keys()].map(show).join(", ") || "none";
    return new LocationError("unknown-provider", `No provider is named ${show(name)}. Registered: ${known}.`);
  }

  register(provider: Provider): void {
    this.checkOpen();
    checkProvider(provider);
    const { name, silenceMs } = provider;
    checkFunction(`start of provider ${show(name)}`, provider.start);
    if (silenceMs !== undefined) checkPositive(`silenceMs of provider ${show(name)}`, silenceMs);
    if (this.serves(name)) {
      throw new LocationError(
        "duplicate-provider",
        `The name ${show(name)} is taken. Give this provider another.`,
      );
    }
    const slot = new Slot(provider, this);
    this.slots.set(name, slot);
    this.onStatus(slot);
  }

  unregister(name: string): void {
    const slot = this.slot(name);
    this.slots.delete(name);
    this.queue.batch(() => slot.remove());
  }

  setPermission(permission: Permission): void {
    if (checkChoice("permission", permission, ["fine", "coarse", "none"]) === this.permission) return;
    this.permission = permission;
    this.queue.batch(() => {
      this.queue.post(() => this.events.emit("permission", permission));
      for (const slot of this.slots.values()) slot.startOrStop();
    });
  }

  checkOpen(): void {
    if (this.closed) throw new LocationError("closed", "The location manager is closed. Create another.");
  }

  checkPermission(needed: "fine" | "coarse", purpose: string): void {
    if (this.permission === "fine" || this.permission === needed) return;
    throw new LocationError(
      "permission-denied",
      `${purpose} needs ${needed} permission, and the permission is ${show(this.permission)}.`,
    );
  }

  close(): void {
    if (this.closed) return;
    this.closed = true;
    this.queue.batch(() => {
      this.queue.post(() => this.events.emit("close", undefined));
      for (const slot of this.slots.values()) slot.startOrStop();
    });
  }
}
