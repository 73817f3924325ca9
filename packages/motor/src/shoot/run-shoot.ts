import type { MotorStatus, MotorWarning } from "../control/motor.js";
import { checkInteger, checkMethods } from "../core/check.js";
import { MotorError, messageOf, throwIfAborted } from "../core/error.js";
import { checkOptions, type Shape } from "../core/options.js";
import type { Carriage } from "../rig/carriage.js";
import type { Camera, Frame } from "./frame.js";
import { shootFrames } from "./frame-loop.js";
import { checkPlan, planShoot, type ShootPlan } from "./plan.js";

/** Counts frames. */
export interface ShootProgress {
  done: number;
  total: number;
}

export interface ShootOptions {
  /** Takes each frame. It is called in addition to the trigger of a rig whose camera is `controller`. */
  camera?: Camera;
  /** Gets each frame once its exposure is over. If it throws, the shoot stops. */
  onFrame?(frame: Frame): void | Promise<void>;
  onProgress?(progress: ShootProgress): void;
  onWarning?(warning: MotorWarning): void;
  /** The index, from 0, at which to take up an interrupted shoot. */
  firstFrame?: number;
  /** How long `camera` may take beyond the exposure. The default is 60000. */
  cameraTimeoutMs?: number;
  /** Stops the motor, then rejects with the signal's reason. */
  signal?: AbortSignal;
}

const OPTIONS: Shape<ShootOptions> = {
  camera: "function",
  onFrame: "function",
  onProgress: "function",
  onWarning: "function",
  firstFrame: "later",
  cameraTimeoutMs: [0, 86_400_000],
  signal: "signal",
};

/**
 * Enables the motor, shoots a plan and returns to safe start. It never resumes by itself: a failure rejects with
 * a `MotorError` whose `mayBeRunning` is set. So does an abort after which standstill cannot be confirmed.
 */
export async function runShoot(
  carriage: Carriage,
  plan: ShootPlan,
  options: ShootOptions = {},
): Promise<void> {
  checkMethods("carriage", carriage, "a carriage from openCarriage", ["position", "moveTo"]);
  checkOptions("options", options, OPTIONS);
  // A plan is plain data, and one that was stored or edited may no longer match its own `problems`.
  const checked = planShoot(checkPlan(plan).rig, plan.request);
  if (checked.problems.length > 0) {
    throw new MotorError("cannot-shoot", checked.problems.map(({ message }) => message).join(" "));
  }
  // Both have been through the schema, which puts their keys in one order.
  if (JSON.stringify(checked.rig) !== JSON.stringify(carriage.rig)) {
    throw new MotorError("rig-mismatch", "The plan was made for another rig. Plan again with carriage.rig.");
  }
  checkInteger("firstFrame", options.firstFrame ?? 0, 0, checked.request.frames - 1);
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
    await shootFrames(carriage, checked, { ...options, signal: ending.signal, fail, status: () => status });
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
