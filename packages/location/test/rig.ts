import { expect } from "vitest";
import { createLocationManager } from "../src/index.js";

export const START = Date.UTC(2024, 0, 1, 12);
export const HUT = { latitude: 46.5, longitude: 8 };
/** A degree of latitude at the hut is 111,161.1 m. */
export const north = (metres, more = {}) => ({ latitude: 46.5 + metres / 111_161.1, longitude: 8, ...more });
export const failure = (code, message = "") =>
  expect.objectContaining({ name: "LocationError", code, message: expect.stringContaining(message) });
export const settle = () => new Promise((resolve) => setImmediate(resolve));

export function fakeClock() {
  const timers = new Set();
  let now = START;
  return {
    timers,
    now: () => now,
    setTimeout(callback, delayMs) {
      // Real timers fire at once beyond this.
      const timer = { callback, at: now + (delayMs < 2 ** 31 ? delayMs : 0) };
      timers.add(timer);
      return timer;
    },
    clearTimeout: (timer) => timers.delete(timer),
    advance(ms) {
      const end = now + ms;
      for (;;) {
        const [next] = [...timers].filter(({ at }) => at <= end).sort((a, b) => a.at - b.at);
        if (!next) break;
        timers.delete(next);
        now = next.at;
        next.callback();
      }
      now = end;
    },
  };
}

/** A provider that says nothing until the test does. */
export function puppet(name, properties = {}) {
  const provider = {
    name,
    accuracy: "fine",
    power: "high",
    ...properties,
    starts: 0,
    context: undefined,
    get running() {
      return provider.context?.signal.aborted === false;
    },
    start(context) {
      provider.starts++;
      provider.context = context;
    },
    report: (fix = HUT) => provider.context?.report(fix),
    fail: (reason = "unplugged") => provider.context?.fail(reason),
  };
  return provider;
}

export function rig(providers, options = {}) {
  const clock = fakeClock();
  const manager = createLocationManager({ providers, clock, ...options });
  function listen(request) {
    const seen = { subscription: manager.subscribe(request), fixes: [], changes: [] };
    seen.subscription.on("fix", (fix) => seen.fixes.push(fix));
    seen.subscription.on("change", (change) => seen.changes.push(change));
    return seen;
  }
  return { clock, manager, listen };
}

export function phone(options) {
  const gps = puppet("gps", { altitude: true });
  const network = puppet("network", { accuracy: "coarse", power: "low" });
  return { gps, network, ...rig([gps, network], options) };
}

/** Mulberry32, for repeatable noise. */
export function seededRandom(seed) {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), 1 | state);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}
