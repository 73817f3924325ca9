import { type Driver, expectReadBack, readTwice, succeeds } from "../control/driver.js";
import type { Link } from "../control/link.js";
import type { Motor, StepperOptions } from "../control/motor.js";
import { MOTOR_OPTIONS, openMotor } from "../control/open-motor.js";
import { sleep } from "../core/clock.js";
import { MotorError } from "../core/error.js";
import { checkOptions } from "../core/options.js";
import { closingOnFailure, type Transport } from "../transport/transport.js";
import { createDecoder, replyValue } from "./decode.js";
import { encode, MAX_U32, NMX_CODEC_OPTIONS, type NmxCodecOptions, type NmxCommand } from "./encode.js";
import { STEP_RATE } from "./tables.js";

export interface NmxOptions extends StepperOptions, NmxCodecOptions {
  /** Steps/s, up to 5000. The default is 4000. */
  maxSpeed?: number;
  /** Steps/s² for `run`. The default is 4000. The NMX shapes a `moveTo` by itself. */
  acceleration?: number;
  /** Least time between two requests, up to 500. The default is 90, as in the vendor's own program. */
  spacingMs?: number;
}

/** Both leave the 1000 ms watchdog fed. */
const LONGEST_BRAKING_MS = 900;
const LONGEST_SPACING_MS = 500;

/** Opens one motor of a Dynamic Perception NMX, and turns its watchdog on. */
export function openNmx(transport: Transport, options: NmxOptions = {}): Promise<Motor> {
  return closingOnFailure(transport, () => {
    const { spacingMs = 90 } = checkOptions("options", options, {
      ...MOTOR_OPTIONS,
      ...NMX_CODEC_OPTIONS,
      maxSpeed: [STEP_RATE.min, STEP_RATE.max],
      acceleration: [1, 1e7],
      spacingMs: [0, LONGEST_SPACING_MS],
    });
    const traits = { type: "nmx", name: "NMX", replyTimeoutMs: 500, spacingMs } as const;
    return openMotor(transport, traits, options, (link) => connect(link, options));
  });
}

