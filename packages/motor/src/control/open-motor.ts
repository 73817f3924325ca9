import { INT32_MAX, INT32_MIN } from "../core/bytes.js";
import { checkInteger } from "../core/check.js";
import { createSystemClock } from "../core/clock.js";
import { isTransient, MotorError, throwIfAborted } from "../core/error.js";
import { checkOptions, type Shape } from "../core/options.js";
import type { Transport } from "../transport/transport.js";
import { createBatteryGuard } from "./battery-guard.js";
import type { ControllerTraits, Driver } from "./driver.js";
import { Link } from "./link.js";
import type { Motor, StepperOptions, Travel } from "./motor.js";
import { createSupervisedMotor } from "./supervised-motor.js";
import { Supervisor } from "./supervisor.js";

export const LINK_TIMEOUT_MS = 2000;
const CONNECT_TRIES = 5;

export const MOTOR_OPTIONS: Shape<StepperOptions> = {
  battery: "later",
  echo: "boolean",
  replyTimeoutMs: [1, 60_000],
  linkTimeoutMs: [1, 60_000],
  signal: "signal",
  clock: "clock",
  travel: "later",
  speed: [1e-4, Infinity],
};

function checkTravel(travel: Travel): void {
  checkOptions("travel", travel, { min: "later", max: "later" });
  checkInteger("travel.min", travel.min, INT32_MIN, INT32_MAX);
  checkInteger("travel.max", travel.max, travel.min, INT32_MAX);
}

/** Opens a controller and leaves it standing still in safe start. The driver has checked `options`' shape. */
export async function openMotor(
  transport: Transport,
  traits: ControllerTraits,
  options: StepperOptions,
  connect: (link: Link) => Promise<Driver>,
): Promise<Motor> {
  const { clock = createSystemClock(), echo = false, signal, travel } = options;
  const { replyTimeoutMs = traits.replyTimeoutMs, linkTimeoutMs = LINK_TIMEOUT_MS } = options;
  if (travel !== undefined) checkTravel(travel);
  const battery = options.battery === undefined ? undefined : createBatteryGuard(options.battery);
  const link = new Link(transport, { clock, echo, replyTimeoutMs, spacingMs: traits.spacingMs ?? 0 });
  const onAbort = () => void link.close();
  try {
    signal?.addEventListener("abort", onAbort);
    const driver = await connectWithRetries(traits.name, () => connect(link), signal);
    // A controller that answers is brought to rest before an abort closes it.
    signal?.removeEventListener("abort", onAbort);
    const supervisor = new Supervisor(driver, link, { name: traits.name, linkTimeoutMs, battery });
    // An earlier program may have died and left the motor running.
    if (!(await supervisor.bringToRest("safe"))) {
      throw await supervisor.halt({ code: "stop-unconfirmed", message: `The ${traits.name} does not stop.` });
    }
    if (battery) await supervisor.observe();
    if (battery && !driver.abilities.voltage) {
      throw new MotorError(
        "unsupported-operation",
        `The ${traits.name} cannot measure its supply. Leave out battery.`,
      );
    }
    if (travel && !driver.abilities.position) {
      throw new MotorError(
        "unsupported-operation",
        `The ${traits.name} counts no steps. For travel limits, use openCarriage.`,
      );
    }
    throwIfAborted(signal);
    const motor = createSupervisedMotor(supervisor, traits, options);
    supervisor.startPolling();
    return motor;
  } catch (error) {
    signal?.removeEventListener("abort", onAbort);
    await link.close();
    throw error;
  }
}

async function connectWithRetries(name: string, connect: () => Promise<Driver>, signal?: AbortSignal) {
  for (let tries = 1; ; tries++) {
    throwIfAborted(signal);
    try {
      return await connect();
    } catch (cause) {
      throwIfAborted(signal);
      const lost = cause instanceof MotorError && cause.code === "link-lost";
      if (!lost && !isTransient(cause)) throw cause;
      if (!lost && tries < CONNECT_TRIES) continue;
      const advice = "Check the port, its power, the baud rate, the address and the checksum settings.";
      const message = `The ${name} does not answer. ${cause.message} ${advice}`;
      throw new MotorError("open-failed", message, { cause, mayBeRunning: true });
    }
  }
}
