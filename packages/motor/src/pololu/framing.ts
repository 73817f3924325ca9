import { concat } from "../core/bytes.js";
import { checkBytes, checkInteger, wrongKind } from "../core/check.js";
import { MotorError } from "../core/error.js";
import type { Shape } from "../core/options.js";

/** These mirror settings stored in the controller; they do not change them. */
export interface PololuOptions {
  /** Uses the Pololu protocol with this number. Without it, the compact protocol is used. */
  deviceNumber?: number;
  /** Adds a CRC-7 to each command. */
  crcForCommands?: boolean;
  /** Expects a CRC-7 after each reply. */
  crcForResponses?: boolean;
}

export const POLOLU_OPTIONS: Shape<PololuOptions> = {
  deviceNumber: "later",
  crcForCommands: "boolean",
  crcForResponses: "boolean",
};

export const POLOLU_START = 0xaa;

/** Pololu's 7-bit checksum. */
export function crc7(bytes: Iterable<number>): number {
  if (!bytes?.[Symbol.iterator]) throw wrongKind("bytes", "a Uint8Array or an array", bytes);
  let crc = 0;
  for (const byte of bytes) {
    crc ^= checkInteger("A byte", byte, 0, 0xff);
    for (let bit = 0; bit < 8; bit++) crc = (crc & 1 ? crc ^ 0x91 : crc) >> 1;
  }
  return crc;
}

export function frame(
  command: number,
  data: number[],
  options: PololuOptions,
  wideNumber = false,
): Uint8Array {
  const { deviceNumber } = options;
  const bytes = [command];
  if (deviceNumber !== undefined) {
    checkInteger("deviceNumber", deviceNumber, 0, wideNumber ? 0x3fff : 0x7f);
    const address = wideNumber ? [deviceNumber & 0x7f, deviceNumber >> 7] : [deviceNumber];
    bytes.splice(0, 1, POLOLU_START, ...address, command & 0x7f);
  }
  bytes.push(...data);
  if (options.crcForCommands) bytes.push(crc7(bytes));
  return new Uint8Array(bytes);
}

export function noReply(type: string): MotorError {
  return new MotorError("invalid-argument", `${type} has no reply to decode.`);
}

/** Checks the length and the CRC of a reply, and returns what comes before the CRC. */
export function unframe(type: string, bytes: Uint8Array, length: number, hasCrc: boolean): Uint8Array {
  if (checkBytes(bytes).length !== length) {
    throw new MotorError(
      "invalid-reply",
      `The reply to ${type} has ${bytes.length} bytes instead of ${length}.`,
    );
  }
  if (!hasCrc) return bytes;
  const data = bytes.subarray(0, -1);
  if (crc7(data) !== bytes[length - 1])
    throw new MotorError("bad-checksum", `The reply to ${type} fails its CRC.`);
  return data;
}

/** Collects one reply from pieces of any size. */
export interface ReplyDecoder<Value> {
  /** Returns nothing until the reply is whole. `rest` holds the bytes that came after it. */
  push(bytes: Uint8Array): { value: Value; rest: Uint8Array } | undefined;
}

export function decoderOfLength<Value>(
  length: number,
  decode: (bytes: Uint8Array) => Value,
): ReplyDecoder<Value> {
  let held: Uint8Array | undefined;
  return {
    push(bytes) {
      checkBytes(bytes);
      const all = held ? concat(held, bytes) : bytes;
      // A copy, since a transport may reuse its buffer.
      held = all.length < length ? Uint8Array.from(all) : undefined;
      if (held) return undefined;
      return {
        value: decode(all.length === length ? all : all.subarray(0, length)),
        rest: all.slice(length),
      };
    },
  };
}
