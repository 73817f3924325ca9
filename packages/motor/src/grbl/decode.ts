import { checkBytes } from "../core/check.js";
import {
  ALARMS,
  ERRORS,
  type GrblAlarmName,
  type GrblErrorName,
  MAX_TEXT_LENGTH,
  nameOfCode,
} from "./codes.js";
import { type GrblStatus, parseNumbers, parseStatus } from "./status.js";

/** Only `ok` and `error` acknowledge a line. */
export type GrblEvent =
  | { type: "ok" }
  | { type: "error"; code: number; name: GrblErrorName }
  | { type: "alarm"; code: number; name: GrblAlarmName }
  /** GRBL has restarted: its queue is empty and its modes are the defaults. */
  | { type: "banner"; version: string }
  | GrblStatus
  | { type: "setting"; id: number; value: number }
  | { type: "message" | "help" | "echo"; text: string }
  | { type: "version"; version: string; text: string }
  | { type: "options"; codes: string; blocks?: number; bytes?: number }
  | { type: "modes"; words: string[] }
  /** A line of the reply to `$#`, such as `G54` or `PRB`. */
  | { type: "offset"; name: string; values: number[]; success?: boolean }
  | { type: "startupLine"; index: number; line: string }
  | { type: "startupResult"; line: string; errorCode?: number }
  /** Any other line. Only the first 1024 characters of a longer one are kept. */
  | { type: "unknown"; text: string };

export interface GrblDecoder {
  /** Takes bytes in pieces of any size, and returns one event for each line that they complete. */
  push(bytes: Uint8Array): GrblEvent[];
}

function parseBracket(name: string, text: string): GrblEvent | undefined {
  if (name === "MSG") return { type: "message", text };
  if (name === "HLP") return { type: "help", text };
  if (name === "echo") return { type: "echo", text: text.trim() };
  if (name === "GC") return { type: "modes", words: text.split(" ") };
  const [first = "", ...rest] = text.split(name === "OPT" ? "," : ":");
  if (name === "VER") return { type: "version", version: first, text: rest.join(":") };
  if (name === "OPT") {
    const [blocks, bytes] = parseNumbers(rest.join(",")) ?? [];
    return { type: "options", codes: first, ...(bytes !== undefined && { blocks, bytes }) };
  }
  const values = /^(G\d\d|TLO|PRB)$/.test(name) && parseNumbers(first);
  if (!values) return undefined;
  return { type: "offset", name, values, ...(name === "PRB" && { success: rest[0] === "1" }) };
}

function parseLine(line: string, workOffset: number[] | undefined): GrblEvent | undefined {
  if (line === "ok") return { type: "ok" };
  if (line.startsWith("<"))
    return line.endsWith(">") ? parseStatus(line.slice(1, -1), workOffset) : undefined;
  const bracket = /^\[(\w+):(.*)\]$/.exec(line);
  if (bracket) return parseBracket(bracket[1]!, bracket[2]!);
  const [, kind, digits] = /^(error|ALARM):(\d+)$/.exec(line) ?? [];
  const code = Number(digits);
  if (kind === "error") return { type: "error", code, name: nameOfCode(ERRORS, code) };
  if (kind === "ALARM") return { type: "alarm", code, name: nameOfCode(ALARMS, code) };
  const setting = /^\$(\d+)=(-?\d+(?:\.\d+)?)$/.exec(line);
  if (setting) return { type: "setting", id: Number(setting[1]), value: Number(setting[2]) };
  const startup = /^\$N(\d+)=(.*)$/.exec(line);
  if (startup) return { type: "startupLine", index: Number(startup[1]), line: startup[2]! };
  const result = /^>(.*):(?:ok|error:(\d+))$/.exec(line);
  if (result)
    return { type: "startupResult", line: result[1]!, ...(result[2] && { errorCode: Number(result[2]) }) };
  const banner = /^Grbl\w* (\S+) \[/.exec(line);
  return banner ? { type: "banner", version: banner[1]! } : undefined;
}

/** Decodes what GRBL sends. It remembers the work offset, which GRBL reports only now and then. */
export function createDecoder(): GrblDecoder {
  let line = "";
  let workOffset: number[] | undefined;
  return {
    push(bytes) {
      const events: GrblEvent[] = [];
      for (const byte of checkBytes(bytes)) {
        // The line ends at its last byte, so that nothing of one reply trails into the next.
        if (byte !== 0x0a) {
          if (byte !== 0x0d && line.length < MAX_TEXT_LENGTH) line += String.fromCharCode(byte);
        } else if (line !== "") {
          const event = (line.length < MAX_TEXT_LENGTH && parseLine(line, workOffset)) || {
            type: "unknown",
            text: line,
          };
          if (event.type === "status") workOffset = event.workOffset && [...event.workOffset];
          if (event.type === "banner") workOffset = undefined;
          events.push(event);
          line = "";
        }
      }
      return events;
    },
  };
}
