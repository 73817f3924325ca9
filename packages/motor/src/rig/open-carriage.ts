import type { Motor, MotorOptions, MotorWarning } from "../control/motor.js";
import { checkNumber } from "../core/check.js";
import { type Clock, createSystemClock } from "../core/clock.js";
import { createEmitter } from "../core/emitter.js";
import { MotorError } from "../core/error.js";
import { checkOptions } from "../core/options.js";
import { openGrbl } from "../grbl/driver.js";
import { openNmx } from "../nmx/driver.js";
import { STEP_RATE as NMX_STEP_RATE } from "../nmx/tables.js";
import { openSmc } from "../smc/driver.js";
import { openTic } from "../tic/driver.js";
import { closingOnFailure, type Transport } from "../transport/transport.js";
import type { Carriage, Turner } from "./carriage.js";
import { createDcTurner } from "./dc-turner.js";
import { moveRate, turnRates } from "./envelope.js";
import { metresPerTurn, positionAfter, stepLimits, stepRates, stepsPerTurn, turnsAt } from "./mechanics.js";
import { checkRig } from "./parse-rig.js";
import type { Rig, StepperMotor } from "./rig.js";
import { createStepperTurner } from "./stepper-turner.js";

export interface CarriageOptions {
  /** Where the carriage stands now, in metres. No controller knows that by itself. */
  position: number;
  /** Aborts the opening; later it stops and closes the motor. */
  signal?: AbortSignal;
  clock?: Clock;
}

/** Allows for figures that were rounded. */
const SLACK = 0.99;

/** Opens a rig's controller, standing still in safe start. Closes the transport if that fails. */
export function openCarriage(transport: Transport, rig: Rig, options: CarriageOptions): Promise<Carriage> {
  return closingOnFailure(transport, () => {
    checkOptions("options", options, { position: "later", signal: "signal", clock: "clock" });
    return open(transport, checkRig(rig), options);
  });
}

async function open(transport: Transport, rig: Rig, options: CarriageOptions): Promise<Carriage> {
  const { position, signal, clock = createSystemClock() } = options;
  const events = createEmitter<{ warning: MotorWarning }>(["warning"]);
  const warn = (warning: MotorWarning) => events.emit("warning", warning);
  let motor: Motor | undefined;
  try {
    const turns = turnsAt(rig, checkInsideTravel(rig, position));
    motor = await openRigMotor(transport, rig, { clock, signal });
    motor.on("warning", warn);
    const model = rig.motor;
    if (model.type === "stepper") checkAgainstController(rig, model, motor);
    const turner = await (model.type === "dc"
      ? createDcTurner(motor, { rig, model, turns, clock, warn })
      : createStepperTurner(motor, { rig, model, turns, clock }));
    const { moveTo: _moveTo, run: _run, setPosition: _setPosition, ...rest } = motor;
    // A stop that the turner did not see would be undone by its next change of duty.
    const guarded = { ...rest, stop: turner.stop };
    return { rig, motor: guarded, clock, ...inMetres(rig, turner), on: events.on, close: motor.close };
  } catch (error) {
    await motor?.close();
    throw signal?.aborted ? signal.reason : error;
  }
}

function inMetres(rig: Rig, turner: Turner): Pick<Carriage, "position" | "moveTo" | "run" | "stop"> {
  const rates = turnRates(rig);
  const position = () => {
    const turns = turner.turns();
    return turns === undefined ? undefined : positionAfter(rig, turns);
  };
  const rateFor = (speed: number) => {
    const perTurn = metresPerTurn(rig, position() ?? rig.travel.max);
    const rate = Math.abs(speed) / perTurn;
    if (rate >= SLACK * rates.min) return Math.min(rates.peak, rate);
    const slowest = Number((rates.min * perTurn).toPrecision(3));
    const message = `The rig cannot go slower than ${slowest} m/s, so ${Math.abs(speed)} is refused. Move in bursts.`;
    throw new MotorError("out-of-range", message);
  };
  return {
    position,
    async moveTo(target, options = {}) {
      const { speed, signal } = checkOptions("options", options, { speed: "later", signal: "signal" });
      const turns = turnsAt(rig, checkInsideTravel(rig, target));
      const rate =
        speed === undefined
          ? moveRate(rig, turns - (turner.turns() ?? turns), rates)
          : rateFor(checkNumber("The speed in m/s", speed, 1e-12));
      await turner.moveTo(turns, rate, signal);
    },
    async run(speed) {
      checkNumber("The speed in m/s", speed);
      await (speed === 0 ? turner.stop() : turner.run(Math.sign(speed) * rateFor(speed)));
    },
    stop: turner.stop,
  };
}

function checkInsideTravel({ travel }: Rig, position: number): number {
  checkNumber("The position in metres", position);
  if (position >= travel.min && position <= travel.max) return position;
  const message = `${Number(position.toFixed(4))} m is outside the travel limits, ${travel.min} to ${travel.max} m.`;
  throw new MotorError("travel-limit", message);
}

function openRigMotor(transport: Transport, rig: Rig, common: MotorOptions): Promise<Motor> {
  const { type, baudRate: _baudRate, ...stored } = rig.controller;
  const options = { ...common, ...stored };
  const battery = rig.battery && {
    cells: rig.battery.cells,
    warnVoltsPerCell: rig.battery.warnVoltsPerCell,
    stopVoltsPerCell: rig.battery.stopVoltsPerCell,
  };
  if (rig.motor.type === "dc") return openSmc(transport, { ...options, battery });
  const travel = stepLimits(rig, rig.motor);
  if (type === "grbl") return openGrbl(transport, { ...options, travel });
  const { acceleration } = stepRates(rig.motor);
  if (type === "tic") return openTic(transport, { ...options, battery, travel, acceleration });
  const maxSpeed = Math.min(NMX_STEP_RATE.max, stepRates(rig.motor).maxSpeed);
  return openNmx(transport, { ...options, battery, travel, acceleration, maxSpeed });
}

/** A plan is only as good as the rig's figures, so those that the controller knows must agree. */
function checkAgainstController(rig: Rig, model: StepperMotor, { abilities }: Motor): void {
  const { microsteps = model.microsteps, maxSpeed, acceleration = Infinity } = abilities;
  const mismatch = (message: string) => new MotorError("rig-mismatch", message, { mayBeRunning: false });
  if (microsteps !== model.microsteps) {
    throw mismatch(
      `The controller is set to ${microsteps} microsteps and the rig says ${model.microsteps}, so every distance would be wrong. Change one of them.`,
    );
  }
  const topSpeed = turnRates(rig).max * stepsPerTurn(model);
  if (maxSpeed < SLACK * topSpeed) {
    const rpm = Math.floor((600 * maxSpeed) / stepsPerTurn(model)) / 10;
    throw mismatch(`The controller allows ${rpm} RPM. Raise its limit, or lower motor.maxRpm to that.`);
  }
  if (acceleration < (SLACK * 1000 * topSpeed) / model.rampMs) {
    const rampMs = Math.ceil((1000 * topSpeed) / acceleration);
    throw mismatch(`The controller ramps in ${rampMs} ms. Raise its acceleration, or motor.rampMs to that.`);
  }
}
