import { CELL_VOLTS } from "../control/battery-guard.js";
import type { ControllerType } from "../control/motor.js";
import { LINK_TIMEOUT_MS } from "../control/open-motor.js";
import { STEP_RATE as GRBL_STEP_RATE } from "../grbl/codes.js";
import { RAMP_STEPS as NMX_RAMP_STEPS, STEP_RATE as NMX_STEP_RATE } from "../nmx/tables.js";
import { STEP_RATE as TIC_STEP_RATE } from "../tic/tables.js";
import { metresPerTurn, stepRates, stepsPerTurn } from "./mechanics.js";
import type { Rig } from "./rig.js";

const STEP_RATES = { tic: TIC_STEP_RATE, nmx: NMX_STEP_RATE, grbl: GRBL_STEP_RATE };

/** Talk with the controller around one move and one shot, measured on the simulators and rounded up. */
const OVERHEAD_MS: Record<ControllerType, { fixed: number; bytes: number }> = {
  smc: { fixed: 50, bytes: 200 },
  tic: { fixed: 100, bytes: 250 },
  nmx: { fixed: 1700, bytes: 0 },
  grbl: { fixed: 750, bytes: 0 },
};

/** A DC motor does not follow a shorter pulse. */
export const SHORTEST_PULSE_MS = 50;

/** The motor speeds, in turns/s, that the rig can hold from a full pack to an empty one. */
export function turnRates({ motor, battery, controller }: Rig): { min: number; max: number; peak: number } {
  if (motor.type === "dc") {
    const atVolts = (volts: number) => ((motor.rpm / 60) * volts) / motor.volts;
    const peak = atVolts(battery ? battery.cells * CELL_VOLTS.full : motor.volts);
    const max = atVolts(Math.min(motor.volts, battery ? battery.cells * battery.stopVoltsPerCell : Infinity));
    return { min: Math.min(max, peak * motor.minDuty), max, peak };
  }
  const rates = STEP_RATES[controller.type as keyof typeof STEP_RATES];
  const max = Math.min(stepRates(motor).maxSpeed, rates.max) / stepsPerTurn(motor);
  return { min: Math.min(max, rates.min / stepsPerTurn(motor)), max, peak: max };
}

/** The speed, in turns/s, for a move of `turns`. A DC motor slows for a short move, which it then times better. */
export function moveRate(rig: Rig, turns: number, rates = turnRates(rig)): number {
  return rig.motor.type === "dc" ? Math.max(rates.min, Math.min(rates.max, 2 * Math.abs(turns))) : rates.max;
}

/** Time for which the motor turns in a move of `turns` from standstill to standstill. */
export function moveMs(rig: Rig, turns: number, rates = turnRates(rig)): number {
  const { motor } = rig;
  const cruiseMs = (1000 * Math.abs(turns)) / moveRate(rig, turns, rates);
  if (motor.type === "dc") return cruiseMs;
  if (rig.controller.type === "nmx") {
    return cruiseMs + Math.min(cruiseMs, (2000 * NMX_RAMP_STEPS) / (rates.max * stepsPerTurn(motor)));
  }
  return cruiseMs >= motor.rampMs ? cruiseMs + motor.rampMs : 2 * Math.sqrt(cruiseMs * motor.rampMs);
}

export function overheadMs({ controller }: Rig): number {
  const { fixed, bytes } = OVERHEAD_MS[controller.type];
  return fixed + (bytes * 10_000) / controller.baudRate;
}

/**
 * Metres to keep from a travel limit near `position`: what the carriage covers at full speed before a garbled
 * command is noticed and undone, plus a DC motor's error over the `distance` run so far.
 */
export function stoppingMargin(rig: Rig, position: number, distance = 0): number {
  const { motor } = rig;
  const reactionMs = LINK_TIMEOUT_MS + overheadMs(rig) + (motor.type === "dc" ? 0 : motor.rampMs);
  const reach = (turnRates(rig).peak * metresPerTurn(rig, position) * reactionMs) / 1000;
  return reach + (motor.type === "dc" ? motor.tolerance * Math.abs(distance) : 0);
}
