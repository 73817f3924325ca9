import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import sharp from "sharp";
import { onTestFinished } from "vitest";

export { sway } from "../../../../packages/stabilize/test/support/camera.js";
export { difference, photograph } from "../../../../packages/stabilize/test/support/pictures.js";

const command = fileURLToPath(new URL("../../bin/hyperlapse.js", import.meta.url));

/** Folders that last as long as the test. Only `input` exists. */
export function workspace() {
  const root = mkdtempSync(join(tmpdir(), "ediza-develop-"));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  const input = join(root, "photos");
  mkdirSync(input);
  return { root, input, out: join(root, "out") };
}

export function imageOf({ data, shape: [height, width, channels] }) {
  return sharp(data, { raw: { width, height, channels } });
}

export async function saveFrames(folder, frames, save = (image) => image.png(), extension = "png") {
  for (const [index, frame] of frames.entries()) {
    await save(imageOf(frame), index).toFile(
      join(folder, `IMG_${String(index + 1).padStart(4, "0")}.${extension}`),
    );
  }
}

export async function load(path) {
  const { data, info } = await sharp(path, { ignoreIcc: true }).raw().toBuffer({ resolveWithObject: true });
  return { data, shape: [info.height, info.width, info.channels] };
}

export const framePaths = (out) => readdirSync(join(out, "frames")).map((name) => join(out, "frames", name));
export const loadFilm = (out) => Promise.all(framePaths(out).map(load));

/** The hash of each file in a folder, by name. */
export function contentsOf(folder) {
  const hashOf = (name) =>
    createHash("sha1")
      .update(readFileSync(join(folder, name)))
      .digest("hex");
  return Object.fromEntries(readdirSync(folder).map((name) => [name, hashOf(name)]));
}

/** Runs the built command. The promise also holds the `child` process. */
export function hyperlapse(args, env = {}) {
  const child = spawn(process.execPath, [command, ...args], { env: { ...process.env, ...env } });
  const printed = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) {
    child[stream].setEncoding("utf8").on("data", (text) => {
      printed[stream] += text;
    });
  }
  const ended = new Promise((resolve) =>
    child.on("close", (status, signal) => resolve({ status, signal, ...printed })),
  );
  return Object.assign(ended, { child });
}
