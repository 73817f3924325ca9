import { checkInteger } from "../core/check.js";
import { MotorError } from "../core/error.js";
import { RECEIVE_BYTES } from "./codes.js";
import type { GrblEvent } from "./decode.js";
import { encode } from "./encode.js";

/** Feeds lines to GRBL as fast as its receive buffer allows. It does no I/O and keeps no time. */
export interface GrblStreamer {
  /** Lines that are waiting or unanswered. */
  readonly pending: number;
  add(line: string): void;
  /** The lines that fit now. Write them, and ask again after each event. */
  take(): Uint8Array[];
  /** Returns the line that an `ok` or `error` answers. A banner drops every line, as GRBL has. */
  receive(event: GrblEvent): string | undefined;
}

/** While it writes EEPROM, GRBL loses the bytes that arrive. */
function writesEeprom(line: string): boolean {
  const code = line.replace(/\([^)]*\)?|;.*|\s/g, "").toUpperCase();
  return /^\$(\d+|N\d+|I|RST)=/.test(code) || /G0*(10|28\.1|30\.1)(?![\d.])/.test(code);
}

/** `bufferBytes` is the size of GRBL's receive buffer. The default is 128. */
export function createStreamer({ bufferBytes = RECEIVE_BYTES }: { bufferBytes?: number } = {}): GrblStreamer {
  checkInteger("bufferBytes", bufferBytes, 2, 65_536);
  let lines: { line: string; bytes: Uint8Array; alone: boolean }[] = [];
  /** Lines before `answered` are done, and those from there up to `sent` are in GRBL's buffer. */
  let answered = 0;
  let sent = 0;
  let bytesInFlight = 0;

  return {
    get pending() {
      return lines.length - answered;
    },
    add(line) {
      const bytes = encode({ type: "line", value: line });
      if (bytes.length > bufferBytes) {
        throw new MotorError("out-of-range", `A line of ${bytes.length} bytes does not fit ${bufferBytes}.`);
      }
      lines.push({ line, bytes, alone: writesEeprom(line) });
    },
    take() {
      const ready: Uint8Array[] = [];
      for (let next = lines[sent]; next; next = lines[++sent]) {
        const mustWait = sent > answered && (next.alone || lines[answered]!.alone);
        if (mustWait || bytesInFlight + next.bytes.length > bufferBytes) break;
        bytesInFlight += next.bytes.length;
        ready.push(next.bytes);
      }
      return ready;
    },
    receive({ type }) {
      if (type === "banner") {
        lines = [];
        answered = sent = bytesInFlight = 0;
      }
      if ((type !== "ok" && type !== "error") || answered === sent) return undefined;
      const { line, bytes } = lines[answered++]!;
      bytesInFlight -= bytes.length;
      if (answered > lines.length / 2) {
        lines = lines.slice(answered);
        sent -= answered;
        answered = 0;
      }
      return line;
    },
  };
}
