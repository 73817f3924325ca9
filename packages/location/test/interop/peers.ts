import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { expect, onTestFinished, vi } from "vitest";
import { requirePeer } from "../../../../test/support/peers.js";
import { sharedJson, sharedPath } from "../../../../test/support/shared-data.js";
import { createLocationManager } from "../../src/index.js";

export const until = (check) => vi.waitFor(check, { timeout: 60_000, interval: 20 });
export const QUICK_RETRY = { retryDelayMs: 20, maxRetryDelayMs: 100 };

/** A real receiver's log and what it is expected to hold. */
export function receiverLog(name) {
  const { points, first, last } = sharedJson("location", "expected.json").nmea[name];
  return { bytes: readFileSync(sharedPath("location", "nmea", name)), points, first, last };
}

export function listenTo(providers, request) {
  const manager = createLocationManager({ providers });
  onTestFinished(manager.close);
  const seen = { manager, subscription: manager.subscribe(request), fixes: [], changes: [], errors: [] };
  seen.subscription.on("fix", (fix) => seen.fixes.push(fix));
  seen.subscription.on("change", (change) => seen.changes.push(change));
  manager.on("status", ({ error }) => error && seen.errors.push(error.message));
  return seen;
}

/** A loopback server that ends with the test. */
export async function serve(onConnection) {
  const sockets = new Set();
  const server = createServer((socket) => {
    sockets.add(socket);
    socket
      .on("error", () => {})
      .on("close", () => sockets.delete(socket))
      .resume();
    onConnection(socket);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  function close() {
    for (const socket of sockets) socket.destroy();
    return new Promise((resolve) => server.close(resolve));
  }
  onTestFinished(close);
  return { port: server.address().port, sockets, close };
}

export async function freePort() {
  const { port, close } = await serve(() => {});
  await close();
  return port;
}

/** Starts a real program, and returns the function that stops it. */
export function start(program, args) {
  const child = spawn(requirePeer(program), args, { stdio: "ignore" });
  const exited = once(child, "exit");
  async function stop() {
    child.kill("SIGTERM");
    await exited;
  }
  onTestFinished(stop);
  return stop;
}

export const pointLike = ({ lat, lon, time }) => ({
  latitude: expect.closeTo(lat, 6),
  longitude: expect.closeTo(lon, 6),
  time: Date.parse(time),
});
