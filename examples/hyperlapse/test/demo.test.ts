import { execFile } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { DEMO_LENS } from "../src/demo/camera.js";
import { openShootLog } from "../src/shoot/log.js";

const command = fileURLToPath(new URL("../bin/hyperlapse.js", import.meta.url));

test("the demo logs a shoot, and develops it into a steady film through the lens it discovers", async () => {
  const cwd = mkdtempSync(join(tmpdir(), "ediza-demo-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const out = (path) => join(cwd, "ediza-output/hyperlapse", path);

  const { stdout } = await promisify(execFile)(process.execPath, [command, "demo"], { cwd });

  expect(stdout).toMatch(/from gps\n {2}power loosened from medium to high/);
  const log = openShootLog(out("shoots.db"));
  const logged = log.frames(1);
  log.close();
  expect(logged.map(({ file }) => file)).toEqual(readdirSync(out("photos")));
  expect(logged.at(-1).position).toBeCloseTo(4, 1);
  expect(logged.at(-1).latitude).toBeCloseTo(37.6847, 4);

  expect(readdirSync(out("developed/frames"))).toHaveLength(36);
  const lens = JSON.parse(readFileSync(out("developed/lens.json"), "utf8"));
  expect(Math.abs(lens.fx / DEMO_LENS.focal - 1)).toBeLessThan(0.01);
  expect(lens.coefficients[0]).toBeCloseTo(DEMO_LENS.k1, 2);

  const report = readFileSync(stdout.match(/^Report: (.*)$/m)[1], "utf8").replace(/<[^>]*>/g, "");
  const [, before, after] = report.match(/Drift([\d.]+) → ([\d.]+) px/);
  expect(Number(before)).toBeGreaterThan(10);
  expect(Number(after)).toBeLessThan(0.2);
});