async function connect(link: Link, options: NmxOptions): Promise<Driver> {
  const { clock } = link;
  const maxSpeed = Math.ceil(options.maxSpeed ?? 4000);
  const { acceleration = 4000, address, motor } = options;
  const route = { address, motor };
  /** Runs need joystick mode, which refuses moves. Unknown after a request whose fate is unknown. */
  let mode: "moves" | "joystick" | undefined;
  let runSpeed = 0;
  let restarted = false;
  /** The restart flag clears when read, so a lost reply may have taken it along. */
  let flagMayBeLost = false;
  let triggerMs: number | undefined;

  function ask<Command extends NmxCommand>(command: Command) {
    const decoder = createDecoder();
    return link.request(encode(command, route), (bytes) => {
      const events = decoder.push(bytes);
      return events.length > 0 ? { value: replyValue(command, events) } : undefined;
    });
  }

  const askOnce = (command: NmxCommand) => succeeds(ask(command));

  async function enter(wanted: "moves" | "joystick") {
    if (mode === wanted) return;
    mode = undefined;
    await ask({ type: "setJoystickMode", value: wanted === "joystick" });
    // Leaving joystick mode turns the watchdog off.
    await ask({ type: "setWatchdog", value: true });
    mode = wanted;
  }

  async function inMoveMode(...commands: NmxCommand[]) {
    await enter("moves");
    mode = undefined;
    for (const command of commands) await ask(command);
    mode = "moves";
  }

  async function configure() {
    await inMoveMode(
      { type: "setMaxSpeed", value: maxSpeed },
      { type: "setContinuousAccel", value: acceleration },
    );
    expectReadBack("NMX's max speed", maxSpeed, await ask({ type: "getMaxSpeed" }));
  }

  async function checkForRestart() {
    if (restarted) return;
    const doubtful = flagMayBeLost;
    flagMayBeLost = true;
    const flag = await ask({ type: "getPowerCycled" });
    restarted = flag === 1;
    // A restart also brings back the default max speed.
    if ((doubtful || flag > 1) && !restarted)
      restarted = (await readTwice(() => ask({ type: "getMaxSpeed" }))) !== maxSpeed;
    flagMayBeLost = false;
  }

  /** With no safe start, a restarted NMX would obey. */
  async function refuseIfRestarted() {
    await checkForRestart();
    if (restarted) throw new MotorError("refused", "The NMX has restarted.");
  }

  /** In joystick mode this has no reply, so each poll sends it again. */
  const sendSpeed = (value: number) => link.send(encode({ type: "setContinuousSpeed", value }, route));

  await ask({ type: "stopMotor" });
  await ask({ type: "getPowerCycled" });
  await configure();
  const microsteps = await readTwice(() => ask({ type: "getMicrosteps" }));

  return {
    abilities: {
      position: true,
      voltage: true,
      trigger: true,
      speedUnit: "steps/s",
      minSpeed: STEP_RATE.min,
      maxSpeed,
      acceleration,
      microsteps,
      watchdogMs: 1000,
    },
    warnings: [],
    overrunsBound: true,
    async read() {
      // In this order, a position that comes with "not running" is final.
      const moving = (await ask({ type: "isMotorRunning" })) !== 0;
      const position = await ask({ type: "getPosition" });
      const time = clock.now();
      await checkForRestart();
      if (runSpeed !== 0 && moving && !restarted) await sendSpeed(runSpeed);
      const volts = (await ask({ type: "getVoltage" })) / 100;
      return { time, moving, position, volts, faults: [], restarted };
    },
    acceptRestart() {
      restarted = false;
      mode = undefined;
      triggerMs = undefined;
      runSpeed = 0;
    },
    async enable() {
      await configure();
      await inMoveMode({ type: "setMotorSleep", value: false }, { type: "setMotorEnable", value: true });
    },
    async stop(kind) {
      const speed = Math.abs(runSpeed);
      runSpeed = 0;
      if (speed > 0 && kind !== "now") {
        await sendSpeed(0);
        await sleep(clock, Math.min(LONGEST_BRAKING_MS, (1000 * speed) / acceleration));
      }
      // The next run enters joystick mode anew, which is what lets a speed start the motor again.
      if (mode === "joystick") mode = undefined;
      await ask({ type: "stopMotor" });
      // A disabled motor ignores moves, which stands in for a safe start.
      if (kind !== "ramp") await ask({ type: "setMotorEnable", value: false });
    },
    async run(speed) {
      await enter("joystick");
      const wasRunning = runSpeed !== 0;
      if (!wasRunning) await refuseIfRestarted();
      runSpeed = speed;
      await sendSpeed(speed);
      if (wasRunning || (await ask({ type: "isMotorRunning" })) !== 0) return;
      mode = undefined;
      runSpeed = 0;
      throw new MotorError("refused", "The NMX did not start.");
    },
    async goTo(target, speed, from) {
      // sendTo would run at max speed in quarter steps, whatever the microstep setting.
      await inMoveMode({ type: "setContinuousSpeed", value: speed });
      await refuseIfRestarted();
      const steps = Math.min(MAX_U32, Math.abs(target - from));
      await askOnce({ type: "move", direction: target > from ? 1 : 0, steps });
    },
    setPosition: (value) => inMoveMode({ type: "setPosition", value }),
    async trigger(durationMs, wait) {
      for (let tries = 0; triggerMs !== durationMs; tries++) {
        if (tries === 3) return false;
        const enabled = await askOnce({ type: "setCameraEnable", value: true });
        if (enabled && (await askOnce({ type: "setTriggerTime", value: durationMs }))) triggerMs = durationMs;
      }
      const confirmed = await askOnce({ type: "exposeNow" });
      await wait();
      return confirmed;
    },
  };
}
