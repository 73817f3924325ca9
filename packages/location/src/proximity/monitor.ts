import { checkAtLeast, checkFlag, checkOptions, checkPositive, invalidArgument } from "../check.js";
import { type Clock, clockFrom, Timer } from "../clock.js";
import { defer, Emitter, type On } from "../emitter.js";
import { LocationError } from "../error.js";
import { checkPosition, type Fix, type Position } from "../fix.js";
import { distanceBetween } from "../geodesy/geodesic.js";
import { CircleIndex } from "./circle-index.js";

/** A circle to watch. Further fields, such as a name, come back in its events. */
export interface ProximityAlert extends Position {
  /** Metres. A fix is inside when it is within this, or within its own accuracy, of the centre. */
  radius: number;
  /** Metres further out that a fix must be to count as leaving. Default 0. */
  hysteresis?: number;
  /** From when it is added. Default: never. */
  expiresInMs?: number;
  /** Starts as already entered, to carry state over a restart. */
  inside?: boolean;
}

/** A fix has entered or left an alert's circle. */
export interface ProximityCrossing<Alert extends ProximityAlert = ProximityAlert> {
  /** The object that was added. */
  alert: Alert;
  fix: Fix;
  /** Metres from the fix to the centre. */
  distance: number;
}

export interface ProximityEvents<Alert extends ProximityAlert = ProximityAlert> {
  enter: ProximityCrossing<Alert>;
  /** Only ever after `enter`. For one fix, exits come before entries. */
  exit: ProximityCrossing<Alert>;
  /** The alert is gone, with no `exit`. */
  expire: { alert: Alert };
}

export interface ProximityMonitor<Alert extends ProximityAlert = ProximityAlert> {
  /** Returns the function that removes it. A fix of the last five minutes is tested against it once this returns. */
  add(alert: Alert): () => void;
  /** Tests a fix. Listeners run before it returns. */
  update(fix: Fix): void;
  on: On<ProximityEvents<Alert>>;
  /** How many alerts it holds. */
  readonly size: number;
  close(): void;
}

export interface ProximityMonitorOptions {
  clock?: Clock;
}

/** Lets an owner run a source while there are alerts. */
interface MonitorHooks {
  beforeAdd(): void;
  onEmpty(): void;
  onClose(): void;
}

/** An alert's figures as they were when it was added. */
interface Fence<Alert> extends Position {
  alert: Alert;
  radius: number;
  hysteresis: number;
  expiresAt: number;
  unindex?: () => void;
  timer?: Timer;
}

const RECENT_MS = 300_000;

export class Monitor<Alert extends ProximityAlert> implements ProximityMonitor<Alert> {
  private readonly events = new Emitter<ProximityEvents<Alert>>(["enter", "exit", "expire"]);
  readonly on = this.events.on;
  private readonly clock: Clock;
  private readonly hooks: MonitorHooks | undefined;
  private readonly index = new CircleIndex<Fence<Alert>>();
  private readonly fences = new Set<Fence<Alert>>();
  private readonly entered = new Set<Fence<Alert>>();
  private untested: Fence<Alert>[] = [];
  private last: { fix: Fix; receivedAt: number } | undefined;
  private closed = false;

  constructor(clock: Clock, hooks?: MonitorHooks) {
    this.clock = clock;
    this.hooks = hooks;
  }

  get size(): number {
    return this.fences.size;
  }

  readonly add = (alert: Alert): (() => void) => {
    if (this.closed) throw new LocationError("closed", "The proximity monitor is closed. Create another.");
    checkPosition("The alert", alert);
    checkFlag("inside", alert.inside);
    const expiresInMs = checkAtLeast("expiresInMs", alert.expiresInMs ?? Infinity, 0);
    const fence: Fence<Alert> = {
      alert,
      latitude: alert.latitude,
      longitude: alert.longitude,
      radius: checkPositive("radius", alert.radius),
      hysteresis: checkAtLeast("hysteresis", alert.hysteresis ?? 0, 0),
      expiresAt: this.clock.now() + expiresInMs,
    };
    this.hooks?.beforeAdd();

    fence.unindex = this.index.add(fence, fence, fence.radius);
    this.fences.add(fence);
    if (alert.inside) this.entered.add(fence);
    if (expiresInMs < Infinity) {
      fence.timer = new Timer(this.clock);
      fence.timer.set(expiresInMs, () => this.expire(fence));
    }
    if (this.last && this.untested.push(fence) === 1) defer(() => this.testNew());
    return () => this.remove(fence);
  };

