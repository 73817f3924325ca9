import { checkMethods } from "./check.js";

/** Time and timers. Pass your own to run hours of updates in milliseconds. */
export interface Clock {
  /** Epoch ms. */
  now(): number;
  setTimeout(callback: () => void, delayMs: number): unknown;
  clearTimeout(handle: unknown): void;
}

const systemClock: Clock = {
  now: () => Date.now(),
  setTimeout: (callback, delayMs) => setTimeout(callback, delayMs),
  clearTimeout: (handle) => clearTimeout(handle as ReturnType<typeof setTimeout>),
};

/** The caller's clock, or else the platform's. */
export function clockFrom(clock: Clock | undefined): Clock {
  checkMethods("clock", clock, ["now", "setTimeout", "clearTimeout"]);
  return clock ?? systemClock;
}

/** Platform timers fire at once when asked for more than this, about 25 days. */
const MAX_DELAY_MS = 2 ** 31 - 1;

/** One pending call, of any delay. */
export class Timer {
  private readonly clock: Clock;
  private pending: { handle: unknown } | undefined;

  constructor(clock: Clock) {
    this.clock = clock;
  }

  /** Replaces the pending call. An infinite delay never fires. */
  set(delayMs: number, callback: () => void): void {
    this.clear();
    if (delayMs === Infinity) return;
    const handle = this.clock.setTimeout(
      () => {
        this.pending = undefined;
        if (delayMs > MAX_DELAY_MS) this.set(delayMs - MAX_DELAY_MS, callback);
        else callback();
      },
      Math.min(Math.max(delayMs, 0), MAX_DELAY_MS),
    );
    this.pending = { handle };
  }

  clear(): void {
    if (this.pending) this.clock.clearTimeout(this.pending.handle);
    this.pending = undefined;
  }
}

/** A timer whose pending call is dropped when the signal aborts. */
export function timerUntil(signal: AbortSignal, clock: Clock): Timer {
  const timer = new Timer(clock);
  signal.addEventListener("abort", () => timer.clear(), { once: true });
  return timer;
}
