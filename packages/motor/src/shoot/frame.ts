import { type Clock, sleep } from "../core/clock.js";
import { MotorError, messageOf, throwIfAborted } from "../core/error.js";
import type { Carriage } from "../rig/carriage.js";
import { shotMs } from "./demands.js";
import type { ShootPlan } from "./plan.js";

/** One picture of a shoot. */
export interface Frame {
  /** Counts from 0. */
  index: number;
  /** Epoch ms at which the camera was triggered. */
  time: number;
  /** How long after its planned time that was. */
  lateMs: number;
  /** Metres. */
  position: number;
  /** The supply, where the controller measures it. */
  volts?: number;
  /** What the camera returned. */
  file?: string;
}

export interface CameraOptions {
  /** Aborts when the shoot ends, or the camera has run out of time. */
  signal: AbortSignal;
}

/** Takes one picture. A string that it returns or resolves to is the file's name. It should heed `signal`. */
export type Camera = (frame: Frame, options: CameraOptions) => unknown;

interface FrameOptions {
  index: number;
  due: number;
  volts: number | undefined;
  camera?: Camera;
  cameraTimeoutMs?: number;
  signal: AbortSignal;
}

/** Triggers the camera, and resolves once the exposure is over, however soon the trigger returns. */
export async function takeFrame(carriage: Carriage, plan: ShootPlan, options: FrameOptions): Promise<Frame> {
  const { clock, rig } = carriage;
  const { index, due, volts, camera, signal, cameraTimeoutMs = 60_000 } = options;
  const { exposureMs } = plan.request;
  const position = carriage.position();
  if (position === undefined)
    throw new MotorError("position-unknown", "The controller has lost its position.");
  const time = clock.now();
  const frame: Frame = { index, time, lateMs: time - due, position, ...(volts !== undefined && { volts }) };

  const [file, firedAt] = await Promise.all([
    camera && callCamera(camera, frame, clock, shotMs(rig, exposureMs) + cameraTimeoutMs, signal),
    fireController(carriage, exposureMs, signal),
  ]);
  await sleep(clock, firedAt + shotMs(rig, exposureMs) - clock.now(), signal);
  return { ...frame, time: firedAt, lateMs: firedAt - due, ...(typeof file === "string" && { file }) };
}

/** Resolves to when the contact closed, which is later than the call when the link is busy. */
async function fireController(
  { rig: { camera }, motor, clock }: Carriage,
  exposureMs: number,
  signal: AbortSignal,
) {
  if (camera.type !== "controller") return clock.now();
  const durationMs = camera.bulb ? Math.round(exposureMs) : camera.pulseMs;
  await motor.trigger({ durationMs, signal });
  return clock.now() - durationMs;
}

async function callCamera(camera: Camera, frame: Frame, clock: Clock, timeoutMs: number, outer: AbortSignal) {
  const failed = (why: string, cause?: unknown) =>
    new MotorError("camera-failed", `The camera failed at frame ${frame.index + 1}: ${why}`, { cause });
  const call = new AbortController();
  const onAbort = () => call.abort(outer.reason);
  const timer = clock.setTimeout(() => call.abort(failed(`no answer came in ${timeoutMs} ms.`)), timeoutMs);
  outer.addEventListener("abort", onAbort);
  try {
    const abandoned = new Promise<never>((_, reject) => {
      call.signal.addEventListener("abort", () => reject(call.signal.reason));
    });
    return await Promise.race([abandoned, camera(frame, { signal: call.signal })]);
  } catch (cause) {
    throwIfAborted(call.signal);
    throw failed(messageOf(cause), cause);
  } finally {
    clock.clearTimeout(timer);
    outer.removeEventListener("abort", onAbort);
  }
}
