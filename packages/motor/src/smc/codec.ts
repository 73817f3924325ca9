import { namedBits, readLittleEndian } from "../core/bytes.js";
import { checkInteger, checkOneOf, isKeyOf, unknownCommand } from "../core/check.js";
import { decoderOfLength, frame, type PololuOptions, type ReplyDecoder, unframe } from "../pololu/framing.js";

export const FULL_SPEED = 3200;

/** Variable ids by name. Voltage is in mV, current in mA, temperature in 0.1 °C and speed in 1/3200 of full duty. */
export const variables = {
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

export type SmcVariable = keyof typeof variables;

export type SmcCommand =
  | { type: "exitSafeStart" | "stopMotor" }
  /** 0 to 3200. */
  | { type: "motorForward" | "motorReverse"; value: number }
  /** 0 to 127. */
  | { type: "motorForward7Bit" | "motorReverse7Bit"; value: number }
  /** 0 coasts, 32 brakes. */
  | { type: "motorBrake"; value: number }
  /** -127 to 127. Needs `deviceNumber`, and never carries a CRC. */
  | { type: "setSpeedMiniSsc"; value: number }
  /** In the controller's own units, not mA. */
  | { type: "setCurrentLimit"; value: number }
  | SmcQuery;

/** A command that has a reply. */
export type SmcQuery =
  | { type: "getVariable"; value: number | SmcVariable }
  /** `id` 0 is max speed, 1 acceleration, 2 deceleration, 3 brake duration; add 4 for forward only, 8 for reverse. */
  | { type: "setMotorLimit"; id: number; value: number }
  | { type: "getFirmwareVersion" };

export interface SmcFirmware {
  productId: number;
  major: number;
  minor: number;
}

export type SmcReply<Query extends SmcQuery> = Query["type"] extends "getFirmwareVersion"
  ? SmcFirmware
  : number;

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

const variableNames = () => Object.keys(variables) as SmcVariable[];

function variableId(value: number | SmcVariable): number {
  if (typeof value !== "string") return checkInteger("The variable id", value, 0, 127);
  return variables[isKeyOf(variables, value) ? value : checkOneOf("The variable", value, variableNames())];
}

function operands(command: SmcCommand): number[] {
  const value = (max: number) =>
    checkInteger(`${command.type}'s value`, (command as { value: number }).value, 0, max);
  const lowThenHigh = (word: number, lowBits: number) => [word & ((1 << lowBits) - 1), word >> lowBits];
  switch (command.type) {
    case "motorForward":
    case "motorReverse":
      return lowThenHigh(value(FULL_SPEED), 5);
    case "motorForward7Bit":
    case "motorReverse7Bit":
      return [value(127)];
    case "motorBrake":
      return [value(32)];
    case "setCurrentLimit":
      return lowThenHigh(value(0x3fff), 7);
    case "getVariable":
      return [variableId(command.value)];
    case "setMotorLimit": {
      const id = checkInteger("setMotorLimit's id", command.id, 0, 11);
      return [id, ...lowThenHigh(value(id % 4 === 3 ? 0x3fff : FULL_SPEED), 7)];
    }
    default:
      return [];
  }
}

/** The bytes of a Simple Motor Controller G2 command. An operand out of range is refused. */
export function encode(command: SmcCommand, options: PololuOptions = {}): Uint8Array {
  if (!isKeyOf(OPCODES, command?.type)) throw unknownCommand("Simple Motor Controller", command);
  if (command.type !== "setSpeedMiniSsc") return frame(OPCODES[command.type], operands(command), options);
  return Uint8Array.of(
    OPCODES.setSpeedMiniSsc,
    checkInteger("deviceNumber", options.deviceNumber, 0, 254),
    checkInteger("setSpeedMiniSsc's value", command.value, -127, 127) + 127,
  );
}

const REPLY_LENGTHS = { getVariable: 2, setMotorLimit: 1, getFirmwareVersion: 4 };

/** Bytes in the reply to a command, CRC included. 0 when it has none. */
export function replyLength(command: SmcCommand, options: PololuOptions = {}): number {
  if (!isKeyOf(REPLY_LENGTHS, command.type)) return 0;
  return REPLY_LENGTHS[command.type] + (options.crcForResponses ? 1 : 0);
}

/** The value in a whole reply. For `setMotorLimit`, bit 0 says that forward was clamped and bit 1 reverse. */
export function decode<Query extends SmcQuery>(
  query: Query,
  bytes: Uint8Array,
  options: PololuOptions = {},
): SmcReply<Query> {
  const data = unframe(query.type, bytes, replyLength(query, options), options.crcForResponses ?? false);
  if (query.type === "getFirmwareVersion") {
    const fromBcd = (byte: number) => (byte >> 4) * 10 + (byte & 0xf);
    const productId = readLittleEndian(data, 0, 2);
    return { productId, major: fromBcd(data[3]!), minor: fromBcd(data[2]!) } as SmcReply<Query>;
  }
  const id = query.type === "getVariable" ? variableId(query.value) : undefined;
  const signed = id !== undefined && SIGNED_IDS.includes(id);
  return readLittleEndian(data, 0, data.length, signed) as SmcReply<Query>;
}

/** The scaled RC and analog inputs, the target speed and the speed. */
const SIGNED_IDS = [6, 10, 14, 18, 20, 21];

/** Decodes the reply to `query` from pieces of any size. */
export function createDecoder<Query extends SmcQuery>(
  query: Query,
  options: PololuOptions = {},
): ReplyDecoder<SmcReply<Query>> {
  return decoderOfLength(replyLength(query, options), (bytes) => decode(query, bytes, options));
}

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

/** Names of the bits set in `errorStatus` or `errorsOccurred`. */
export function errorNames(word: number): (keyof typeof ERROR_BITS)[] {
  return namedBits(word, ERROR_BITS);
}

/** Names of the bits set in `limitStatus`. */
export function limitNames(word: number): (keyof typeof LIMIT_BITS)[] {
  return namedBits(word, LIMIT_BITS);
}

/** Names of the bits set in `serialErrorsOccurred`. Sources differ on `format` and `crc`, so keep the word. */
export function serialErrorNames(word: number): (keyof typeof SERIAL_ERROR_BITS)[] {
  return namedBits(word, SERIAL_ERROR_BITS);
}
