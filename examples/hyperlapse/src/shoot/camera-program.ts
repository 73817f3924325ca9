import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { mkdir } from "node:fs/promises";
import { join } from "node:path";
import type { Frame } from "@ediza/motor";
import { printable } from "../printable.js";

/** Enough of a program's complaint to tell the cause. */
const KEPT_CHARACTERS = 500;

async function run([program = "", ...args]: string[], signal: AbortSignal): Promise<void> {
  const child = spawn(program, args, { stdio: ["ignore", "ignore", "pipe"], signal, killSignal: "SIGKILL" });
  let complaint = "";
  child.stderr.setEncoding("utf8").on("data", (text: string) => {
    complaint = (complaint + text).slice(-KEPT_CHARACTERS);
  });
  const [code, killer] = await once(child, "close").catch((error: NodeJS.ErrnoException) => {
    // A program that the killed one started may hold the pipe, and with it this process, open.
    child.stderr.destroy();
    throw error.code === "ENOENT" ? new Error(`${program} is not installed, or not on PATH`) : error;
  });
  if (code === 0) return;
  const said = printable(complaint.replace(/\s+/g, " ").trim());
  throw new Error(`${program} ended with ${killer ?? `exit code ${code}`}${said && `: ${said}`}`);
}

/**
 * Takes a frame by running a program, never through a shell. `{file}` becomes a new path in `base`/`folder`, and
 * the part after `base` is returned.
 */
export async function runCameraProgram(
  command: string[],
  { index }: Frame,
  { base, folder, signal }: { base: string; folder: string; signal: AbortSignal },
): Promise<string | undefined> {
  const frame = String(index + 1).padStart(6, "0");
  const savesFile = command.some((word) => word.includes("{file}"));
  let file = `${folder}/${frame}.jpg`;
  // An interrupted shoot can have saved this frame without logging it.
  for (let copy = 2; existsSync(join(base, file)); copy++) file = `${folder}/${frame}-${copy}.jpg`;
  if (savesFile) await mkdir(join(base, folder), { recursive: true });

  const path = join(base, file);
  await run(
    command.map((word) => word.replace(/\{frame\}|\{file\}/g, (name) => (name === "{file}" ? path : frame))),
    signal,
  );
  if (savesFile && !existsSync(path)) throw new Error(`${command[0]} did not save ${path}`);
  return savesFile ? file : undefined;
}
