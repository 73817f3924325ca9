import { asciiBytes } from "../core/bytes.js";
import { checkInteger, wrongKind } from "../core/check.js";
import { MotorError } from "../core/error.js";
import { checkOptions } from "../core/options.js";
import { RECEIVE_BYTES } from "./codes.js";
import type { GrblEvent } from "./decode.js";
import { checkLine, withoutComments } from "./encode.js";

/** Feeds lines to GRBL as fast as its receive buffer allows. It does no I/O and keeps no time. */
export interface GrblStreamer {
  /** Lines that are waiting or unanswered. */
  readonly pending: number;
  /** Queues one line, without its line end. At most 1,000,000 may be pending. */
  add(line: string): void;
  /** The lines that fit now. Write them, and ask again after each event. */
  take(): Uint8Array[];
  /** Returns the line that an `ok` or `error` answers. A banner drops every line, as GRBL has. */
  receive(event: GrblEvent): string | undefined;
}

export interface GrblStreamerOptions {
  /** The size of GRBL's receive buffer. The default is 128. */
  bufferBytes?: number;
}

const MAX_PENDING = 1_000_000;

/** While it writes EEPROM, GRBL loses the bytes that arrive. */
function writesEeprom(line: string): boolean {
  const code = withoutComments(line).toUpperCase();
  return /^\$(\d+|N\d+|I|RST)=/.test(code) || /G0*(10|28\.1|30\.1)(?![\d.])/.test(code);
}

/** Counts the bytes of unanswered lines, so that GRBL's planner stays full and its buffer never overflows. */
export function createStreamer(options: GrblStreamerOptions = {}): GrblStreamer {
  const { bufferBytes = RECEIVE_BYTES } = checkOptions("options", options, { bufferBytes: "later" });
  checkInteger("bufferBytes", bufferBytes, 2, 65_536);
  let lines: { line: string; alone: boolean }[] = [];
  /** Lines before `answered` are done, and those from there up to `sent` are in GRBL's buffer. */
  let answered = 0;
  let sent = 0;
  let bytesInFlight = 0;

  return {
    get pending() {
      return lines.length - answered;
    },
    add(line) {
      if (checkLine(line).length >= bufferBytes) {
        const message = `A line of ${line.length + 1} bytes does not fit GRBL's ${bufferBytes}. Take out its comments.`;
        throw new MotorError("limit-exceeded", message);
      }
      if (lines.length - answered === MAX_PENDING) {
        throw new MotorError(
          "limit-exceeded",
          `${MAX_PENDING} lines are pending. Add more as they are answered.`,
        );
      }
      lines.push({ line, alone: writesEeprom(line) });
    },
    take() {
      const ready: Uint8Array[] = [];
      for (let next = lines[sent]; next; next = lines[++sent]) {
        const mustWait = sent > answered && (next.alone || lines[answered]!.alone);
        if (mustWait || bytesInFlight + next.line.length + 1 > bufferBytes) break;
        bytesInFlight += next.line.length + 1;
        ready.push(asciiBytes(`${next.line}\n`));
      }
      return ready;
    },
    receive(event) {
      const type = event?.type;
      if (type === undefined) throw wrongKind("event", "an event from the decoder", event);
      if (type === "banner") {
        lines = [];
        answered = sent = bytesInFlight = 0;
      }
      if ((type !== "ok" && type !== "error") || answered === sent) return undefined;
      const { line } = lines[answered++]!;
      bytesInFlight -= line.length + 1;
      if (answered > lines.length / 2) {
        lines = lines.slice(answered);
        sent -= answered;
        answered = 0;
      }
      return line;
    },
  };
}
