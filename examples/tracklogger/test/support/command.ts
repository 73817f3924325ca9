import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished } from "vitest";
import { clientOf, until } from "./client.js";

export const BIN = fileURLToPath(new URL("../../bin/tracklogger.js", import.meta.url));

/** Starts the built command. `through` is a program that runs it. */
export function launch(args, { through = [], ...options } = {}) {
  const [program, ...rest] = [...through, process.execPath, BIN, ...args];
  const child = spawn(program, rest, options);
  const output = { stdout: [], stderr: [] };
  for (const name of ["stdout", "stderr"]) child[name].on("data", (chunk) => output[name].push(chunk));
  const text = (name) => String(Buffer.concat(output[name]));
  const ended = once(child, "close").then(([code]) => ({
    code,
    bytes: Buffer.concat(output.stdout),
    stdout: text("stdout"),
    stderr: text("stderr"),
  }));
  const stop = (signal = "SIGKILL") => {
    child.kill(signal);
    return ended;
  };
  onTestFinished(async () => void (await stop()));
  return { child, text, ended, stop };
}

export function run(args, { input, ...options } = {}) {
  const { child, ended } = launch(args, options);
  child.stdin.on("error", () => {}).end(input);
  return ended;
}

/** Starts `serve` or `demo` on a free port, and gives a client of it. */
export async function listening(args, { client, ...options } = {}) {
  const process = launch([...args, "--port", "0"], options);
  const address = () => /Listening on (\S+)\n/.exec(process.text("stdout"))?.[1];
  await until(() => expect(address() ?? process.child.exitCode).not.toBeNull());
  expect(address(), process.text("stderr")).toBeDefined();
  return { ...process, ...clientOf(address(), client) };
}
