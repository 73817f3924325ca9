import { namedBits } from "../core/bytes.js";

export const FULL_SPEED = 3200;

export const VARIABLES = {
  errorStatus: 0,
  errorsOccurred: 1,
  serialErrorsOccurred: 2,
  limitStatus: 3,
  targetSpeed: 20,
  speed: 21,
  brakeAmount: 22,
  inputVoltage: 23,
  temperatureA: 24,
  temperatureB: 25,
  upTimeLow: 28,
  upTimeHigh: 29,
  maxSpeedForward: 30,
  maxAccelerationForward: 31,
  maxDecelerationForward: 32,
  brakeDurationForward: 33,
  startingSpeedForward: 34,
  maxSpeedReverse: 36,
  maxAccelerationReverse: 37,
  maxDecelerationReverse: 38,
  brakeDurationReverse: 39,
  startingSpeedReverse: 40,
  currentLimit: 42,
  current: 44,
  resetCause: 127,
} as const;

/** Voltage is in mV, current in mA, temperature in 0.1 °C, time in ms and speed in 1/3200 of full duty. */
export type SmcVariable = keyof typeof VARIABLES;

export const OPCODES = {
  exitSafeStart: 0x83,
  motorForward: 0x85,
  motorReverse: 0x86,
  motorForward7Bit: 0x89,
  motorReverse7Bit: 0x8a,
  setCurrentLimit: 0x91,
  motorBrake: 0x92,
  getVariable: 0xa1,
  setMotorLimit: 0xa2,
  getFirmwareVersion: 0xc2,
  stopMotor: 0xe0,
  setSpeedMiniSsc: 0xff,
} as const;

/** The scaled RC and analog inputs, the target speed and the speed. */
export const SIGNED_IDS = [6, 10, 14, 18, 20, 21];

export const ERROR_BITS = {
  safeStart: 0,
  requiredChannelInvalid: 1,
  serialError: 2,
  commandTimeout: 3,
  limitSwitch: 4,
  lowVin: 5,
  highVin: 6,
  overTemperature: 7,
  driverError: 8,
  errLineHigh: 9,
} as const;

const LIMIT_BITS = {
  notAllowedToRun: 0,
  temperature: 1,
  maxSpeed: 2,
  startingSpeed: 3,
  ramp: 4,
  rc1Switch: 5,
  rc2Switch: 6,
  analog1Switch: 7,
  analog2Switch: 8,
  usbKillSwitch: 9,
} as const;

export const SERIAL_ERROR_BITS = { frame: 1, noise: 2, overrun: 3, format: 4, crc: 5 } as const;

export type SmcErrorName = keyof typeof ERROR_BITS;
export type SmcLimitName = keyof typeof LIMIT_BITS;
export type SmcSerialErrorName = keyof typeof SERIAL_ERROR_BITS;

/** Names of the bits set in `errorStatus` or `errorsOccurred`. */
export function errorNames(word: number): SmcErrorName[] {
  return namedBits(word, ERROR_BITS);
}

/** Names of the bits set in `limitStatus`. */
export function limitNames(word: number): SmcLimitName[] {
  return namedBits(word, LIMIT_BITS);
}

/** Names of the bits set in `serialErrorsOccurred`. Sources differ on `format` and `crc`, so keep the word. */
export function serialErrorNames(word: number): SmcSerialErrorName[] {
  return namedBits(word, SERIAL_ERROR_BITS);
}
