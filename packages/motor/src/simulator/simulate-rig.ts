import type { Clock } from "../core/clock.js";
import { SETTINGS } from "../grbl/codes.js";
import {
  metresPerTurn,
  positionAfter,
  stepRates,
  stepsPerTurn,
  turnsAt,
  wiringSign,
} from "../rig/mechanics.js";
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
  if (motor.type === "dc") {
    return { ...controller, type: "smc", rpmPerVolt: (motor.rpm / motor.volts) * (1 + speedError) };
  }
  if (controller.type !== "grbl")
    return { ...controller, microsteps: motor.microsteps } as SimulatedController;
  const axis = "xyz".indexOf(controller.axis);
  const { maxSpeed, acceleration } = stepRates(motor);
  const settings = {
    [SETTINGS.maxMmPerMinute + axis]: Math.ceil((60 * maxSpeed) / GRBL_STEPS_PER_MM),
    [SETTINGS.acceleration + axis]: Math.ceil(acceleration / GRBL_STEPS_PER_MM),
  };
  return { ...controller, settings };
}

/** A simulator that is set up as the rig describes, and tells the truth in metres. */
export function simulateRig(rig: Rig, options: RigSimulatorOptions = {}): Simulator {
  const { position = 0, speedError = 0, clock } = options;
  const { motor, controller } = rig;
  const simulator = createSimulator(controllerOf(rig, speedError), {
    clock,
    battery: rig.battery && { ...rig.battery, ...options.battery },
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
