import type { Clock } from "../clock.js";
import { LocationError, sourceFailure } from "../error.js";
import { cleanFix, type Fix, type ProviderFix } from "../fix.js";
import type { Provider, ProviderContext } from "../providers/provider.js";
import type { ProviderProperties } from "../selection/criteria.js";
import type { TaskQueue } from "./task-queue.js";

/** `idle` is not running, `starting` has given no fix yet, and `removed` comes once, in the last status event. */
export type ProviderStatus = "idle" | "starting" | "available" | "unavailable" | "ended" | "removed";

/** A registered provider at one moment. */
export interface ProviderInfo extends Required<ProviderProperties> {
  status: ProviderStatus;
  /** Why it is unavailable. */
  error?: LocationError;
}

/** A fix with where and when it arrived. */
export interface Reading {
  slot: Slot;
  fix: ProviderFix;
  receivedAt: number;
}

export interface SlotHost {
  readonly clock: Clock;
  readonly queue: TaskQueue;
  readonly mayRun: boolean;
  onReading(reading: Reading): void;
  onStatus(slot: Slot): void;
}

const DEFAULT_SILENCE_MS = 10_000;

/** One registered provider. It runs while it is enabled and someone has a claim on it. */
export class Slot {
  readonly provider: Provider;
  readonly name: string;
  readonly silenceMs: number;
  enabled: boolean;
  status: ProviderStatus = "idle";
  error: LocationError | undefined;
  last: Reading | undefined;
  /** The shortest that any claim asks for. */
  intervalMs = Infinity;
  private readonly host: SlotHost;
  private readonly claims = new Map<object, number>();
  private run: AbortController | undefined;

  constructor(provider: Provider, host: SlotHost) {
    this.provider = provider;
    this.host = host;
    this.name = provider.name;
    this.enabled = provider.enabled ?? true;
    this.silenceMs = provider.silenceMs ?? DEFAULT_SILENCE_MS;
  }

  get info(): ProviderInfo {
    const { provider, name, enabled, status, error } = this;
    return {
      name,
      accuracy: provider.accuracy,
      power: provider.power,
      altitude: provider.altitude ?? false,
      speed: provider.speed ?? false,
      bearing: provider.bearing ?? false,
      cost: provider.cost ?? false,
      enabled,
      status,
      ...(error && { error }),
    };
  }

  /** The latest reading of a source that speaks only when it moves. A new listener would wait for another in vain. */
  get standing(): Reading | undefined {
    return this.silenceMs === Infinity && this.status === "available" ? this.last : undefined;
  }

  claim(owner: object, intervalMs: number): void {
    this.claims.set(owner, intervalMs);
    this.intervalMs = Math.min(this.intervalMs, intervalMs);
    this.startOrStop();
  }

  release(owner: object): void {
    if (!this.claims.delete(owner)) return;
    this.intervalMs = Infinity;
    for (const intervalMs of this.claims.values()) this.intervalMs = Math.min(this.intervalMs, intervalMs);
    this.startOrStop();
  }

  setEnabled(enabled: boolean): void {
    if (enabled === this.enabled) return;
    this.enabled = enabled;
    if (!this.startOrStop()) this.host.onStatus(this);
  }

  remove(): void {
    this.stop("removed");
  }

  /** Returns whether it did either. */
  startOrStop(): boolean {
    const wanted = this.enabled && this.claims.size > 0 && this.host.mayRun && this.status !== "removed";
    if (wanted === (this.run !== undefined)) return false;
    if (wanted) this.start();
    else this.stop("idle");
    return true;
  }

  private stop(status: ProviderStatus): void {
    const { run } = this;
    this.run = undefined;
    run?.abort();
    this.setStatus(status);
  }

  private start(): void {
    const run = new AbortController();
    this.run = run;
    this.setStatus("starting");
    const context = this.contextFor(run);
    try {
      Promise.resolve(this.provider.start(context)).catch(context.fail);
    } catch (error) {
      context.fail(error);
    }
  }

  private contextFor(run: AbortController): ProviderContext {
    const slot = this;
    const { signal } = run;
    return {
      signal,
      clock: this.host.clock,
      get intervalMs() {
        return slot.intervalMs;
      },
      report: (fix) => {
        if (!signal.aborted) this.accept(fix);
      },
      fail: (reason) => {
        if (!signal.aborted) this.setStatus("unavailable", sourceFailure(this.name, reason));
      },
      end: () => {
        if (signal.aborted) return;
        run.abort();
        this.setStatus("ended");
      },
    };
  }

  private accept(reported: Fix): void {
    let clean: Fix;
    try {
      clean = cleanFix("The fix", reported);
    } catch (cause) {
      const message = `${this.name} gave an impossible fix. ${(cause as Error).message}`;
      this.setStatus("unavailable", new LocationError("invalid-fix", message, { cause }));
      return;
    }
    const receivedAt = this.host.clock.now();
    const fix = Object.freeze({ ...clean, time: clean.time ?? receivedAt, provider: this.name });
    const reading = { slot: this, fix, receivedAt };
    this.last = reading;
    this.host.queue.batch(() => {
      this.setStatus("available");
      this.host.onReading(reading);
    });
  }

  private setStatus(status: ProviderStatus, error?: LocationError): void {
    if (status === this.status && error?.message === this.error?.message) return;
    this.status = status;
    this.error = error;
    this.host.onStatus(this);
  }
}
