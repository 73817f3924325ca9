import { spawn } from "node:child_process";
import { HyperlapseError } from "../failure.js";

const INSTALL_HINTS = {
  ffmpeg: "Install ffmpeg (apt install ffmpeg, brew install ffmpeg, or winget install ffmpeg)",
  "rawtherapee-cli": "Install RawTherapee (apt install rawtherapee, or from rawtherapee.com)",
};
const KEPT_OUTPUT = 16_384;

interface RunOptions {
  /** Finishes the sentence "... is needed to". */
  purpose: string;
  cwd?: string;
  signal?: AbortSignal;
}

/** Runs a program from PATH, without a shell. Resolves to the end of what it printed on standard error. */
export function runProgram(
  program: keyof typeof INSTALL_HINTS,
  args: string[],
  options: RunOptions,
): Promise<string> {
  const { purpose, cwd, signal } = options;
  return new Promise((resolve, reject) => {
    const child = spawn(program, args, { cwd, signal, stdio: ["ignore", "ignore", "pipe"] });
    let printed = "";
    child.stderr.setEncoding("utf8").on("data", (text: string) => {
      printed = (printed + text).slice(-KEPT_OUTPUT);
    });
    child.on("error", (cause: NodeJS.ErrnoException) => {
      if (signal?.aborted) return reject(signal.reason);
      if (cause.code !== "ENOENT") return reject(cause);
      const message = `${program} is needed to ${purpose}, but is not on PATH. ${INSTALL_HINTS[program]} and run again.`;
      reject(new HyperlapseError("program-missing", message, { cause }));
    });
    child.on("close", (code, killedBy) => {
      if (code === 0) return resolve(printed);
      if (signal?.aborted) return reject(signal.reason);
      const reason = printed.trim().split("\n").at(-1) || `it ended with ${killedBy ?? `status ${code}`}`;
      reject(new HyperlapseError("program-failed", `${program} could not ${purpose}: ${reason}`));
    });
  });
}
