import { namedBits } from "../core/bytes.js";
import { checkNumber, checkOneOf } from "../core/check.js";

export type TicProduct = "T825" | "N825" | "T834" | "T500" | "T249" | "Tic36v4";

export const QUICK = {
  exitSafeStart: 0x83,
  energize: 0x85,
  deenergize: 0x86,
  haltAndHold: 0x89,
  clearDriverError: 0x8a,
  resetCommandTimeout: 0x8c,
  enterSafeStart: 0x8f,
  reset: 0xb0,
} as const;

/** Steps/s. */
export const STEP_RATE = { min: 1e-4, max: 50_000 } as const;

/** Opcode, least and greatest value. */
export const WRITES_32 = {
  setTargetPosition: [0xe0, -2147483648, 2147483647],
  setTargetVelocity: [0xe3, -500_000_000, 500_000_000],
  setStartingSpeed: [0xe5, 0, 500_000_000],
  setMaxSpeed: [0xe6, 0, 500_000_000],
  setMaxDecel: [0xe9, 0, 2147483647],
  setMaxAccel: [0xea, 100, 2147483647],
  haltAndSetPosition: [0xec, -2147483648, 2147483647],
} as const;

/** Opcode, greatest value, and the bits above the value. */
export const WRITES_7 = {
  setDecayMode: [0x92, 4, 0],
  setStepMode: [0x94, 9, 0],
  setAgcMode: [0x98, 2, 0x00],
  setAgcBottomCurrentLimit: [0x98, 7, 0x10],
  setAgcCurrentBoostSteps: [0x98, 3, 0x20],
  setAgcFrequencyLimit: [0x98, 3, 0x30],
} as const;

export const SET_CURRENT_LIMIT = 0x91;
export const GO_HOME = 0x97;
export const BLOCK_READS = { getVariable: 0xa1, getVariableAndClearErrors: 0xa2, getSetting: 0xa8 } as const;

/** Offset and length. A negative length marks a signed value. */
export const NUMBERS = {
  getOperationState: [0x00, 1],
  getErrorStatus: [0x02, 2],
  getErrorsOccurred: [0x04, 4],
  getPlanningMode: [0x09, 1],
  getTargetPosition: [0x0a, -4],
  getTargetVelocity: [0x0e, -4],
  getStartingSpeed: [0x12, 4],
  getMaxSpeed: [0x16, 4],
  getMaxDecel: [0x1a, 4],
  getMaxAccel: [0x1e, 4],
  getCurrentPosition: [0x22, -4],
  getCurrentVelocity: [0x26, -4],
  getDeviceReset: [0x32, 1],
  getVinVoltage: [0x33, 2],
  getUpTime: [0x35, 4],
  getEncoderPosition: [0x39, -4],
  getStepMode: [0x49, 1],
  getCurrentLimit: [0x4a, 1],
  getDecayMode: [0x4b, 1],
  getLastHpDriverErrors: [0xff, 1],
} as const;

export const FLAGS_OFFSET = 0x01;
/** Bit in the byte at `FLAGS_OFFSET`. */
export const FLAGS = {
  getEnergized: 0,
  getPositionUncertain: 1,
  getForwardLimitActive: 2,
  getReverseLimitActive: 3,
  getHomingActive: 4,
} as const;

export const SETTINGS = { commandTimeout: 0x09, serialOptions: 0x0b, lowVinShutoff: 0x0e } as const;

/** Microsteps in a full step, by step mode. */
export const MICROSTEPS = [1, 2, 4, 8, 16, 32, 2, 64, 128, 256] as const;

export const ERROR_BITS = {
  intentionallyDeenergized: 0,
  motorDriverError: 1,
  lowVin: 2,
  killSwitch: 3,
  requiredInputInvalid: 4,
  serialError: 5,
  commandTimeout: 6,
  safeStart: 7,
  errLineHigh: 8,
  serialFraming: 16,
  rxOverrun: 17,
  format: 18,
  crc: 19,
  encoderSkip: 20,
} as const;

export type TicErrorName = keyof typeof ERROR_BITS;

/** Names of the bits set in the reply to `getErrorStatus` or `getErrorsOccurred`. */
export function errorNames(word: number): TicErrorName[] {
  return namedBits(word, ERROR_BITS);
}

const T500_MILLIAMPS = [
  0, 1, 174, 343, 495, 634, 762, 880, 990, 1092, 1189, 1281, 1368, 1452, 1532, 1611, 1687, 1762, 1835, 1909,
  1982, 2056, 2131, 2207, 2285, 2366, 2451, 2540, 2634, 2734, 2843, 2962, 3093,
];

const MAX_CURRENT_CODES = { T825: 124, N825: 124, T834: 108, T500: 32, T249: 112, Tic36v4: 127 };

/** A code means a different current on each model, so the model is never assumed. */
function checkProduct(product: TicProduct | undefined): TicProduct {
  return checkOneOf("The option product", product, Object.keys(MAX_CURRENT_CODES) as TicProduct[]);
}

export function milliampsOf(code: number, product: TicProduct | undefined): number {
  switch (checkProduct(product)) {
    case "T500":
      return T500_MILLIAMPS[Math.min(code, 32)]!;
    case "Tic36v4":
      return Math.floor((55000 * code + 384) / 768);
    case "T249":
      return code * 40;
    default:
      return code * 32;
  }
}

/** The largest code whose current does not exceed the request. */
export function currentCodeFor(milliamps: number, product: TicProduct | undefined): number {
  let code = MAX_CURRENT_CODES[checkProduct(product)];
  checkNumber(`The current limit of a ${product} in mA`, milliamps, 0, milliampsOf(code, product));
  while (milliampsOf(code, product) > milliamps) code--;
  return code;
}
