import { readLittleEndian } from "../core/bytes.js";
import { checkBytes, isKeyOf, unknownCommand } from "../core/check.js";
import { MotorError } from "../core/error.js";
import { HEADER, isNmxCommand, MAX_DATA_BYTES, type NmxCommand, type NmxQuery } from "./encode.js";
import { QUERIES } from "./tables.js";

/** `value` is null in a bare acknowledgement. Volts, amps and speeds come multiplied by 100. */
export type NmxEvent =
  | { type: "done" | "refused"; value: number | string | null }
  /** A reply whose status, type or length makes no sense. */
  | { type: "garbled" };

export type NmxReply<Command extends NmxCommand> = Command["type"] extends "getName"
  ? string
  : Command["type"] extends NmxQuery["type"]
    ? number
    : null;

export interface NmxDecoder {
  /** Takes bytes in pieces of any size, and returns the replies that they complete. */
  push(bytes: Uint8Array): NmxEvent[];
}

/** Length and signedness by type byte. Type 5 is a float that the firmware sends as a u32, times 100. */
export const VALUE_TYPES = [
  [1, false],
  [2, false],
  [2, true],
  [4, true],
  [4, false],
  [4, false],
] as const;
export const STRING_TYPE = 6;
const ZEROS = HEADER.length - 1;

/** Finds frames by their header and then trusts their length, since data can hold runs of 00 and FF. */
export function createFramer() {
  let zeros = 0;
  let body: number[] | undefined;
  return {
    /** Returns address, sub-address, command or status, length and data, once they are whole. */
    push(byte: number): number[] | undefined {
      if (!body) {
        if (byte === 0xff && zeros >= ZEROS) body = [];
        zeros = byte === 0 ? zeros + 1 : 0;
        return undefined;
      }
      body.push(byte);
      const length = body[3];
      if (length === undefined || (length <= MAX_DATA_BYTES && body.length < 4 + length)) return undefined;
      const whole = body;
      body = undefined;
      return whole;
    },
  };
}

function toEvent([, subAddress, status, length, valueType, ...bytes]: number[]): NmxEvent {
  if (subAddress !== 0 || status! > 2 || length! > MAX_DATA_BYTES) return { type: "garbled" };
  const type = status === 1 ? "done" : "refused";
  if (valueType === undefined) return { type, value: null };
  if (valueType === STRING_TYPE) return { type, value: String.fromCharCode(...bytes).split("\0")[0]! };
  const [size, signed] = VALUE_TYPES[valueType] ?? [];
  if (size !== bytes.length) return { type: "garbled" };
  return { type, value: readLittleEndian(bytes.reverse(), 0, size, signed) };
}

/** Decodes replies. It skips noise between frames, and the requests that a shared bus repeats. */
export function createDecoder(): NmxDecoder {
  const framer = createFramer();
  return {
    push(bytes) {
      const events: NmxEvent[] = [];
      for (const byte of checkBytes(bytes)) {
        const body = framer.push(byte);
        if (body?.[0] === 0) events.push(toEvent(body));
      }
      return events;
    },
  };
}

export function replyValue<Command extends NmxCommand>(
  { type }: Command,
  events: NmxEvent[],
): NmxReply<Command> {
  const [event] = events;
  if (event?.type === "refused") throw new MotorError("refused", `The NMX refused ${type}.`);
  const expected = type === "getName" ? "string" : isKeyOf(QUERIES, type) ? "number" : "object";
  if (events.length !== 1 || event?.type !== "done" || typeof event.value !== expected) {
    throw new MotorError("invalid-reply", `These bytes are not one reply to ${type}.`);
  }
  return event.value as NmxReply<Command>;
}

/** The value in a whole reply to `command`. Throws `refused` when the NMX said no. */
export function decode<Command extends NmxCommand>(command: Command, bytes: Uint8Array): NmxReply<Command> {
  if (!isNmxCommand(command)) throw unknownCommand("NMX", command);
  return replyValue(command, createDecoder().push(bytes));
}
