import { createWriteStream } from "node:fs";
import { createInterface } from "node:readline";
import type { Writable } from "node:stream";
import type { Frame, MotorWarning, ShootPlan } from "@ediza/motor";
import { describeDuration, describeMetres } from "./describe.js";

/** A log file gets a line this often, in real time; a terminal redraws one line. */
const LOG_INTERVAL_MS = 5000;

/**
 * Node blocks on a POSIX terminal that takes no output, as after Ctrl-S or over a stalled SSH link, and nothing
 * would then stop the motor. A file stream waits on another thread.
 */
function openStandardError(): Writable {
  const { stderr } = process;
  const blocks = stderr.isTTY && process.platform !== "win32";
  // A dropped SSH link must not crash the program while the motor runs.
  return blocks ? createWriteStream("", { fd: stderr.fd, autoClose: false }).on("error", () => {}) : stderr;
}

/** Warnings and progress, on standard error. */
export function createTerminal() {
  const stderr = openStandardError();
  const { isTTY } = process.stderr;
  const warned = new Set<string>();
  let lineIsOpen = false;
  let printedAt = Number.NEGATIVE_INFINITY;

  function endLine() {
    if (lineIsOpen) stderr.write("\n");
    lineIsOpen = false;
  }

  function note(text: string) {
    endLine();
    stderr.write(`${text}\n`);
  }

  return {
    note,
    /** Call it before printing anything in another way, and only while the motor is closed. */
    flush(): Promise<void> {
      endLine();
      return new Promise((resolve) => stderr.write("", () => resolve()));
    },
    warn({ code, message }: MotorWarning) {
      // The plan and the controller each report a missing watchdog, in their own words.
      const key = code === "no-watchdog" ? code : message;
      if (!warned.has(key)) note(`Warning: ${message}`);
      warned.add(key);
    },
    showFrame({ request }: ShootPlan, { index, position, volts }: Frame) {
      const remaining = request.frames - 1 - index;
      const tooSoon = isTTY ? stderr.writableLength > 0 : performance.now() - printedAt < LOG_INTERVAL_MS;
      if (tooSoon && remaining > 0) return;
      printedAt = performance.now();
      const parts = [
        `Frame ${index + 1}/${request.frames}`,
        describeMetres(position),
        volts !== undefined && `${volts.toFixed(2)} V`,
        remaining > 0 && `${describeDuration(remaining * request.intervalMs)} left`,
      ];
      const line = parts.filter(Boolean).join(", ");
      stderr.write(isTTY ? `\r${line}\x1b[K` : `${line}\n`);
      lineIsOpen = isTTY;
    },
    /** Only a yes is a yes: the end of the input is a no. */
    async confirm(question: string): Promise<boolean> {
      stderr.write(`${question} [y/N] `);
      lineIsOpen = !process.stdin.isTTY;
      const lines = createInterface({ input: process.stdin });
      const { value } = await lines[Symbol.asyncIterator]().next();
      lines.close();
      endLine();
      return /^\s*y(es)?\s*$/i.test(value ?? "");
    },
  };
}

export type Terminal = ReturnType<typeof createTerminal>;
