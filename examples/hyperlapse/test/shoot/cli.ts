import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished, vi } from "vitest";
import { openShootLog } from "../../src/shoot/log.js";

export const COMMAND = fileURLToPath(new URL("../../bin/hyperlapse.js", import.meta.url));

export const eventually = (check) => vi.waitUntil(check, { timeout: 120_000, interval: 20 });

/** A belt slider with 40 steps to the millimetre. */
export const slider = (controller, changes) => ({
  version: 1,
  controller,
  motor: { type: "stepper", microsteps: 8, maxRpm: 30 },
  drive: { type: "linear", mmPerTurn: 40 },
  travel: { min: -0.1, max: 2 },
  settleMs: 0,
  ...changes,
});

/** An empty folder in which to run the built command. `line` is split at spaces; `more` is passed as it is. */
export function createFolder(rig = undefined, nodeOptions = []) {
  const cwd = mkdtempSync(join(tmpdir(), "ediza-shoot-"));
  const children = [];
  onTestFinished(() => {
    for (const child of children) child.kill("SIGKILL");
    rmSync(cwd, { recursive: true, maxRetries: 5 });
  });
  const path = (...parts) => join(cwd, ...parts);
  if (rig) writeFileSync(path("rig.json"), JSON.stringify(rig));

  function start(line, more = [], input = "") {
    const child = spawn(process.execPath, [...nodeOptions, COMMAND, ...line.split(" "), ...more], { cwd });
    children.push(child);
    child.stdin.on("error", () => {}).end(input);
    const output = { stdout: "", stderr: "" };
    for (const name of ["stdout", "stderr"]) {
      child[name].setEncoding("utf8").on("data", (text) => {
        output[name] += text;
      });
    }
    return { child, output, result: once(child, "close").then(([code]) => ({ code, ...output })) };
  }

  function logged(id = 1) {
    const log = openShootLog(path("shoots.db"));
    const rows = { shoot: log.shoot(id), frames: log.frames(id) };
    log.close();
    return rows;
  }

  return { path, start, run: (...args) => start(...args).result, logged };
}
