import * as z from "zod";
import { CELL_VOLTS } from "../control/battery-guard.js";
import { matchCase } from "./match-case.js";
import type { Rig } from "./rig.js";

const positive = (max: number) => z.number().positive().max(max);
const between = (min: number, max: number) => z.number().min(min).max(max);
const whole = (min: number, max: number) => z.int().min(min).max(max);
const flag = () => z.boolean().default(false);
const serial = (baudRate: number) => ({ baudRate: whole(200, 4e6).default(baudRate), echo: flag() });
const pololu = (maxNumber: number) => ({
  ...serial(9600),
  deviceNumber: whole(0, maxNumber).optional(),
  crcForCommands: flag(),
  crcForResponses: flag(),
});
const overhead = (defaultMs: number) => ({ overheadMs: between(0, 600_000).default(defaultMs) });

function fields() {
  return z.strictObject({
    version: z.literal(1),
    name: z.string().max(200).default("Unnamed rig"),
    controller: z.discriminatedUnion("type", [
      z.strictObject({
        type: z.literal("smc"),
        ...pololu(127),
        commandTimeoutMs: whole(0, 655_350).default(0),
      }),
      z.strictObject({
        type: z.literal("tic"),
        ...pololu(0x3fff),
        sevenBitResponses: flag(),
        fourteenBitDeviceNumber: flag(),
      }),
      z.strictObject({
        type: z.literal("nmx"),
        ...serial(19200),
        address: whole(2, 255).default(3),
        motor: z.literal([1, 2, 3]).default(1),
      }),
      z.strictObject({
        type: z.literal("grbl"),
        ...serial(115200),
        axis: z.enum(["x", "y", "z"]).default("x"),
        holdPosition: flag(),
      }),
    ]),
    motor: z.discriminatedUnion("type", [
      z.strictObject({
        type: z.literal("dc"),
        rpm: positive(1e5),
        volts: positive(60),
        minDuty: between(0.01, 1).default(0.1),
        tolerance: between(0, 0.5).default(0.03),
      }),
      z.strictObject({
        type: z.literal("stepper"),
        fullStepsPerTurn: positive(1e5).default(200),
        microsteps: z.literal([1, 2, 4, 8, 16, 32, 64, 128, 256]),
        maxRpm: positive(1e4),
        rampMs: between(10, 10_000).default(250),
      }),
    ]),
    gearRatio: between(1e-3, 1e6).default(1),
    reversed: flag(),
    drive: z.discriminatedUnion("type", [
      z.strictObject({
        type: z.literal("spool"),
        coreDiameterMm: between(1, 1e4),
        widthMm: between(0.1, 1e4),
        ropeDiameterMm: between(0.01, 100),
        woundMetres: between(0, 1e4).default(0),
      }),
      z.strictObject({ type: z.literal("linear"), mmPerTurn: between(0.01, 1e4) }),
    ]),
    travel: z.strictObject({ min: between(-1e4, 1e4).default(0), max: between(-1e4, 1e4) }),
    battery: z
      .strictObject({
        cells: whole(1, 14),
        capacityMah: positive(1e7),
        idleMa: between(0, 1e5),
        movingMa: between(0, 1e5),
        warnVoltsPerCell: between(CELL_VOLTS.floor, CELL_VOLTS.full).default(CELL_VOLTS.warn),
        stopVoltsPerCell: between(CELL_VOLTS.floor, CELL_VOLTS.full).default(CELL_VOLTS.stop),
      })
      .optional(),
    camera: z
      .discriminatedUnion("type", [
        z.strictObject({ type: z.literal("none"), ...overhead(0) }),
        z.strictObject({
          type: z.literal("controller"),
          pulseMs: whole(1, 60_000).default(120),
          bulb: flag(),
          ...overhead(200),
        }),
        z.strictObject({
          type: z.literal("command"),
          command: z.array(z.string()).min(1),
          ...overhead(2000),
        }),
      ])
      .default({ type: "none", overheadMs: 0 }),
    settleMs: between(0, 600_000).default(500),
  });
}

/** Rules that span fields, each as the path to blame and what is wrong. */
function conflicts({
  controller,
  motor,
  drive,
  travel,
  battery,
  camera,
}: Rig): [path: string, message: string][] {
  const needs = controller.type === "smc" ? "dc" : "stepper";
  const rules: [broken: boolean, path: string, message: string][] = [
    [motor.type !== needs, "motor.type", `must be "${needs}" for the controller "${controller.type}"`],
    [travel.max <= travel.min, "travel.max", "must be above travel.min"],
    [
      drive.type === "spool" && drive.woundMetres + travel.min < 0,
      "drive.woundMetres",
      `must be at least ${-travel.min}, or the spool runs out before travel.min`,
    ],
    [
      camera.type === "controller" && (controller.type === "smc" || controller.type === "tic"),
      "camera.type",
      `cannot be "controller": the controller "${controller.type}" has no camera output`,
    ],
    [camera.type === "command" && camera.command[0] === "", "camera.command", "must start with a program"],
    [
      battery !== undefined && battery.warnVoltsPerCell < battery.stopVoltsPerCell,
      "battery.warnVoltsPerCell",
      "must not be below stopVoltsPerCell",
    ],
    [
      controller.type === "tic" &&
        !controller.fourteenBitDeviceNumber &&
        (controller.deviceNumber ?? 0) > 127,
      "controller.deviceNumber",
      "above 127 needs fourteenBitDeviceNumber",
    ],
  ];
  return rules.filter(([broken]) => broken).map(([, path, message]) => [path, message]);
}

let schema: ReturnType<typeof fields> | undefined;

export function validateRig(value: unknown): { rig: Rig } | { faults: string[] } {
  schema ??= fields();
  const result = schema.safeParse(matchCase(schema, value), {
    error: (issue) => (issue.code === "invalid_type" && issue.input === undefined ? "is missing" : undefined),
  });
  if (!result.success) {
    return {
      faults: result.error.issues.map(({ path, message }) => `${path.join(".") || "the rig"}: ${message}`),
    };
  }
  const faults = conflicts(result.data).map(([path, message]) => `${path}: ${message}`);
  return faults.length > 0 ? { faults } : { rig: result.data };
}
