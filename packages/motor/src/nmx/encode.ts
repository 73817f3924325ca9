import { INT32_MAX, INT32_MIN, littleEndian } from "../core/bytes.js";
import { checkInteger, checkNumber, checkOneOf, isKeyOf, unknownCommand } from "../core/check.js";
import { checkOptions, type Shape } from "../core/options.js";
import { ACTIONS, BROADCAST, MOTOR, MOVE, type OperandType, QUERIES, SETTERS, SWITCHES } from "./tables.js";

export interface NmxCodecOptions {
  /** The node, from 2 to 255. The default is 3. Broadcast commands always go to 1. */
  address?: number;
  /** For motor commands. The default is 1. */
  motor?: 1 | 2 | 3;
}

export const NMX_CODEC_OPTIONS: Shape<NmxCodecOptions> = { address: "later", motor: "later" };

/** A command whose reply has a value. Volts, amps and speeds come multiplied by 100. */
export type NmxQuery = { type: keyof typeof QUERIES };

/** Values are in the NMX's own units: steps, steps/s and ms. */
export type NmxCommand =
  | { type: keyof typeof ACTIONS }
  | { type: keyof typeof SWITCHES; value: boolean | 0 | 1 }
  | { type: keyof typeof SETTERS; value: number }
  /** Direction 1 counts up. 0 steps runs without end. */
  | { type: "move"; direction: 0 | 1; steps: number }
  | NmxQuery;

export const HEADER = [0, 0, 0, 0, 0, 0xff] as const;
export const MAX_DATA_BYTES = 32;
/** The firmware drops the top byte of a u32. */
export const MAX_U32 = 0xffffff;
const MAX_F32 = 3.4028234663852886e38;

export function bigEndian(value: number, length: number): number[] {
  return littleEndian(value, length).reverse();
}

function operand(name: string, value: unknown, type: OperandType): number[] {
  switch (type) {
    case "u16":
      return bigEndian(checkInteger(name, value, 0, 0xffff), 2);
    case "count":
      return bigEndian(checkInteger(name, value, 0, 0x7fff), 2);
    case "i32":
      return bigEndian(checkInteger(name, value, INT32_MIN, INT32_MAX), 4);
    case "u32":
      return bigEndian(checkInteger(name, value, 0, MAX_U32), 4);
    case "f32": {
      const bytes = new Uint8Array(4);
      new DataView(bytes.buffer).setFloat32(0, checkNumber(name, value, -MAX_F32, MAX_F32));
      return [...bytes];
    }
    default:
      return [checkOneOf(name, value, type)];
  }
}

function parts(command: NmxCommand): [target: readonly [number, number, ...unknown[]], data: number[]] {
  const { type, value } = (command ?? {}) as { type: string; value: unknown };
  const name = `${type}'s value`;
  if (isKeyOf(ACTIONS, type)) return [ACTIONS[type], []];
  if (isKeyOf(QUERIES, type)) return [QUERIES[type], []];
  if (isKeyOf(SETTERS, type)) return [SETTERS[type], operand(name, value, SETTERS[type][2])];
  if (isKeyOf(SWITCHES, type))
    return [SWITCHES[type], [Number(checkOneOf(name, value, [0, 1, false, true]))]];
  if (command?.type !== "move") throw unknownCommand("NMX", command);
  const direction = operand("move's direction", command.direction, [0, 1]);
  return [MOVE, [...direction, ...operand("move's steps", command.steps, "u32")]];
}

export function isNmxCommand(command: NmxCommand): boolean {
  const type = command?.type;
  return type === "move" || [ACTIONS, QUERIES, SETTERS, SWITCHES].some((table) => isKeyOf(table, type));
}

/** The bytes of an NMX command. Write them in one piece. An operand out of range is refused. */
export function encode(command: NmxCommand, options: NmxCodecOptions = {}): Uint8Array {
  const { address = 3, motor = 1 } = checkOptions("options", options, NMX_CODEC_OPTIONS);
  const [[target, number], data] = parts(command);
  const route =
    target === BROADCAST
      ? [1, 0]
      : [
          checkInteger("address", address, 2, 255),
          target === MOTOR ? checkInteger("motor", motor, 1, 3) : target,
        ];
  return new Uint8Array([...HEADER, ...route, number, data.length, ...data]);
}
