import { checkMethods, checkNumber } from "../core/check.js";
import type { Clock } from "../core/clock.js";
import { MotorError } from "../core/error.js";
import { checkOptions } from "../core/options.js";

/** A clock that jumps from one timer to the next instead of waiting. */
export interface VirtualClock extends Clock {
  /** Lets time pass until `work` settles, and returns its result. */
  run<T>(work: Promise<T>): Promise<T>;
  /** Lets this much time pass. */
  advance(durationMs: number): Promise<void>;
  /** Holds time still until real work, such as writing a file, has settled. */
  hold<T>(work: Promise<T>): Promise<T>;
}

export interface VirtualClockOptions {
  /** Epoch ms. The default is 0. */
  start?: number;
}

interface Timer {
  at: number;
  callback: () => void;
}

/** Resolves after every promise callback that is ready has run. */
function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === "function") {
      setImmediate(resolve);
      return;
    }
    // Browsers delay a nested setTimeout by 4 ms, but not a message.
    const { port1, port2 } = new MessageChannel();
    port1.addEventListener("message", () => {
      port1.close();
      resolve();
    });
    port1.start();
    port2.postMessage(undefined);
  });
}

/** A clock on which hours of a shoot pass without waiting. */
export function createVirtualClock(options: VirtualClockOptions = {}): VirtualClock {
  let now = checkOptions("options", options, { start: [-Infinity, Infinity] }).start ?? 0;
  /** Latest first. There are seldom more than five. */
  const timers: Timer[] = [];
  const held = new Set<Promise<unknown>>();

  const clock: VirtualClock = {
    now: () => now,
    setTimeout(callback, delayMs) {
      const timer = { at: now + Math.max(0, delayMs || 0), callback };
      const index = timers.findIndex((other) => other.at <= timer.at);
      timers.splice(index < 0 ? timers.length : index, 0, timer);
      return timer;
    },
    clearTimeout(handle) {
      const index = timers.indexOf(handle as Timer);
      if (index >= 0) timers.splice(index, 1);
    },
    async run(work) {
      checkMethods("work", work, "a promise", ["then"]);
      let settled = false;
      const settle = () => {
        settled = true;
      };
      work.then(settle, settle);
      for (await nextTask(); !settled; await nextTask()) {
        if (held.size > 0) {
          await Promise.race([work, ...held]).catch(() => {});
          continue;
        }
        const timer = timers.pop();
        if (!timer) {
          throw new MotorError(
            "timeout",
            "The work waits, but on no timer. Pass real work through clock.hold().",
          );
        }
        now = timer.at;
        timer.callback();
      }
      return work;
    },
    async advance(durationMs) {
      checkNumber("durationMs", durationMs, 0);
      await clock.run(new Promise<void>((resolve) => clock.setTimeout(resolve, durationMs)));
    },
    hold(work) {
      checkMethods("work", work, "a promise", ["then"]);
      const release = () => held.delete(work);
      held.add(work);
      work.then(release, release);
      return work;
    },
  };
  return clock;
}
