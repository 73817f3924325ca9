import { littleEndian, readLittleEndian } from "../core/bytes.js";
import { checkInteger, isKeyOf, unknownCommand } from "../core/check.js";
import { MotorError } from "../core/error.js";
import { checkOptions, type Shape } from "../core/options.js";
import {
  decoderOfLength,
  frame,
  noReply,
  POLOLU_OPTIONS,
  type PololuOptions,
  type ReplyDecoder,
  unframe,
} from "../pololu/framing.js";
import {
  BLOCK_READS,
  currentCodeFor,
  FLAGS,
  FLAGS_OFFSET,
  GO_HOME,
  milliampsOf,
  NUMBERS,
  QUICK,
  SET_CURRENT_LIMIT,
  type TicProduct,
  WRITES_7,
  WRITES_32,
} from "./tables.js";

export interface TicCodecOptions extends PololuOptions {
  /** Needed by `setCurrentLimit` and `getCurrentLimit`. */
  product?: TicProduct;
  /** Replies carry at most 7 bytes, then one byte of their top bits. The default only on the N825. */
  sevenBitResponses?: boolean;
  /** `deviceNumber` takes two bytes, and goes up to 16383. */
  fourteenBitDeviceNumber?: boolean;
}

export const TIC_CODEC_OPTIONS: Shape<TicCodecOptions> = {
  ...POLOLU_OPTIONS,
  product: "later",
  sevenBitResponses: "boolean",
  fourteenBitDeviceNumber: "boolean",
};

/** `offset` and `length` are in bytes. */
type BlockRead = { type: keyof typeof BLOCK_READS; offset: number; length: number };

/** A command that has a reply. `getErrorsOccurred` also clears what it reads. */
export type TicQuery = { type: keyof typeof NUMBERS | keyof typeof FLAGS } | BlockRead;

/**
 * Values are in the Tic's own units: microsteps, microsteps per 10000 s, microsteps/s per 100 s, and mV.
 * `setCurrentLimit` takes mA and rounds down.
 */
export type TicCommand =
  | { type: keyof typeof QUICK | "goHomeForward" | "goHomeReverse" }
  | { type: keyof typeof WRITES_32 | keyof typeof WRITES_7 | "setCurrentLimit"; value: number }
  | TicQuery;

export type TicReply<Query extends TicQuery> = Query["type"] extends keyof typeof BLOCK_READS
  ? Uint8Array
  : Query["type"] extends keyof typeof FLAGS
    ? boolean
    : number;

export function maxBlockLength(options: TicCodecOptions): number {
  return options.sevenBitResponses ? 7 : 15;
}

function blockOf(command: TicCommand, options: TicCodecOptions) {
  const type = command?.type;
  if (isKeyOf(FLAGS, type)) return { opcode: BLOCK_READS.getVariable, offset: FLAGS_OFFSET, length: 1 };
  if (isKeyOf(NUMBERS, type)) {
    const opcode =
      type === "getErrorsOccurred" ? BLOCK_READS.getVariableAndClearErrors : BLOCK_READS.getVariable;
    return { opcode, offset: NUMBERS[type][0], length: Math.abs(NUMBERS[type][1]) };
  }
  if (!isKeyOf(BLOCK_READS, type)) return undefined;
  const { offset, length } = command as BlockRead;
  return {
    opcode: BLOCK_READS[type],
    offset: checkInteger(`${type}'s offset`, offset, 0, 0xff),
    length: checkInteger(`${type}'s length`, length, 1, maxBlockLength(options)),
  };
}

/** Bit i of the result is the top bit of byte i. */
export function topBits(bytes: readonly number[]): number {
  return bytes.reduce((bits, byte, i) => bits | ((byte >> 7) << i), 0);
}

export function withTopBits(bytes: ArrayLike<number>, bits: number): Uint8Array {
  return Uint8Array.from(bytes, (byte, i) => byte | (((bits >> i) & 1) << 7));
}

