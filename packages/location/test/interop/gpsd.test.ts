import { encodeFix, readFixes } from "@ediza/nmea";
import { expect, it } from "vitest";
import { createManualProvider } from "../../src/index.js";
import { createGpsdProvider } from "../../src/node/index.js";
import { freePort, listenTo, pointLike, QUICK_RETRY, receiverLog, serve, start, until } from "./peers.js";

const gpsd = (port, feed) => start("gpsd", ["-N", "-b", "-S", String(port), `tcp://127.0.0.1:${feed.port}`]);

/** Writes one piece every few milliseconds, as a receiver does. */
function drip(socket, pieceAt) {
  let count = 0;
  const timer = setInterval(() => socket.write(pieceAt(count++) ?? ""), 10);
  socket.on("close", () => clearInterval(timer));
}

it("gives the fixes of a receiver's log, one per epoch, as our own decoder reads them", async () => {
  const log = receiverLog("ublox-neo-m9n-nmea.nmea");
  const epochs = log.bytes.toString("latin1").split(/(?=\$GNRMC)/);
  const feed = await serve((socket) => drip(socket, (count) => epochs[count]));
  const port = await freePort();
  gpsd(port, feed);
  const { fixes } = listenTo([createGpsdProvider({ port, ...QUICK_RETRY })]);
  await until(() => expect(fixes.at(-1)).toMatchObject(pointLike(log.last)));

  const direct = new Map(readFixes(log.bytes).fixes.map((fix) => [fix.time, fix]));
  expect(new Set(fixes.map(({ time }) => time)).size).toBe(fixes.length);
  expect(fixes.length).toBeGreaterThanOrEqual(log.points - 2);
  for (const fix of fixes.slice(2)) {
    const { latitude, longitude, altitude, speed } = direct.get(fix.time);
    expect(fix).toMatchObject({
      latitude: expect.closeTo(latitude, 7),
      longitude: expect.closeTo(longitude, 7),
      altitude,
      speed: expect.closeTo(speed, 2),
    });
    expect(fix.accuracy).toBeGreaterThan(0);
  }
});

it("fails over while gpsd is not yet up or is restarted, and returns each time", async () => {
  let second = 0;
  const feed = await serve((socket) =>
    drip(socket, () =>
      encodeFix({ latitude: 46.5, longitude: 8, altitude: 9, time: Date.UTC(2024, 0, 1, 0, 0, second++) }),
    ),
  );
  const port = await freePort();
  const spare = createManualProvider({ accuracy: "coarse" });
  spare.push({ latitude: 1, longitude: 2 });
  const { fixes, changes } = listenTo([createGpsdProvider({ port, ...QUICK_RETRY }), spare], {
    recoveryMs: 50,
    silenceMs: Infinity,
  });

  await until(() => expect(fixes.at(-1)?.provider).toBe("manual"));
  expect(changes[1].message).toContain(`gpsd at 127.0.0.1:${port}: connect ECONNREFUSED`);
  for (let round = 0; round < 2; round++) {
    const stop = gpsd(port, feed);
    await until(() => expect(fixes.at(-1)).toMatchObject({ provider: "gpsd", latitude: 46.5 }));
    await stop();
    await until(() => expect(fixes.at(-1).provider).toBe("manual"));
  }
  expect(changes.map(({ cause }) => cause).join(" ")).toBe(
    "initial unavailable recovered unavailable recovered unavailable",
  );
});

it("says that the receiver has no fix", async () => {
  const lines = receiverLog("tn200.nmea")
    .bytes.toString("latin1")
    .split(/(?=\$)/);
  const feed = await serve((socket) => drip(socket, (count) => lines[count]));
  const port = await freePort();
  gpsd(port, feed);
  const { fixes, errors } = listenTo([createGpsdProvider({ port, ...QUICK_RETRY })]);
  await until(() => expect(errors).toContain(`gpsd at 127.0.0.1:${port} has no fix.`));
  expect(fixes).toEqual([]);
});
