import { checkNumber, checkOneOf } from "../core/check.js";
import { checkOptions, type Shape } from "../core/options.js";
import { AXES } from "../grbl/codes.js";
import { POLOLU_OPTIONS } from "../pololu/framing.js";
import { MICROSTEPS } from "../tic/tables.js";
import type { CableOptions, SimulatedController, SimulatorOptions } from "./simulator.js";
import type { WireFaults } from "./wire.js";

const NOT_NEGATIVE = [0, Infinity] as const;
const SHARE = [0, 1] as const;

export function checkController(controller: SimulatedController): void {
  checkOneOf("The controller's type", controller?.type, ["smc", "tic", "nmx", "grbl"]);
  const pololu = {
    ...POLOLU_OPTIONS,
    type: "later",
    deviceNumber: [0, 0x3fff],
    commandTimeoutMs: NOT_NEGATIVE,
  } as const;
  switch (controller.type) {
    case "smc":
      checkOptions("controller", controller, {
        ...pololu,
        maxAcceleration: [0, 3200],
        rpmPerVolt: NOT_NEGATIVE,
      });
      break;
    case "tic":
      checkOptions("controller", controller, {
        ...pololu,
        sevenBitResponses: "boolean",
        fourteenBitDeviceNumber: "boolean",
        microsteps: "later",
      });
      checkOneOf("microsteps", controller.microsteps ?? 1, [...new Set(MICROSTEPS)]);
      break;
    case "nmx":
      checkOptions("controller", controller, {
        type: "later",
        address: [2, 255],
        motor: "later",
        microsteps: [1, 256],
      });
      checkOneOf("motor", controller.motor ?? 1, [1, 2, 3]);
      break;
    case "grbl":
      checkOptions("controller", controller, {
        type: "later",
        axis: "later",
        settings: "later",
        resetsOnConnect: "boolean",
      });
      checkOneOf("axis", controller.axis ?? "x", AXES);
      for (const [id, value] of Object.entries(controller.settings ?? {})) checkNumber(`$${id}`, value, 0);
  }
}

export function checkSimulatorOptions(options: SimulatorOptions): SimulatorOptions {
  const { battery } = checkOptions("options", options, {
    clock: "clock",
    battery: "later",
    volts: NOT_NEGATIVE,
  });
  if (battery === undefined) return options;
  checkOptions("battery", battery, {
    cells: "later",
    capacityMah: "later",
    idleMa: "later",
    movingMa: "later",
    charge: SHARE,
    resistanceOhms: NOT_NEGATIVE,
  });
  checkNumber("cells", battery.cells, 1);
  checkNumber("capacityMah", battery.capacityMah, 1e-6);
  checkNumber("idleMa", battery.idleMa, 0);
  checkNumber("movingMa", battery.movingMa, 0);
  return options;
}

export function checkCable(options: CableOptions): CableOptions {
  checkOptions("options", options, {
    baudRate: [1, 1e8],
    echo: "boolean",
    seed: [-Infinity, Infinity],
    toController: "later",
    toHost: "later",
  });
  const faults: Shape<WireFaults> = {
    drop: SHARE,
    corrupt: SHARE,
    split: SHARE,
    late: SHARE,
    lateMs: NOT_NEGATIVE,
  };
  checkOptions("toController", options.toController ?? {}, faults);
  checkOptions("toHost", options.toHost ?? {}, faults);
  return options;
}