  readonly update = (fix: Fix): void => {
    checkPosition("The fix", fix);
    const nearby = this.index.near(fix, uncertaintyOf(fix));
    this.remember(fix, this.clock.now());
    this.test(fix, nearby, [...this.entered]);
  };

  readonly close = (): void => {
    if (this.closed) return;
    this.closed = true;
    for (const fence of this.fences) fence.timer?.clear();
    for (const store of [this.fences, this.entered, this.index, this.events]) store.clear();
    this.hooks?.onClose();
  };

  /** Keeps a fix for testing alerts that are added later. */
  remember(fix: Fix, receivedAt: number): void {
    this.last = { fix, receivedAt };
  }

  private testNew(): void {
    const { last, untested } = this;
    this.untested = [];
    if (last && this.clock.now() - last.receivedAt <= RECENT_MS) this.test(last.fix, untested, untested);
  }

  private test(fix: Fix, mayEnter: Fence<Alert>[], mayExit: Fence<Alert>[]): void {
    const uncertainty = uncertaintyOf(fix);
    for (const fence of mayExit) {
      if (!this.entered.has(fence) || !this.isLive(fence)) continue;
      const distance = distanceBetween(fix, fence);
      if (distance <= Math.max(fence.radius, uncertainty) + fence.hysteresis) continue;
      this.entered.delete(fence);
      this.events.emit("exit", { alert: fence.alert, fix, distance });
    }
    for (const fence of mayEnter) {
      if (this.entered.has(fence) || !this.isLive(fence)) continue;
      const distance = distanceBetween(fix, fence);
      if (distance > Math.max(fence.radius, uncertainty)) continue;
      this.entered.add(fence);
      this.events.emit("enter", { alert: fence.alert, fix, distance });
    }
  }

  /** Timers stand still while a laptop sleeps, so the time is checked too. */
  private isLive(fence: Fence<Alert>): boolean {
    if (fence.timer && this.clock.now() >= fence.expiresAt) this.expire(fence);
    return this.fences.has(fence);
  }

  private expire(fence: Fence<Alert>): void {
    if (!this.fences.has(fence)) return;
    this.remove(fence);
    this.events.emit("expire", { alert: fence.alert });
  }

  private remove(fence: Fence<Alert>): void {
    if (!this.fences.delete(fence)) return;
    this.entered.delete(fence);
    fence.unindex?.();
    fence.timer?.clear();
    if (this.fences.size === 0) this.hooks?.onEmpty();
  }
}

function uncertaintyOf({ accuracy }: Fix): number {
  if (accuracy != null && typeof accuracy !== "number")
    throw invalidArgument("The fix's accuracy", "a number", accuracy);
  return Number.isFinite(accuracy) ? Math.max(0, accuracy!) : 0;
}

/**
 * Proximity alerts for fixes that you pass in. `manager.monitorProximity` gives one that feeds itself.
 *
 * @example
 * const monitor = createProximityMonitor<ProximityAlert & { name: string }>();
 * monitor.on("enter", ({ alert }) => console.log(`Arrived at ${alert.name}`));
 * monitor.add({ name: "Hut", latitude: 46.5, longitude: 8, radius: 50 });
 * monitor.update({ latitude: 46.5, longitude: 8 });
 */
export function createProximityMonitor<Alert extends ProximityAlert = ProximityAlert>(
  options: ProximityMonitorOptions = {},
): ProximityMonitor<Alert> {
  checkOptions("options", options, ["clock"]);
  return new Monitor<Alert>(clockFrom(options.clock));
}
