import { type Driver, expectReadBack, readTwice } from "../control/driver.js";
import type { Link } from "../control/link.js";
import type { Motor, MotorOptions, MotorWarning } from "../control/motor.js";
import { MOTOR_OPTIONS, openMotor } from "../control/open-motor.js";
import { checkInteger } from "../core/check.js";
import { MotorError } from "../core/error.js";
import { checkOptions } from "../core/options.js";
import { POLOLU_OPTIONS, type PololuOptions } from "../pololu/framing.js";
import { collectExactly, createRestartWatch } from "../pololu/session.js";
import { closingOnFailure, type Transport } from "../transport/transport.js";
import { createDecoder, encode, type SmcCommand } from "./codec.js";
import { errorNames, FULL_SPEED, type SmcVariable } from "./tables.js";

export interface SmcOptions extends MotorOptions, PololuOptions {
  /** The command timeout stored in the controller, which cannot be read over serial. The default, 0, is off. */
  commandTimeoutMs?: number;
}

const FIRMWARE = { type: "getFirmwareVersion" } as const;

const NO_WATCHDOG: MotorWarning = {
  code: "no-watchdog",
  message:
    "The Simple Motor Controller runs on if this computer dies. Turn on its command timeout in Pololu's Control Center, and give the value as commandTimeoutMs.",
};

/** Opens a Pololu Simple Motor Controller G2, set to Serial/USB input and binary commands. */
export function openSmc(transport: Transport, options: SmcOptions = {}): Promise<Motor> {
  return closingOnFailure(transport, () => {
    checkOptions<SmcOptions>("options", options, {
      ...MOTOR_OPTIONS,
      ...POLOLU_OPTIONS,
      commandTimeoutMs: "later",
    });
    const traits = { type: "smc", name: "Simple Motor Controller", replyTimeoutMs: 200 } as const;
    return openMotor(transport, traits, options, (link) => connect(link, options));
  });
}

async function connect(link: Link, options: SmcOptions): Promise<Driver> {
  const watchdogMs = checkInteger("commandTimeoutMs", options.commandTimeoutMs ?? 0, 0, 655_350);
  const { deviceNumber, crcForCommands, crcForResponses } = options;
  const framing = { deviceNumber, crcForCommands, crcForResponses };
  const send = (command: SmcCommand) => link.send(encode(command, framing));
  const get = (value: SmcVariable) => {
    const query = { type: "getVariable", value } as const;
    return link.request(encode(query, framing), collectExactly(createDecoder(query, framing)));
  };
  const getSpeed = async (variable: "speed" | "targetSpeed") => {
    const speed = await get(variable);
    if (Math.abs(speed) > FULL_SPEED) throw new MotorError("invalid-reply", `${speed} is not a speed.`);
    return speed;
  };
  const collectFirmware = () => collectExactly(createDecoder(FIRMWARE, framing));
  const restarts = createRestartWatch(link.clock);
  /** Many errors clear themselves and leave only safe start, which would not tell the cause. */
  let errorsSinceEnable = 0;

  // The Pololu form starts with the byte from which the TTL port learns the baud rate.
  await link.send(encode({ type: "stopMotor" }, { ...framing, deviceNumber: deviceNumber ?? 13 }));
  await send({ type: "stopMotor" });
  await get("errorsOccurred");
  const firmware = await readTwice(() => link.request(encode(FIRMWARE, framing), collectFirmware()));

  /** All variables are two bytes long, so replies that lag by one look right. This longer one cannot. */
  function confirmInStep() {
    const collect = collectFirmware();
    return link.request(encode(FIRMWARE, framing), (bytes) => {
      const reply = collect(bytes);
      if (!reply || JSON.stringify(reply.value) === JSON.stringify(firmware)) return reply;
      throw new MotorError("invalid-reply", "The replies are out of step with the requests.");
    });
  }

  return {
    abilities: {
      position: false,
      voltage: true,
      trigger: false,
      speedUnit: "duty",
      minSpeed: 1 / FULL_SPEED,
      maxSpeed: 1,
      ...(watchdogMs > 0 && { watchdogMs }),
    },
    warnings: watchdogMs > 0 ? [] : [NO_WATCHDOG],
    async read() {
      const speed = await getSpeed("speed");
      const time = link.clock.now();
      const moving = speed !== 0 || (await getSpeed("targetSpeed")) !== 0;
      const errors = await get("errorStatus");
      if (errors) errorsSinceEnable |= await get("errorsOccurred");
      const volts = (await get("inputVoltage")) / 1000;
      // Low word first: a wrap between the two reads then errs upward, and cannot look like a restart.
      const restarted = await restarts.check(
        async () => (await get("upTimeLow")) + 65536 * (await get("upTimeHigh")),
      );
      await confirmInStep();
      const faults = errorNames(errors && errors | errorsSinceEnable);
      return { time, moving, speed: speed / FULL_SPEED, volts, faults, restarted };
    },
    acceptRestart: restarts.accept,
    async enable() {
      await send({ type: "motorForward", value: 0 });
      await send({ type: "exitSafeStart" });
      await get("errorsOccurred");
      errorsSinceEnable = 0;
    },
    async stop(kind) {
      if (kind === "now") await send({ type: "motorBrake", value: 32 });
      await send(kind === "ramp" ? { type: "motorForward", value: 0 } : { type: "stopMotor" });
    },
    async run(duty) {
      const value = Math.round(Math.abs(duty) * FULL_SPEED);
      await send({ type: duty > 0 ? "motorForward" : "motorReverse", value });
      expectReadBack("target speed", Math.sign(duty) * value, await get("targetSpeed"));
    },
  };
}
