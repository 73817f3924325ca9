// The drivers in real time, through serialport and the kernel's terminal layer, and through TCP.
import { once } from "node:events";
import { createServer } from "node:net";
import { expect, onTestFinished, test, vi } from "vitest";
import { createTransportPair } from "../../src/index.js";
import { listSerialPorts, openSerial, openTcp } from "../../src/node/index.js";
import { createSimulator } from "../../src/simulator/index.js";
import { OPEN } from "../support/motors.js";
import { createPty } from "../support/pty.js";
import { CONTROLLERS } from "../support/rigs.js";

/** Long enough that a busy computer trips no timeout. */
const PATIENT = { replyTimeoutMs: 5000, linkTimeoutMs: 30_000 };
const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 10 });
const STORED = { tic: { commandTimeoutMs: 60_000 }, grbl: { resetsOnConnect: false } };
const simulate = (type) => createSimulator({ type, ...STORED[type] });

async function exercise(type, simulator, transport) {
  const motor = await OPEN[type](transport, PATIENT);
  await motor.enable();
  if (type === "smc") {
    // 330 is sent as 0A 0A.
    await motor.run(330 / 3200);
    await eventually(() => expect(simulator.truth().speed).toBeCloseTo(330 / 3200 / 30, 9));
  } else {
    // Line feed, carriage return, XON and XOFF, which a cooked port would rewrite or swallow.
    const origin = 0x130d110a;
    await motor.setPosition(origin);
    await motor.moveTo(origin + 3);
    expect([simulator.truth().position, (await motor.status()).position]).toEqual([3, origin + 3]);
  }
  expect(await motor.close()).toEqual({ mayBeRunning: false });
  expect(simulator.truth().speed).toBe(0);
}

test.concurrent.for(CONTROLLERS)("%s works through a serial port", async (type, context) => {
  const simulator = simulate(type);
  const { path } = await createPty(simulator.connect({ toHost: { split: 0.2 } }), context.onTestFinished);
  await exercise(type, simulator, await openSerial(path, { baudRate: 115_200 }));
});

test.concurrent.for(CONTROLLERS)("%s works through a TCP bridge", async (type, context) => {
  const simulator = simulate(type);
  const server = createServer((socket) => {
    const cable = simulator.connect();
    socket.on("data", cable.write).on("error", () => {});
    cable.on("data", (bytes) => socket.write(bytes));
  }).listen(0, "127.0.0.1");
  context.onTestFinished(() => void server.close());
  await once(server, "listening");
  await exercise(type, simulator, await openTcp({ host: "127.0.0.1", port: server.address().port }));
});

test("the port is raw: all 256 byte values pass both ways unchanged", async () => {
  const [device, loop] = createTransportPair();
  loop.on("data", loop.write);
  const transport = await openSerial((await createPty(device, onTestFinished)).path, { baudRate: 9600 });
  const [sent, received] = [Array.from({ length: 256 }, (_, i) => i), []];
  transport.on("data", (bytes) => received.push(...bytes));
  await transport.write(Uint8Array.from(sent));
  await eventually(() => expect(received).toEqual(sent));
  await transport.close();
});

test("a port that vanishes under a running motor is a lost link, and says that it may run", async () => {
  const simulator = simulate("smc");
  const { path, unplug } = await createPty(simulator.connect(), onTestFinished);
  const motor = await OPEN.smc(await openSerial(path, { baudRate: 9600 }), PATIENT);
  await motor.enable();
  await motor.run(1);
  const halted = new Promise((resolve) => motor.on("halt", resolve));
  unplug();
  expect(await halted).toMatchObject({ code: "link-lost", mayBeRunning: true });
  expect(simulator.truth().speed).toBeGreaterThan(0);
  expect(await motor.close()).toEqual({ mayBeRunning: true });
});

test("a port that vanishes between two reads is closed, though nothing is written to it", async () => {
  const { path, unplug } = await createPty(createTransportPair()[0], onTestFinished);
  const transport = await openSerial(path, { baudRate: 9600 });
  onTestFinished(transport.close);
  const closed = vi.fn();
  transport.on("close", closed);
  await unplug();
  // The first read starts only now, and finds the port already gone.
  transport.on("data", () => {});
  await eventually(() => expect(closed).toHaveBeenCalledOnce());
  await eventually(() => expect(process.getActiveResourcesInfo()).not.toContain("FSReqCallback"));
});

test("a port that is in use or missing is named, with the way out", async () => {
  const { path } = await createPty(createTransportPair()[0], onTestFinished);
  const first = await openSerial(path, { baudRate: 9600 });
  await expect(openSerial(path, { baudRate: 9600 })).rejects.toThrow(/Close the other program/);
  await first.close();
  await (await openSerial(path, { baudRate: 9600 })).close();
  await expect(openSerial(`${path}9`, { baudRate: 9600 })).rejects.toMatchObject({
    code: "open-failed",
    message: expect.stringMatching(/tty9 cannot be opened: No such file.*Check the name/),
  });
});

test("ports can be listed, with or without udev", async () => {
  expect((await listSerialPorts()).filter(({ path }) => !path.startsWith("/dev/"))).toEqual([]);
});
