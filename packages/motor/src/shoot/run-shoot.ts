import type { MotorStatus, MotorWarning } from "../control/motor.js";
import { checkInteger } from "../core/check.js";
import { sleep } from "../core/clock.js";
import { MotorError, messageOf, throwIfAborted } from "../core/error.js";
import type { Carriage } from "../rig/carriage.js";
import { type Camera, type Frame, takeFrame } from "./frame.js";
import { framePosition, type ShootPlan } from "./plan.js";
import { steer } from "./steering.js";

export interface ShootOptions {
  /** Takes each frame. It is called in addition to the trigger of a rig whose camera is `controller`. */
  camera?: Camera;
  /** Gets each frame once its exposure is over. If it throws, the shoot stops. */
  onFrame?(frame: Frame): void | Promise<void>;
  onProgress?(progress: { done: number; total: number }): void;
  onWarning?(warning: MotorWarning): void;
  /** The index at which to take up an interrupted shoot. */
  firstFrame?: number;
  /** How long `camera` may take beyond the exposure. The default is 60000. */
  timeoutMs?: number;
  /** Stops the motor, then rejects with the signal's reason. */
  signal?: AbortSignal;
}

/**
 * Enables the motor, shoots a plan and returns to safe start. It never resumes by itself: a failure rejects with
 * a `MotorError` whose `mayBeRunning` is set. So does an abort after which standstill cannot be confirmed.
 */
export async function runShoot(
  carriage: Carriage,
  plan: ShootPlan,
  options: ShootOptions = {},
): Promise<void> {
  if (plan.problems.length > 0) {
    throw new MotorError("cannot-shoot", plan.problems.map(({ message }) => message).join(" "));
  }
  if (JSON.stringify(plan.rig) !== JSON.stringify(carriage.rig)) {
    throw new MotorError("rig-mismatch", "The plan was made for another rig. Plan again with carriage.rig.");
  }
  checkInteger("firstFrame", options.firstFrame ?? 0, 0, plan.request.frames - 1);
  throwIfAborted(options.signal);

  const { motor } = carriage;
  const ending = new AbortController();
  let halt: MotorError | undefined;
  let status: MotorStatus | undefined;
  const onAbort = () => ending.abort(options.signal?.reason);
  options.signal?.addEventListener("abort", onAbort);
  const unsubscribe = [
    carriage.on("warning", (warning) => options.onWarning?.(warning)),
    motor.on("status", (latest) => {
      status = latest;
    }),
    motor.on("halt", (error) => {
      halt ??= error;
      ending.abort(error);
    }),
  ];
  try {
    await motor.enable();
    status = await motor.status();
    await shootFrames(carriage, plan, { ...options, signal: ending.signal }, () => status);
    await motor.disable();
  } catch (error) {
    ending.abort(error);
    try {
      await motor.disable();
    } catch (stopError) {
      // This tells that the motor may be running, which matters more than why the shoot ended.
      const mayBeRunning = (await motor.close()).mayBeRunning;
      if (!halt && mayBeRunning)
        throw new MotorError("stop-unconfirmed", `${messageOf(stopError)} The motor may still be running.`, {
          cause: stopError,
          mayBeRunning,
        });
    }
    if (halt) throw halt;
    if (options.signal?.aborted) throw options.signal.reason;
    const { code, cause } =
      error instanceof MotorError ? error : { code: "callback-failed" as const, cause: error };
    const message = `${messageOf(error).replace(/\.?$/, ".")} The motor is stopped.`;
    throw new MotorError(code, message, { cause, mayBeRunning: false });
  } finally {
    options.signal?.removeEventListener("abort", onAbort);
    for (const stopListening of unsubscribe) stopListening();
  }
}

async function shootFrames(
  carriage: Carriage,
  plan: ShootPlan,
  options: ShootOptions & { signal: AbortSignal },
  status: () => MotorStatus | undefined,
) {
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
    let due = origin + (index - firstFrame) * intervalMs;
    const missed = Math.floor((clock.now() - due) / intervalMs);
    if (missed > 0) {
      // Catching up would shoot a burst, which shows in the clip as a stall.
      origin += missed * intervalMs;
      due += missed * intervalMs;
      const message = `Frame ${index + 1} missed its time, so the rest come ${(missed * intervalMs) / 1000} s later.`;
      options.onWarning?.({ code: "frame-late", message });
    }
    await wait(due - clock.now());
    if (!status()?.enabled) throw new MotorError("interrupted", "The motor was disabled during the shoot.");

    const isLast = index === frames - 1;
    const shot = takeFrame(carriage, plan, { ...options, index, due, volts: status()?.volts });
    const steering = mode === "continuous" && steer(carriage, plan, { index, signal });
    const record = shot.then(async (frame) => {
      await options.onFrame?.(frame);
      options.onProgress?.({ done: index + 1, total: frames });
    });
    await Promise.all([record, steering]);
    if (mode !== "continuous" && !isLast) await moveAndSettle(index + 1);
  }
}
