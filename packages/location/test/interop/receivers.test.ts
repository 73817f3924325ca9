import { execFileSync } from "node:child_process";
import { closeSync, existsSync, mkdtempSync, openSync, rmSync } from "node:fs";
import { open } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { encodeFix } from "@ediza/nmea";
import { expect, it, onTestFinished } from "vitest";
import { createSerialProvider, createTcpProvider } from "../../src/node/index.js";
import { listenTo, pointLike, QUICK_RETRY, receiverLog, serve, start, until } from "./peers.js";

it("reads a log with binary frames over TCP, again after each hang-up", async () => {
  const log = receiverLog("quectel-l76k-dual.nmea");
  const { port, sockets } = await serve((socket) => socket.end(log.bytes));
  const { fixes, subscription } = listenTo([createTcpProvider({ port, ...QUICK_RETRY })], {
    provider: "tcp",
  });
  await until(() => expect(fixes.length).toBeGreaterThanOrEqual(2 * log.points));
  subscription.close();
  const ends = [0, log.points - 1, log.points, 2 * log.points - 1].map((index) => fixes[index]);
  expect(ends).toMatchObject([log.first, log.last, log.first, log.last].map(pointLike));
  await until(() => expect(sockets.size).toBe(0));
});

/** A pseudo-terminal at `path` whose far end is a receiver that sends an epoch every 20 ms. */
async function serialRig() {
  const folder = mkdtempSync(join(tmpdir(), "ediza-serial-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const path = join(folder, "gps");
  let second = 0;
  async function plugIn(altitude) {
    const { port } = await serve((socket) => {
      const send = () =>
        socket.write(
          encodeFix({ latitude: 46.5, longitude: 8, altitude, time: Date.UTC(2024, 0, 1, 0, 0, second++) }),
        );
      const timer = setInterval(send, 20);
      socket.on("close", () => clearInterval(timer));
    });
    const unplug = start("socat", [`pty,raw,echo=0,link=${path}`, `tcp:127.0.0.1:${port}`]);
    await until(() => expect(existsSync(path)).toBe(true));
    return unplug;
  }
  return { path, plugIn };
}

it("waits for a serial receiver, and finds it again after it is unplugged", async () => {
  const { path, plugIn } = await serialRig();
  const { manager, fixes, errors } = listenTo([
    createSerialProvider(path, { timeoutMs: Infinity, ...QUICK_RETRY }),
  ]);
  await until(() => expect(errors[0]).toMatch(/The receiver at .*No such file/));
  for (const altitude of [1, 2]) {
    const unplug = await plugIn(altitude);
    await until(() => expect(fixes.at(-1)).toMatchObject({ provider: "serial", latitude: 46.5, altitude }));
    await unplug();
    await until(() => expect(manager.listProviders()[0].status).toBe("unavailable"));
  }
});

it("notices an unplugging that comes between two reads", async () => {
  const { path, plugIn } = await serialRig();
  const unplug = await plugIn(1);
  const { manager, fixes } = listenTo([createSerialProvider(path, { timeoutMs: Infinity })]);
  await until(() => expect(fixes.length).toBeGreaterThan(0));
  // Opening a pipe that has no writer holds each of libuv's four threads, so the next read waits behind them.
  const pipe = `${path}.fifo`;
  execFileSync("mkfifo", [pipe]);
  const held = Array.from({ length: 4 }, () => open(pipe, "r"));
  await delay(200);
  await unplug();
  const writer = openSync(pipe, "w");
  for (const handle of await Promise.all(held)) await handle.close();
  closeSync(writer);
  await until(() => expect(manager.listProviders()[0].status).toBe("unavailable"));
});

it("lets go of the serial port in time for the next run", async () => {
  const { path, plugIn } = await serialRig();
  await plugIn(1);
  const { manager, errors } = listenTo([createSerialProvider(path)], { provider: "passive" });
  for (let run = 0; run < 5; run++) {
    manager.subscribe().close();
    expect(await manager.getCurrent({ provider: "serial" })).toMatchObject({ latitude: 46.5 });
  }
  expect(errors).toEqual([]);
});
