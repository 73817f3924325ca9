import { readLittleEndian } from "../core/bytes.js";
import { checkInteger, checkOneOf, isKeyOf, unknownCommand } from "../core/check.js";
import { checkOptions } from "../core/options.js";
import {
  decoderOfLength,
  frame,
  noReply,
  POLOLU_OPTIONS,
  type PololuOptions,
  type ReplyDecoder,
  unframe,
} from "../pololu/framing.js";
import { FULL_SPEED, OPCODES, SIGNED_IDS, type SmcVariable, VARIABLES } from "./tables.js";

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

const variableNames = () => Object.keys(VARIABLES) as SmcVariable[];

function variableId(value: number | SmcVariable): number {
  if (typeof value !== "string") return checkInteger("The variable id", value, 0, 127);
  return VARIABLES[isKeyOf(VARIABLES, value) ? value : checkOneOf("The variable", value, variableNames())];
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

function checkCall(command: SmcCommand, options: PololuOptions): void {
  if (!isKeyOf(OPCODES, command?.type)) throw unknownCommand("Simple Motor Controller", command);
  checkOptions("options", options, POLOLU_OPTIONS);
}

/** The bytes of a Simple Motor Controller G2 command. An operand out of range is refused. */
export function encode(command: SmcCommand, options: PololuOptions = {}): Uint8Array {
  checkCall(command, options);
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
  checkCall(command, options);
  if (!isKeyOf(REPLY_LENGTHS, command.type)) return 0;
  return REPLY_LENGTHS[command.type] + (options.crcForResponses ? 1 : 0);
}

function queryLength(query: SmcQuery, options: PololuOptions): number {
  const length = replyLength(query, options);
  if (length === 0) throw noReply(query.type);
  return length;
}

/** The value in a whole reply. For `setMotorLimit`, bit 0 says that forward was clamped and bit 1 reverse. */
export function decode<Query extends SmcQuery>(
  query: Query,
  bytes: Uint8Array,
  options: PololuOptions = {},
): SmcReply<Query> {
  const length = queryLength(query, options);
  const data = unframe(query.type, bytes, length, options.crcForResponses ?? false);
  if (query.type === "getFirmwareVersion") {
    const fromBcd = (byte: number) => (byte >> 4) * 10 + (byte & 0xf);
    const productId = readLittleEndian(data, 0, 2);
    return { productId, major: fromBcd(data[3]!), minor: fromBcd(data[2]!) } as SmcReply<Query>;
  }
  const id = query.type === "getVariable" ? variableId(query.value) : undefined;
  const signed = id !== undefined && SIGNED_IDS.includes(id);
  return readLittleEndian(data, 0, data.length, signed) as SmcReply<Query>;
}

/** Decodes the reply to `query` from pieces of any size. */
export function createDecoder<Query extends SmcQuery>(
  query: Query,
  options: PololuOptions = {},
): ReplyDecoder<SmcReply<Query>> {
  return decoderOfLength(queryLength(query, options), (bytes) => decode(query, bytes, options));
}
