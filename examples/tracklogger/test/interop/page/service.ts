import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { launch } from "../../support/command.js";
import { until } from "./browser.js";

/** The built service on a new database, until the test ends. */
export async function startService({ flags = [], token = undefined, demo = false } = {}) {
  const folder = mkdtempSync(join(tmpdir(), "tracklogger-page-"));
  const command = demo ? ["demo", "--out", folder] : ["serve", "--db", join(folder, "tracks.db")];
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  let running;
  function start(port) {
    running = launch([...command, "--port", port, ...(token ? ["--token", token] : []), ...flags]);
    return until(() => {
      const address = /Listening on (\S+)\n/.exec(running.text("stdout"))?.[1];
      expect(address, running.text("stderr")).toBeDefined();
      return address;
    });
  }
  const url = await start("0");

  async function api(route: string, body?: unknown) {
    const [method, path] = route.split(" ");
    const isFile = typeof body === "string";
    const response = await fetch(new URL(path, url), {
      method,
      headers: {
        ...(token && { authorization: `Bearer ${token}` }),
        ...(body && !isFile && { "content-type": "application/json" }),
      },
      body: isFile ? body : JSON.stringify(body),
    });
    if (!response.ok) throw new Error(`${route}: ${await response.text()}`);
    return response.headers.get("content-type")?.includes("application/json")
      ? response.json()
      : response.text();
  }

  let time = Date.now();
  return {
    url,
    api,
    kill: () => running.stop(),
    restart: () => start(new URL(url).port),
    /** Reports a device's next position. */
    report(fix, device = "van") {
      time += 1000;
      return api("POST /api/positions", { device, positions: [{ time, ...fix }] });
    },
  };
}
