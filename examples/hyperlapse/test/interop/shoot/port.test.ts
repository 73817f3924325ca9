// The command in real time, on a pseudo-terminal with a simulated controller behind it.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:net";
import { defaultRig, parseRig } from "@ediza/motor";
import { simulateRig } from "@ediza/motor/simulator";
import { expect, onTestFinished, test } from "vitest";
import { createPty } from "../../../../../packages/motor/test/support/pty.js";
import { requirePeer } from "../../../../../test/support/peers.js";
import { COMMAND, createFolder, eventually, slider } from "../../shoot/cli.js";

const CRUISE = "--frames 100 --interval 1 --exposure 0.1 --distance 0.3 --continuous";

async function plugIn(rig) {
  const simulator = simulateRig(parseRig(rig));
  return { simulator, ...(await createPty(simulator.connect(), onTestFinished)) };
}

test("a GRBL slider takes its frames where the log says, and sqlite3 reads the log", async () => {
  const rig = slider({ type: "grbl" }, { camera: { type: "controller" } });
  const { simulator, path: port } = await plugIn(rig);
  const { run, path } = createFolder(rig);
  const { code, stderr } = await run(
    `shoot --rig rig.json --port ${port} --frames 3 --interval 2 --exposure 0.1 --distance 0.01`,
  );
  expect(code, stderr).toBe(0);
  expect(simulator.truth().shots.map(({ position }) => position)).toEqual(
    [0, 0.005, 0.01].map((at) => expect.closeTo(at, 9)),
  );
  const query = "select round(position * 1000) from frames; select state from shoots";
  expect(String(execFileSync(requirePeer("sqlite3"), [path("shoots.db"), query]))).toBe(
    "0.0\n5.0\n10.0\ncomplete\n",
  );
});

test.each(["SIGINT", "SIGTERM", "SIGHUP", "SIGTSTP"])(
  "%s stops a motor that has no watchdog",
  async (signal) => {
    const { simulator, path: port } = await plugIn(defaultRig);
    const { start, logged } = createFolder();
    const { child, result } = start(`shoot --port ${port} ${CRUISE}`);
    await eventually(() => simulator.truth().position > 0.002);
    child.kill(signal);
    expect(await result).toMatchObject({
      code: 130,
      stderr: expect.stringContaining(`${signal}. The motor is stopped.`),
    });
    const { speed, position } = simulator.truth();
    expect(speed).toBe(0);
    expect(logged().shoot).toMatchObject({
      state: "stopped",
      cause: "aborted",
      position: expect.closeTo(position, 1.7),
    });
  },
);

test("an uncaught error stops the motor before it ends the program", async () => {
  const { simulator, path: port } = await plugIn(defaultRig);
  const bug = 'data:text/javascript,process.on("SIGUSR2", () => { throw new Error("A bug"); })';
  const { child, result } = createFolder(undefined, ["--import", bug]).start(
    `shoot --port ${port} ${CRUISE}`,
  );
  await eventually(() => simulator.truth().speed > 0);
  child.kill("SIGUSR2");
  expect(await result).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/A bug.*The motor is stopped/s),
  });
  expect(simulator.truth().speed).toBe(0);
});

test("a pulled cable says that the motor may run, and a shoot goes on from a measured place", async () => {
  const { simulator, path: port, unplug } = await plugIn(defaultRig);
  const { start, run, logged } = createFolder();
  const { result } = start(`shoot --port ${port} --frames 3 --interval 6 --exposure 0.1 --distance 0.04`);
  await eventually(() => simulator.truth().speed > 0);
  unplug();
  expect(await result).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/is lost.*may still be running: cut its power/),
  });
  expect(simulator.truth().speed).toBeGreaterThan(0);
  expect(logged().shoot).toMatchObject({ cause: "link-lost", position: null });

  const again = await createPty(simulator.connect(), onTestFinished);
  expect((await run(`jog --port ${again.path}`)).code).toBe(0);
  const { speed, position } = simulator.truth();
  expect(speed).toBe(0);
  const last = await createPty(simulator.connect(), onTestFinished);
  expect((await run(`shoot --resume --yes --port ${last.path} --at ${position}`)).code).toBe(0);
  expect(logged().frames.map(({ frame }) => frame)).toEqual([1, 2, 3]);
  expect(simulator.truth().position).toBeCloseTo(0.04, 1.7);
});

test("a terminal that is paused with Ctrl-S does not hold up the shoot", async () => {
  const { simulator, path: port } = await plugIn(defaultRig);
  const { path, logged } = createFolder();
  const line = `${process.execPath} ${COMMAND} shoot --port ${port} --frames 5 --interval 1 --exposure 0.1 --distance 0.01 --continuous`;
  const terminal = spawn(requirePeer("socat"), ["STDIO", `EXEC:${line},pty,stderr,setsid,ctty`], {
    cwd: path(),
  });
  onTestFinished(() => void terminal.kill());
  let screen = "";
  terminal.stdout.on("data", (text) => {
    screen += text;
  });
  await eventually(() => screen.includes("Frame 1/5"));
  terminal.stdin.write("\x13");
  await eventually(() => existsSync(path("shoots.db")) && logged().shoot.state === "complete");
  expect([simulator.truth().speed, screen.includes("Frame 5/5")]).toEqual([0, false]);
  terminal.stdin.write("\x11");
  await eventually(() => screen.includes("Done"));
  expect(screen).toMatch(/\rFrame 5\/5.*\r\nDone: 5 frames/);
});

test("jog works through a TCP bridge", async () => {
  const rig = slider({ type: "nmx" });
  const simulator = simulateRig(parseRig(rig));
  const server = createServer((socket) => {
    const cable = simulator.connect();
    socket.on("data", cable.write).on("error", () => {});
    cable.on("data", (bytes) => socket.write(bytes));
  });
  onTestFinished(() => void server.close());
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { stdout } = await createFolder(rig).run(
    `jog --rig rig.json --port tcp://127.0.0.1:${server.address().port} --by 0.01`,
  );
  expect([stdout, simulator.truth().position]).toEqual([
    expect.stringContaining("Position: 0.01 m"),
    expect.closeTo(0.01, 9),
  ]);
});
