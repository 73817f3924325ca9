import type { Travel } from "../control/motor.js";

/** A drum that winds rope in even layers. */
export interface Spool {
  coreDiameterMm: number;
  /** Between the flanges. */
  widthMm: number;
  ropeDiameterMm: number;
}

interface SerialSettings {
  baudRate: number;
  /** The line sends each request back, as a shared RS-485 or single-wire line does. */
  echo: boolean;
}

interface PololuSettings extends SerialSettings {
  deviceNumber?: number;
  crcForCommands: boolean;
  crcForResponses: boolean;
}

/** Each field is the option of that name in `openSmc`, `openTic`, `openNmx` or `openGrbl`. */
export type RigController =
  | (PololuSettings & { type: "smc"; commandTimeoutMs: number })
  | (PololuSettings & { type: "tic"; sevenBitResponses: boolean; fourteenBitDeviceNumber: boolean })
  | (SerialSettings & { type: "nmx"; address: number; motor: 1 | 2 | 3 })
  | (SerialSettings & { type: "grbl"; axis: "x" | "y" | "z"; holdPosition: boolean });

export interface DcMotor {
  type: "dc";
  /** Measured under the rig's load, at `volts` and full duty. */
  rpm: number;
  volts: number;
  /** The least duty at which it turns reliably, from 0 to 1. */
  minDuty: number;
  /** How far its true speed may differ from `rpm`, as a share. */
  tolerance: number;
}

export interface StepperMotor {
  type: "stepper";
  fullStepsPerTurn: number;
  /** In one full step, as set in the controller. */
  microsteps: number;
  maxRpm: number;
  /** Time from standstill to `maxRpm`. */
  rampMs: number;
}

/** A spool winds in as the position rises; `woundMetres` is the rope on it at position 0. */
export type RigDrive =
  (Spool & { type: "spool"; woundMetres: number }) | { type: "linear"; mmPerTurn: number };

export interface RigBattery {
  /** LiPo cells in series. */
  cells: number;
  capacityMah: number;
  /** Drawn all the time, a stepper's holding current included. */
  idleMa: number;
  /** Drawn on top of `idleMa` while the motor turns. */
  movingMa: number;
  warnVoltsPerCell: number;
  stopVoltsPerCell: number;
}

/** `overheadMs` is what a frame takes beyond its exposure: shutter lag, focus, download. */
export type RigCamera = { overheadMs: number } & (
  | { type: "none" }
  /** With `bulb`, the contact stays closed for the whole exposure instead of `pulseMs`. */
  | { type: "controller"; pulseMs: number; bulb: boolean }
  /** A program and its arguments, for the app to run. */
  | { type: "command"; command: string[] }
);

/** One motorised axis with its camera. `parseRig` makes one from a file or from a partial object. */
export interface Rig {
  version: 1;
  name: string;
  controller: RigController;
  motor: DcMotor | StepperMotor;
  /** Motor turns for each turn of the spool, pulley or screw. */
  gearRatio: number;
  /** The position rises when the motor runs in reverse. */
  reversed: boolean;
  drive: RigDrive;
  /** Metres. The carriage must never pass these. */
  travel: Travel;
  /** Absent on mains power. */
  battery?: RigBattery;
  camera: RigCamera;
  /** Wait between standstill and the shot. */
  settleMs: number;
}

/** A cable cam: a 2 RPM gear motor winds 1 mm rope along up to 50 m, on a 2100 mAh 3S pack. */
export const defaultRig: Rig = {
  version: 1,
  name: "Cable cam",
  controller: {
    type: "smc",
    baudRate: 9600,
    echo: false,
    crcForCommands: false,
    crcForResponses: false,
    commandTimeoutMs: 0,
  },
  motor: { type: "dc", rpm: 2, volts: 12, minDuty: 0.1, tolerance: 0.03 },
  gearRatio: 1,
  reversed: false,
  drive: { type: "spool", coreDiameterMm: 50, widthMm: 30, ropeDiameterMm: 1, woundMetres: 0.5 },
  travel: { min: -0.25, max: 51.75 },
  battery: {
    cells: 3,
    capacityMah: 2100,
    idleMa: 40,
    movingMa: 200,
    warnVoltsPerCell: 3.5,
    stopVoltsPerCell: 3.3,
  },
  camera: { type: "none", overheadMs: 0 },
  settleMs: 500,
};