function opcodeAndData(command: TicCommand, options: TicCodecOptions): [opcode: number, data: number[]] {
  const { type, value } = (command ?? {}) as { type: string; value: number };
  if (isKeyOf(QUICK, type)) return [QUICK[type], []];
  if (type === "goHomeForward" || type === "goHomeReverse")
    return [GO_HOME, [type === "goHomeForward" ? 1 : 0]];
  if (type === "setCurrentLimit") return [SET_CURRENT_LIMIT, [currentCodeFor(value, options.product)]];
  if (isKeyOf(WRITES_7, type)) {
    const [opcode, max, high] = WRITES_7[type];
    return [opcode, [high | checkInteger(`${type}'s value`, value, 0, max)]];
  }
  if (isKeyOf(WRITES_32, type)) {
    const [opcode, min, max] = WRITES_32[type];
    checkInteger(`${type}'s value`, value, min, max);
    // 0 makes the deceleration follow the acceleration; 1 to 99 mean nothing.
    if (type === "setMaxDecel" && value !== 0)
      checkInteger("setMaxDecel's value, unless 0,", value, 100, max);
    const bytes = littleEndian(value, 4);
    return [opcode, [topBits(bytes), ...bytes.map((byte) => byte & 0x7f)]];
  }
  const block = blockOf(command, options);
  if (!block) throw unknownCommand("Tic", command);
  return [block.opcode, [block.offset & 0x7f, block.length | (block.offset >= 0x80 ? 0x40 : 0)]];
}

/** The bytes of a Tic command. An operand out of range is refused. */
export function encode(command: TicCommand, options: TicCodecOptions = {}): Uint8Array {
  checkOptions("options", options, TIC_CODEC_OPTIONS);
  const [opcode, data] = opcodeAndData(command, options);
  return frame(opcode, data, options, options.fourteenBitDeviceNumber);
}

/** The Tic sends no CRC with a reply of 14 bytes or more. */
export function hasReplyCrc(length: number, options: PololuOptions): boolean {
  return options.crcForResponses === true && length < 14;
}

/** The data bytes that a query asks for, and with its top bits and CRC the bytes of its reply. */
function lengthsOf(command: TicCommand, options: TicCodecOptions): { data: number; reply: number } {
  checkOptions("options", options, TIC_CODEC_OPTIONS);
  const data = blockOf(command, options)?.length;
  if (data !== undefined) {
    return { data, reply: data + (options.sevenBitResponses ? 1 : 0) + (hasReplyCrc(data, options) ? 1 : 0) };
  }
  // Refuses what is no command at all.
  opcodeAndData(command, options);
  return { data: 0, reply: 0 };
}

/** Bytes in the reply to a command, CRC included. 0 when it has none. */
export function replyLength(command: TicCommand, options: TicCodecOptions = {}): number {
  return lengthsOf(command, options).reply;
}

/** The value in a whole reply. */
export function decode<Query extends TicQuery>(
  query: Query,
  bytes: Uint8Array,
  options: TicCodecOptions = {},
): TicReply<Query> {
  const { data: length, reply } = lengthsOf(query, options);
  const { type } = query;
  if (reply === 0) throw noReply(type);
  let data = unframe(type, bytes, reply, hasReplyCrc(length, options));
  if (options.sevenBitResponses) {
    if (data.some((byte) => byte > 0x7f))
      throw new MotorError("invalid-reply", `The reply to ${type} is not 7-bit.`);
    data = withTopBits(data.subarray(0, length), data[length]!);
  }
  if (isKeyOf(FLAGS, type)) return (((data[0]! >> FLAGS[type]) & 1) === 1) as TicReply<Query>;
  if (!isKeyOf(NUMBERS, type)) return new Uint8Array(data) as TicReply<Query>;
  const value = readLittleEndian(data, 0, length, NUMBERS[type][1] < 0);
  return (type === "getCurrentLimit" ? milliampsOf(value, options.product) : value) as TicReply<Query>;
}

/** Decodes the reply to `query` from pieces of any size. */
export function createDecoder<Query extends TicQuery>(
  query: Query,
  options: TicCodecOptions = {},
): ReplyDecoder<TicReply<Query>> {
  const length = replyLength(query, options);
  if (length === 0) throw noReply(query.type);
  return decoderOfLength(length, (bytes) => decode(query, bytes, options));
}
