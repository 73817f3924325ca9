import { GeocodeError } from "../error.js";
import { type Clock, sleep, unlessAborted } from "./clock.js";

/** A caller is told of a longer wait than this, and not kept waiting. */
export const MAX_WAIT_MS = 30_000;

/** Lets one look-up at a time use a server, in order of arrival. */
export class Throttle {
  private last: Promise<unknown> = Promise.resolve();
  private queued = 0;
  private pause = { from: 0, lengthMs: 0, askedByServer: false };

  constructor(
    private readonly host: string,
    private readonly clock: Clock,
  ) {}

  async inTurn<T>(task: () => Promise<T>, maxQueued: number, signal: AbortSignal): Promise<T> {
    if (this.queued > maxQueued) {
      throw new GeocodeError(
        "busy",
        `${maxQueued} look-ups are already waiting for ${this.host}. Await each before the next, or raise limits.maxQueued.`,
      );
    }
    this.queued++;
    const previous = this.last;
    const result = unlessAborted(previous, signal).then(task);
    // An aborted look-up leaves at once, so the next must still wait for the one before it.
    this.last = Promise.allSettled([previous, result]).then(() => undefined);
    try {
      return await result;
    } finally {
      this.queued--;
    }
  }

  pauseFor(lengthMs: number, askedByServer: boolean): void {
    this.pause = { from: this.clock.now(), lengthMs, askedByServer };
  }

  async waitOutPause(signal: AbortSignal): Promise<void> {
    const { from, lengthMs, askedByServer } = this.pause;
    // Bounded by its length, in case the clock was set back.
    const waitMs = Math.min(lengthMs, from + lengthMs - this.clock.now());
    if (askedByServer && waitMs > MAX_WAIT_MS) {
      const message = `${this.host} asked for no requests in the next ${Math.ceil(waitMs / 1000)} s.`;
      throw new GeocodeError("rate-limited", message, { retryAfterMs: waitMs });
    }
    if (waitMs > 0) await sleep(waitMs, this.clock, signal);
  }
}

let throttles: WeakMap<Clock, Map<string, Throttle>> | undefined;

/** A server's limit is for the whole application, so all geocoders share its throttle. */
export function throttleFor(host: string, clock: Clock): Throttle {
  throttles ??= new WeakMap();
  const byHost = throttles.get(clock) ?? new Map<string, Throttle>();
  const throttle = byHost.get(host) ?? new Throttle(host, clock);
  throttles.set(clock, byHost.set(host, throttle));
  return throttle;
}
