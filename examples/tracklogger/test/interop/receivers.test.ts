import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import { readTrack, writeTrack } from "@ediza/track";
import { expect, it, onTestFinished } from "vitest";
import { requirePeer } from "../../../../test/support/peers.js";
import { sharedPath } from "../../../../test/support/shared-data.js";
import { until } from "../support/client.js";
import { listening } from "../support/command.js";
import { pointsOf, scratch, walk } from "../support/files.js";

function startPeer(program, args) {
  const child = spawn(requirePeer(program), args, { stdio: "ignore" });
  const exited = once(child, "exit");
  const stop = async () => void (child.kill() && (await exited));
  onTestFinished(stop);
  return stop;
}

/** A loopback port that gives each client an epoch every so often, as a receiver does. */
async function feed(epochAt) {
  const server = createServer((socket) => {
    let count = 0;
    const timer = setInterval(() => socket.write(epochAt(count++) ?? ""), 25);
    socket.on("error", () => {}).on("close", () => clearInterval(timer));
    socket.resume();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return server;
}

async function freePort() {
  const server = await feed(() => "");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

const gpsd = (port, source) =>
  startPeer("gpsd", ["-N", "-b", "-S", String(port), `tcp://127.0.0.1:${source.address().port}`]);

it("logs a real receiver's output through gpsd, once, though the service is killed and hears it all again", async () => {
  const log = readFileSync(sharedPath("location", "nmea", "ublox-neo-m9n-nmea.nmea"));
  const epochs = log.toString("latin1").split(/(?=\$GNRMC)/);
  const direct = new Map(pointsOf(readTrack(log)).map((point) => [point.time, point]));
  const source = await feed((count) => epochs[count]);
  const database = scratch();

  for (const enough of [10, direct.size - 2]) {
    const port = await freePort();
    const stopGpsd = gpsd(port, source);
    const service = await listening(["serve", "--db", database, "--gpsd", `127.0.0.1:${port}`]);
    await until(async () => expect((await service.tracks())[0]?.points).toBeGreaterThanOrEqual(enough));
    const points = pointsOf(await service.exported());
    expect(new Set(points.map(({ time }) => time)).size).toBe(points.length);
    for (const point of points.slice(2)) {
      const { latitude, longitude, altitude } = direct.get(point.time);
      expect(point).toMatchObject({
        latitude: expect.closeTo(latitude, 7),
        longitude: expect.closeTo(longitude, 7),
        altitude,
      });
    }
    await service.stop();
    await stopGpsd();
  }
});

it("goes from a serial port to gpsd when it is unplugged, and back", async () => {
  let second = 0;
  const epochAt = (latitude) => () =>
    writeTrack({ tracks: [{ segments: [[{ ...walk(1, second++)[0], latitude }]] }] }, "nmea");
  const [serialSource, gpsdSource] = [await feed(epochAt(10)), await feed(epochAt(20))];
  const device = scratch("ttyGPS");
  const plugIn = async () => {
    const unplug = startPeer("socat", [
      `pty,raw,echo=0,link=${device}`,
      `tcp:127.0.0.1:${serialSource.address().port}`,
    ]);
    await until(() => expect(existsSync(device)).toBe(true));
    return unplug;
  };
  const unplug = await plugIn();
  const port = await freePort();
  gpsd(port, gpsdSource);
  const service = await listening([
    "serve",
    "--db",
    scratch(),
    "--serial",
    `${device},baud=4800`,
    "--gpsd",
    `${port},accuracy=coarse`,
  ]);
  const logsFrom = (provider, latitude) =>
    until(async () => {
      expect((await service.get("/api/status")).choice?.provider).toBe(provider);
      expect(pointsOf(await service.exported()).at(-1)?.latitude).toBe(latitude);
    });

  await logsFrom("serial", 10);
  await unplug();
  await logsFrom("gpsd", 20);
  expect((await service.get("/api/status")).choice.rejected).toMatchObject([{ name: "serial" }]);
  await plugIn();
  await logsFrom("serial", 10);
  expect(await service.tracks()).toHaveLength(1);
});
