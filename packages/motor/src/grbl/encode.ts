import { asciiBytes } from "../core/bytes.js";
import { checkInteger, checkNumber, isKeyOf, show, unknownCommand } from "../core/check.js";
import { MotorError } from "../core/error.js";
import { checkOptions } from "../core/options.js";
import { AXES, FIXED_LINES, MAX_LINE_LENGTH, MAX_TEXT_LENGTH, REALTIME } from "./codes.js";

/** Millimetres. At least one is needed. */
export interface GrblAxes {
  x?: number;
  y?: number;
  z?: number;
}

/** `feed` is in mm/min. Motion lines state their units and distance mode, so no earlier line changes them. */
export type GrblCommand =
  | { type: keyof typeof REALTIME | keyof typeof FIXED_LINES }
  /** Any one line of G-code or `$` command, without its line end. */
  | { type: "line"; value: string }
  | ({ type: "move"; feed: number; relative?: boolean } & GrblAxes)
  | ({ type: "rapid"; relative?: boolean } & GrblAxes)
  /** With `machine`, the target ignores all work offsets. */
  | ({ type: "jog"; feed: number; relative?: boolean; machine?: boolean } & GrblAxes)
  | ({ type: "setPosition" } & GrblAxes)
  /** Seconds. 0 answers as soon as all motion has ended. */
  | { type: "dwell"; value: number }
  /** Writes EEPROM: send it alone. */
  | { type: "setSetting"; id: number; value: number };

/** GRBL reads eight digits of a number. */
const MAX_NUMBER = 99_999_999;

function decimal(name: string, value: unknown, min = -MAX_NUMBER): string {
  const text = checkNumber(name, value, min, MAX_NUMBER)
    .toFixed(5)
    .replace(/\.?0+$/, "");
  return text === "-0" ? "0" : text;
}

function axisWords(command: GrblAxes & { type: string }): string {
  const axes = AXES.filter((axis) => command[axis] !== undefined);
  if (axes.length === 0) throw new MotorError("invalid-argument", `${command.type} needs x, y or z.`);
  return axes.map((axis) => axis.toUpperCase() + decimal(axis, command[axis])).join(" ");
}

/** What GRBL keeps of a line. */
export function withoutComments(line: string): string {
  return line.replace(/\([^)]*\)?|;.*|\s/g, "");
}

export function checkLine(line: unknown): string {
  if (typeof line === "string" && line.length > MAX_TEXT_LENGTH) {
    throw new MotorError(
      "limit-exceeded",
      `A line has at most ${MAX_TEXT_LENGTH} characters, not ${line.length}.`,
    );
  }
  if (typeof line !== "string" || /[^ -~\t]|[?!~]/.test(line)) {
    const message = `${show(line)} is not one ASCII line. GRBL acts on ?, ! and ~ even in a comment.`;
    throw new MotorError("invalid-argument", message);
  }
  const { length } = withoutComments(line);
  if (length <= MAX_LINE_LENGTH) return line;
  throw new MotorError(
    "limit-exceeded",
    `GRBL takes ${MAX_LINE_LENGTH} characters in a line, not ${length}.`,
  );
}

/** A misspelled axis or `relative` would still make a line, and one that goes somewhere else. */
function checkFields(command: GrblCommand): void {
  const place = { type: "later", x: "later", y: "later", z: "later" } as const;
  const rapid = { ...place, relative: "boolean" } as const;
  const move = { ...rapid, feed: "later" } as const;
  const shapes = { setPosition: place, rapid, move, jog: { ...move, machine: "boolean" } } as const;
  if (isKeyOf(shapes, command.type)) checkOptions<object>(command.type, command, shapes[command.type]);
}

function lineOf(command: GrblCommand): string {
  const modes = "relative" in command && command.relative ? "G21 G91" : "G21 G90";
  const feed = (value: number) => `F${decimal("feed", value, 1e-5)}`;
  switch (command.type) {
    case "line":
      return command.value;
    case "move":
      return `${modes} G1 ${axisWords(command)} ${feed(command.feed)}`;
    case "rapid":
      return `${modes} G0 ${axisWords(command)}`;
    case "jog":
      // The feed comes last: a line that noise cuts short then lacks it, and is refused.
      return `$J=${modes} ${command.machine ? "G53 " : ""}${axisWords(command)} ${feed(command.feed)}`;
    case "setPosition":
      return `G21 G92 ${axisWords(command)}`;
    case "dwell":
      return `G4 P${decimal("dwell's value", command.value, 0)}`;
    case "setSetting":
      return `$${checkInteger("setSetting's id", command.id, 0, 255)}=${decimal("setSetting's value", command.value, 0)}`;
    default:
      if (isKeyOf(FIXED_LINES, command.type)) return FIXED_LINES[command.type];
      throw unknownCommand("GRBL codec", command);
  }
}

/** The bytes of a GRBL 1.1 command: one real-time byte, or one line with its `\n`. */
export function encode(command: GrblCommand): Uint8Array {
  if (typeof command?.type !== "string") throw unknownCommand("GRBL codec", command);
  if (isKeyOf(REALTIME, command.type)) return Uint8Array.of(REALTIME[command.type]);
  checkFields(command);
  return asciiBytes(`${checkLine(lineOf(command))}\n`);
}
