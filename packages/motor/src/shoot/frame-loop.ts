import type { MotorStatus } from "../control/motor.js";
import { sleep } from "../core/clock.js";
import { MotorError, throwIfAborted } from "../core/error.js";
import type { Carriage } from "../rig/carriage.js";
import { takeFrame } from "./frame.js";
import { framePosition, type ShootPlan } from "./plan.js";
import type { ShootOptions } from "./run-shoot.js";
import { steer } from "./steering.js";

interface LoopOptions extends ShootOptions {
  /** Aborts when anything ends the shoot. */
  signal: AbortSignal;
  fail(error: unknown): void;
  status(): MotorStatus;
}

/** Takes the frames of a plan on an enabled motor, each at its place and time. */
export async function shootFrames(carriage: Carriage, plan: ShootPlan, options: LoopOptions): Promise<void> {
  const { clock, rig } = carriage;
  const { frames, intervalMs, mode } = plan.request;
  const { signal, firstFrame = 0 } = options;
  const wait = async (delayMs: number) => {
    await sleep(clock, delayMs, signal);
    throwIfAborted(signal);
  };
  const moveAndSettle = async (index: number) => {
    await carriage.moveTo(framePosition(plan, index), { signal });
    await wait(rig.settleMs);
  };

  await moveAndSettle(firstFrame);
  // Every frame is timed from this one, so that a late frame delays no other.
  let origin = clock.now();
  for (let index = firstFrame; index < frames; index++) {
    const dueAt = () => origin + (index - firstFrame) * intervalMs;
    await wait(dueAt() - clock.now());
    const missedMs = Math.floor((clock.now() - dueAt()) / intervalMs) * intervalMs;
    if (missedMs > 0) {
      // Catching up would shoot a burst, which shows in the clip as a stall.
      origin += missedMs;
      const message = `Frame ${index + 1} missed its time, so the rest come ${missedMs / 1000} s later.`;
      options.onWarning?.({ code: "frame-late", message });
    }
    const { enabled, volts } = options.status();
    if (!enabled) throw new MotorError("interrupted", "The motor was disabled during the shoot.");

    const shot = takeFrame(carriage, plan, { ...options, index, due: dueAt(), volts });
    // No frame waits for a change of speed. If the next change overtakes this one, no harm is done.
    if (mode === "continuous") {
      steer(carriage, plan, { index, signal }).catch((error: unknown) => {
        if (!(error instanceof MotorError && error.code === "interrupted")) options.fail(error);
      });
    }
    const frame = await shot;
    await options.onFrame?.(frame);
    options.onProgress?.({ done: index + 1, total: frames });
    if (mode !== "continuous" && index + 1 < frames) await moveAndSettle(index + 1);
  }
}
