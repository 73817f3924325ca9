import type { Clock } from "../core/clock.js";
import { checkOptions } from "../core/options.js";
import { AXES, SETTINGS } from "../grbl/codes.js";
import {
  metresPerTurn,
  positionAfter,
  stepRates,
  stepsPerTurn,
  turnsAt,
  wiringSign,
} from "../rig/mechanics.js";
import { checkRig } from "../rig/parse-rig.js";
import type { Rig } from "../rig/rig.js";
import { createSimulator, type SimulatedController, type Simulator } from "./simulator.js";
import type { SimulatedBattery } from "./supply.js";

export interface RigSimulatorOptions {
  /** Where the carriage stands at first, in metres. The default is 0. */
  position?: number;
  /** Changes to the rig's battery, such as a lower `charge`. */
  battery?: Partial<SimulatedBattery>;
  /** By what share a DC motor is faster than the rig says. The default is 0. */
  speedError?: number;
  clock?: Clock;
}

const GRBL_STEPS_PER_MM = 250;

function controllerOf({ controller, motor }: Rig, speedError: number): SimulatedController {
  const { baudRate: _baudRate, echo: _echo, ...stored } = controller;
  if (motor.type === "dc") {
    return { ...stored, type: "smc", rpmPerVolt: (motor.rpm / motor.volts) * (1 + speedError) };
  }
  if (stored.type !== "grbl") return { ...stored, microsteps: motor.microsteps } as SimulatedController;
  const axis = AXES.indexOf(stored.axis);
  const { maxSpeed, acceleration } = stepRates(motor);
  const settings = {
    [SETTINGS.maxMmPerMinute + axis]: Math.ceil((60 * maxSpeed) / GRBL_STEPS_PER_MM),
    [SETTINGS.acceleration + axis]: Math.ceil(acceleration / GRBL_STEPS_PER_MM),
  };
  return { type: "grbl", axis: stored.axis, settings };
}

function batteryOf({ battery }: Rig, changes: Partial<SimulatedBattery> | undefined) {
  // Without a pack in the rig, the changes have to be a whole one, which the simulator checks.
  if (!battery) return changes as SimulatedBattery | undefined;
  const { cells, capacityMah, idleMa, movingMa } = battery;
  return { cells, capacityMah, idleMa, movingMa, ...changes };
}

/** A simulator that is set up as the rig describes, and tells the truth in metres. */
export function simulateRig(rig: Rig, options: RigSimulatorOptions = {}): Simulator {
  checkOptions("options", options, {
    position: [-1e4, 1e4],
    battery: "later",
    speedError: [-1, 10],
    clock: "clock",
  });
  return simulate(checkRig(rig), options);
}

function simulate(
  rig: Rig,
  { position = 0, speedError = 0, battery, clock }: RigSimulatorOptions,
): Simulator {
  const { motor, controller } = rig;
  const simulator = createSimulator(controllerOf(rig, speedError), {
    clock,
    battery: batteryOf(rig, battery),
    volts: motor.type === "dc" ? motor.volts : undefined,
  });
  const unitsPerTurn = wiringSign(rig) * (motor.type === "dc" ? 1 : stepsPerTurn(motor));
  const startTurns = turnsAt(rig, position);
  const metres = (units: number) => positionAfter(rig, startTurns + units / unitsPerTurn);
  return {
    ...simulator,
    connect: (cable) => simulator.connect({ baudRate: controller.baudRate, echo: controller.echo, ...cable }),
    truth() {
      const truth = simulator.truth();
      const here = metres(truth.position);
      const ends = [metres(truth.lowest), metres(truth.highest)];
      return {
        ...truth,
        position: here,
        speed: (truth.speed / unitsPerTurn) * metresPerTurn(rig, here) + 0,
        lowest: Math.min(...ends),
        highest: Math.max(...ends),
        get shots() {
          return truth.shots.map((shot) => ({ ...shot, position: metres(shot.position) }));
        },
      };
    },
  };
}
