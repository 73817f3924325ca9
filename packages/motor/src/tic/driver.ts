import { type Driver, expectReadBack, readTwice } from "../control/driver.js";
import type { Link } from "../control/link.js";
import type { Motor, MotorWarning, StepperOptions } from "../control/motor.js";
import { MOTOR_OPTIONS, openMotor } from "../control/open-motor.js";
import { concat, readLittleEndian } from "../core/bytes.js";
import { MotorError } from "../core/error.js";
import { checkOptions } from "../core/options.js";
import { collectExactly, createRestartWatch } from "../pololu/session.js";
import { closingOnFailure, type Transport } from "../transport/transport.js";
import {
  createDecoder,
  encode,
  maxBlockLength,
  TIC_CODEC_OPTIONS,
  type TicCodecOptions,
  type TicCommand,
  type TicQuery,
} from "./codec.js";
import { errorNames, FLAGS, MICROSTEPS, NUMBERS, SETTINGS, STEP_RATE } from "./tables.js";

export interface TicOptions extends StepperOptions, Omit<TicCodecOptions, "product"> {
  /** Steps/s², up and down. The default is what the Tic has stored. */
  acceleration?: number;
}

/** The Tic's speed unit is one step in 10000 s, and its acceleration unit one step/s in 100 s. */
const SPEED_SCALE = 10_000;
const ACCELERATION_SCALE = 100;
const TO_POSITION = 1;

const NO_WATCHDOG: MotorWarning = {
  code: "no-watchdog",
  message:
    "The Tic's command timeout is off, so it runs on if this computer dies. Turn it on in the Control Center.",
};

/** Opens a Pololu Tic on its TTL serial pins, set to Serial/I²C/USB control. */
export function openTic(transport: Transport, options: TicOptions = {}): Promise<Motor> {
  return closingOnFailure(transport, () => {
    checkOptions<TicOptions>("options", options, {
      ...MOTOR_OPTIONS,
      ...TIC_CODEC_OPTIONS,
      acceleration: [1, 2e7],
    });
    const traits = { type: "tic", name: "Tic", replyTimeoutMs: 200 } as const;
    return openMotor(transport, traits, options, (link) => connect(link, options));
  });
}

async function connect(link: Link, options: TicOptions): Promise<Driver> {
  const { deviceNumber, crcForCommands, crcForResponses, sevenBitResponses, fourteenBitDeviceNumber } =
    options;
  const framing = {
    deviceNumber,
    crcForCommands,
    crcForResponses,
    sevenBitResponses,
    fourteenBitDeviceNumber,
  };
  const send = (command: TicCommand) => link.send(encode(command, framing));
  const get = <Query extends TicQuery>(query: Query) =>
    link.request(encode(query, framing), collectExactly(createDecoder(query, framing)));
  const keepAlive = () => send({ type: "resetCommandTimeout" });

  /** Reads neighbouring variables at once, and returns a look-up into them. */
  async function getRange(first: keyof typeof NUMBERS, last: keyof typeof NUMBERS) {
    const start = NUMBERS[first][0];
    const end = NUMBERS[last][0] + Math.abs(NUMBERS[last][1]);
    let bytes: Uint8Array = new Uint8Array();
    for (let offset: number = start; offset < end; offset = start + bytes.length) {
      const length = Math.min(end - offset, maxBlockLength(framing));
      bytes = concat(bytes, await get({ type: "getVariable", offset, length }));
    }
    const value = (name: keyof typeof NUMBERS) => {
      const [offset, length] = NUMBERS[name];
      return readLittleEndian(bytes, offset - start, Math.abs(length), length < 0);
    };
    return { bytes, value };
  }

  async function set(name: "MaxSpeed" | "MaxAccel" | "MaxDecel" | "TargetPosition", value: number) {
    await send({ type: `set${name}`, value });
    expectReadBack(`Tic's ${name}`, value, await get({ type: `get${name}` }));
  }

  await send({ type: "enterSafeStart" });
  // What went wrong before now, such as the timeout that ended the last program's hold, is no present fault.
  await keepAlive();
  await get({ type: "getErrorsOccurred" });
  const stored = await readTwice(async () => ({
    timeout: readLittleEndian(
      await get({ type: "getSetting", offset: SETTINGS.commandTimeout, length: 2 }),
      0,
      2,
    ),
    stepMode: await get({ type: "getStepMode" }),
    accel: await get({ type: "getMaxAccel" }),
    decel: await get({ type: "getMaxDecel" }),
  }));
  const microsteps = MICROSTEPS[stored.stepMode];
  if (!microsteps) throw new MotorError("invalid-reply", `${stored.stepMode} is not a step mode.`);
  const { acceleration } = options;
  const accel = acceleration && Math.round(ACCELERATION_SCALE * acceleration);
  const restarts = createRestartWatch(link.clock);

  async function goTo(target: number, speed: number) {
    await keepAlive();
    await set("MaxSpeed", Math.round(Math.abs(speed) * SPEED_SCALE));
    await set("TargetPosition", target);
  }

  return {
    abilities: {
      position: true,
      voltage: true,
      trigger: false,
      speedUnit: "steps/s",
      minSpeed: STEP_RATE.min,
      maxSpeed: STEP_RATE.max,
      acceleration: (accel || Math.min(stored.accel, stored.decel || stored.accel)) / ACCELERATION_SCALE,
      microsteps,
      ...(stored.timeout > 0 && { watchdogMs: stored.timeout }),
    },
    warnings: stored.timeout > 0 ? [] : [NO_WATCHDOG],
    async read() {
      await keepAlive();
      const goal = await getRange("getPlanningMode", "getTargetPosition");
      const place = await getRange("getCurrentPosition", "getCurrentVelocity");
      const time = link.clock.now();
      const state = await getRange("getOperationState", "getErrorsOccurred");
      let volts = 0;
      const restarted = await restarts.check(async () => {
        const supply = await getRange("getVinVoltage", "getUpTime");
        volts = supply.value("getVinVoltage") / 1000;
        return supply.value("getUpTime");
      });
      const position = place.value("getCurrentPosition");
      const speed = place.value("getCurrentVelocity") / SPEED_SCALE;
      const errors = state.value("getErrorStatus");
      const underWay =
        goal.value("getPlanningMode") === TO_POSITION && goal.value("getTargetPosition") !== position;
      return {
        time,
        moving: speed !== 0 || (underWay && errors === 0),
        position,
        speed,
        volts,
        // Many errors clear themselves and leave only safe start, which would not tell the cause.
        faults: errorNames(errors && errors | state.value("getErrorsOccurred")),
        restarted,
        positionUncertain: ((state.bytes[1]! >> FLAGS.getPositionUncertain) & 1) === 1,
      };
    },
    acceptRestart: restarts.accept,
    async enable() {
      await send({ type: "setTargetVelocity", value: 0 });
      if (accel) {
        await set("MaxAccel", accel);
        await set("MaxDecel", accel);
      }
      await send({ type: "energize" });
      await send({ type: "exitSafeStart" });
      await get({ type: "getErrorsOccurred" });
    },
    async stop(kind) {
      await send(kind === "now" ? { type: "haltAndHold" } : { type: "setTargetVelocity", value: 0 });
      if (kind !== "ramp") await send({ type: "enterSafeStart" });
    },
    // A run is a move to the limit, so that the Tic stops there without the host.
    run: (speed, bound) => goTo(bound, speed),
    goTo,
    setPosition: (value) => send({ type: "haltAndSetPosition", value }),
  };
}
