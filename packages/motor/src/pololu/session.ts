import type { Collect } from "../control/link.js";
import type { Clock } from "../core/clock.js";
import { MotorError } from "../core/error.js";
import type { ReplyDecoder } from "./framing.js";

/** Replies have no header, so bytes beyond the expected length mean that the stream has shifted. */
export function collectExactly<Value>(decoder: ReplyDecoder<Value>): Collect<Value> {
  return (bytes) => {
    const reply = decoder.push(bytes);
    if (reply?.rest.length) throw new MotorError("invalid-reply", "A reply is longer than was asked for.");
    return reply;
  };
}

/** Allows for the controller's oscillator. */
const CLOCK_TOLERANCE = 0.05;

/** Tells a restart from the controller's uptime, without being misled by a wrap or one wrong reading. */
export function createRestartWatch(clock: Clock) {
  let last: { uptimeMs: number; askedAt: number; heardAt: number } | undefined;
  return {
    async check(readUptimeMs: () => Promise<number>): Promise<boolean> {
      const askedAt = clock.now();
      const uptimeMs = await readUptimeMs();
      const heardAt = clock.now();
      if (last) {
        const least = last.uptimeMs + (askedAt - last.heardAt) * (1 - CLOCK_TOLERANCE) - 2;
        const window = (heardAt - last.askedAt) * (1 + CLOCK_TOLERANCE) + 2;
        const wrapped = last.uptimeMs + window >= 2 ** 32;
        if (uptimeMs < least && uptimeMs <= window && !wrapped) return true;
      }
      last = { uptimeMs, askedAt, heardAt };
      return false;
    },
    accept() {
      last = undefined;
    },
  };
}
