import type { MotorStatus, MotorWarning } from "../control/motor.js";
import { checkInteger } from "../core/check.js";
import { MotorError, messageOf, throwIfAborted } from "../core/error.js";
import type { Carriage } from "../rig/carriage.js";
import type { Rig } from "../rig/rig.js";
import type { Camera, Frame } from "./frame.js";
import { shootFrames } from "./frame-loop.js";
import type { ShootPlan } from "./plan.js";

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
  if (fingerprint(plan.rig) !== fingerprint(carriage.rig)) {
    throw new MotorError("rig-mismatch", "The plan was made for another rig. Plan again with carriage.rig.");
  }
  checkInteger("firstFrame", options.firstFrame ?? 0, 0, plan.request.frames - 1);
  throwIfAborted(options.signal);

  const { motor } = carriage;
  const { signal } = options;
  const ending = new AbortController();
  let halt: MotorError | undefined;
  let status: MotorStatus;
  const fail = (reason: unknown) => {
    if (ending.signal.aborted) return;
    ending.abort(reason);
    // The loop may be waiting on a slow callback, and the motor must not. A failure becomes a halt event.
    if (!halt) carriage.stop().catch(() => {});
  };
  const onAbort = () => fail(signal?.reason);
  signal?.addEventListener("abort", onAbort);
  const unsubscribe = [
    carriage.on("warning", (warning) => options.onWarning?.(warning)),
    motor.on("status", (latest) => {
      status = latest;
    }),
    motor.on("halt", (error) => {
      halt ??= error;
      fail(error);
    }),
  ];
  try {
    await motor.enable();
    status = await motor.status();
    await shootFrames(carriage, plan, { ...options, signal: ending.signal, fail, status: () => status });
    await motor.disable();
  } catch (error) {
    fail(error);
    const still = await motor.disable().then(
      () => true,
      async () => !(await motor.close()).mayBeRunning,
    );
    if (halt) throw halt;
    if (still && signal?.aborted) throw signal.reason;
    throw withStatement(ending.signal.reason, still);
  } finally {
    signal?.removeEventListener("abort", onAbort);
    for (const stopListening of unsubscribe) stopListening();
  }
}

/** The same for two rigs whose keys differ only in their order. */
function fingerprint(rig: Rig): string {
  return JSON.stringify(rig, (_key, value: unknown) =>
    typeof value === "object" && value !== null ? Object.fromEntries(Object.entries(value).sort()) : value,
  );
}

function withStatement(error: unknown, still: boolean): MotorError {
  if (error instanceof MotorError && error.mayBeRunning === !still) return error;
  const why = messageOf(error).replace(/\.?$/, ".");
  if (!still) {
    const message = `${why} The motor may still be running: cut its power.`;
    return new MotorError("stop-unconfirmed", message, { cause: error, mayBeRunning: true });
  }
  const { code, cause } =
    error instanceof MotorError ? error : ({ code: "callback-failed", cause: error } as const);
  return new MotorError(code, `${why} The motor is stopped.`, { cause, mayBeRunning: false });
}
