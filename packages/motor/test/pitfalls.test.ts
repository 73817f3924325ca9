// What users of these controllers run into, each beside the right behaviour.
import { describe, expect, test } from "vitest";
import { defaultRig, openCarriage, planShoot, ropeSpeed, runShoot, woundRadius } from "../src/index.js";
import { createVirtualClock, simulateRig } from "../src/simulator/index.js";
import { fromHex, hex, latin1 } from "./support/bytes.js";
import { CRUISE, failureOf, openBench } from "./support/motors.js";
import { CONTROLLERS, openRig, rigFor, STEPPERS } from "./support/rigs.js";

describe("a reply arrives in pieces, or joined to the next", () => {
  test.each(CONTROLLERS)("%s, one byte at a time", async (type) => {
    const cable = { toHost: { split: 1 }, toController: { split: 1 } };
    const { clock, motor, simulator, halts } = await openBench(type, { cable });
    await clock.run(motor.run(CRUISE[type]));
    await clock.advance(2000);
    expect([simulator.truth().speed > 0, halts]).toEqual([true, []]);
  });

  test("GRBL, with a message in the same chunk", async () => {
    const { clock, motor, simulator, tamper } = await openBench("grbl");
    tamper.incoming = (bytes, deliver) => deliver(Buffer.concat([Buffer.from("[MSG:Pgm End]\r\n"), bytes]));
    await clock.run(motor.moveTo(300));
    expect(simulator.truth().position).toBe(300);
  });
});

// That the port leaves 0A alone is tested on a real pseudo-terminal, in interop/serial.test.ts.
describe.each(CONTROLLERS)("a shared line echoes each request: %s", (type) => {
  test("the echo is removed", async () => {
    const { clock, motor, simulator, halts } = await openBench(type, { cable: { echo: true }, echo: true });
    await clock.run(motor.run(CRUISE[type]));
    await clock.advance(2000);
    expect([simulator.truth().speed > 0, halts]).toEqual([true, []]);
  });

  test("a reply is never taken for the echo", async () => {
    await expect(openBench(type, { echo: true })).rejects.toMatchObject({ code: "open-failed" });
  });
});

describe("a read times out, and its bytes come late", () => {
  test.each([
    ["smc", 210],
    ["smc", 260],
    ["tic", 210],
    ["tic", 260],
    ["tic", 500],
  ])("%s, by %i ms: no later reply is shifted", async (type, lateMs) => {
    const { clock, motor, tamper, halts } = await openBench(type, { supply: { volts: 11.111 } });
    const seen = new Set();
    motor.on("status", ({ volts, speed, faults }) => seen.add(JSON.stringify([volts, speed, faults])));
    for (let skipped = 0; skipped < 6; skipped++) {
      let [count, freeAt] = [0, 0];
      tamper.incoming = (bytes, deliver) => {
        freeAt = Math.max(freeAt + 2, clock.now() + (count++ === skipped ? lateMs : 0));
        clock.setTimeout(() => deliver(bytes), freeAt - clock.now());
      };
      await clock.advance(3000);
    }
    expect([[...seen], halts]).toEqual([["[11.111,0,[]]"], []]);
  });

  test("replies that each lag by one request are not believed", async () => {
    const { clock, motor, tamper, halts } = await openBench("smc", { battery: { cells: 3 } });
    const volts = new Set();
    motor.on("status", (status) => volts.add(status.volts));
    let held = Uint8Array.of(0, 0);
    tamper.incoming = (bytes, deliver) => {
      deliver(held);
      held = bytes;
    };
    await clock.advance(1000);
    tamper.incoming = (bytes, deliver) => deliver(bytes);
    await clock.advance(1000);
    expect([[...volts], halts]).toEqual([[12], []]);
  });

  test("a relative move whose acknowledgement is lost is not sent again", async () => {
    const { clock, motor, simulator, tamper, writes } = await openBench("nmx");
    const isMove = ({ bytes }) => hex(bytes).startsWith("0000000000ff03010f");
    tamper.incoming = (bytes, deliver) => isMove(writes.at(-1)) || deliver(bytes);
    await clock.run(motor.moveTo(400));
    expect([simulator.truth().highest, writes.filter(isMove).length]).toEqual([expect.closeTo(400), 1]);
  });
});

test.each([1000, 300])(
  "a Tic with a timeout of %i ms is kept alive, also while idle",
  async (commandTimeoutMs) => {
    const { clock, motor, writes, halts } = await openBench("tic", { stored: { commandTimeoutMs } });
    await clock.advance(60_000);
    await clock.run(motor.moveTo(2000));
    const times = writes.filter(({ bytes }) => hex(bytes) === "8c").map(({ time }) => time);
    expect(Math.max(...times.slice(1).map((time, i) => time - times[i]))).toBeLessThan(commandTimeoutMs / 2);
    expect(halts).toEqual([]);
  },
);

test.each(["smc", "tic"])("%s does not start by itself when a fault clears", async (type) => {
  const { clock, motor, simulator, writes, halts } = await openBench(type);
  await clock.run(motor.run(CRUISE[type]));
  await clock.advance(1000);
  writes.length = 0;
  simulator.setVolts(4);
  await clock.advance(100);
  simulator.setVolts(12);
  await clock.advance(2000);
  const { position } = simulator.truth();
  await clock.advance(60_000);
  expect(simulator.truth().position).toBe(position);
  expect(writes.map(({ bytes }) => hex(bytes))).not.toContain("83");
  expect(halts).toMatchObject([{ code: "controller-fault", message: expect.stringContaining("lowVin") }]);
  expect(await failureOf(clock, motor.run(CRUISE[type]))).toBe(halts[0]);

  await clock.run(motor.enable());
  await clock.advance(1000);
  expect(simulator.truth().position).toBe(position);
  await clock.run(motor.run(CRUISE[type]));
  await clock.advance(1000);
  expect(simulator.truth().position).toBeGreaterThan(position);
});

describe.each(CONTROLLERS)("the cable comes out and no close event follows: %s", (type) => {
  test.each([true, false])("moving: %s", async (moving) => {
    const { clock, motor, simulator, halts } = await openBench(type);
    if (moving) await clock.run(motor.run(CRUISE[type]));
    simulator.unplug({ silent: true });
    const pulledAt = clock.now();
    const error = await failureOf(clock, motor.status());
    expect(error).toMatchObject({ code: "link-lost", mayBeRunning: moving });
    expect(error.message).toContain(moving ? "may still be running" : "The motor is stopped");
    expect([halts, clock.now() - pulledAt < 4000]).toEqual([[error], true]);
  });

  test("a failed write is a lost link", async () => {
    const { clock, tamper, halts } = await openBench(type);
    tamper.outgoing = () => {
      throw new Error("EIO");
    };
    await clock.advance(600);
    expect(halts).toMatchObject([{ code: "link-lost", message: expect.stringContaining("EIO") }]);
  });
});

describe("opening the port reboots GRBL", () => {
  test("nothing is sent before the banner", async () => {
    const { writes } = await openBench("grbl");
    // The simulated bootloader takes one second.
    expect(writes[0].time).toBeGreaterThan(1000);
  });

  test("a board that does not reboot is asked for its banner", async () => {
    const { writes } = await openBench("grbl", { stored: { resetsOnConnect: false } });
    expect(writes.slice(0, 4).map(({ bytes }) => latin1(bytes))).toEqual(["!", "?", "\x18", "$$\n"]);
  });

  test.each([
    [{}, 0, true],
    [{ holdPosition: true }, 1, false],
    [{ holdPosition: true, stored: { settings: { 1: 255 } } }, 0, false],
  ])("with %j, $1=255 is written %i times", async (options, count, warned) => {
    const { motor, writes } = await openBench("grbl", options);
    expect(writes.filter(({ bytes }) => latin1(bytes) === "$1=255\n")).toHaveLength(count);
    expect(motor.warnings.some(({ code }) => code === "motors-release")).toBe(warned);
  });
});

test.each(CONTROLLERS)(
  "%s restarts in mid-run: the position is unknown, and nothing resumes",
  async (type) => {
    const { clock, carriage, simulator } = await openRig(rigFor(type));
    await clock.run(carriage.motor.enable());
    clock.setTimeout(simulator.restart, 3000);
    const error = await failureOf(clock, carriage.moveTo(1));
    expect(error).toMatchObject({ code: "controller-restarted", mayBeRunning: false });
    const { position } = simulator.truth();
    await clock.run(carriage.motor.enable());
    expect((await failureOf(clock, carriage.moveTo(1))).code).toBe("position-unknown");
    await clock.advance(30_000);
    expect([carriage.position(), simulator.truth().position]).toEqual([undefined, position]);
  },
);

describe("GRBL runs slow feeds too fast", () => {
  test("such a speed is refused", async () => {
    const { clock, motor } = await openBench("grbl");
    expect((await failureOf(clock, motor.run(4.2))).message).toContain("30.52");
    expect((await failureOf(clock, motor.moveTo(250, { speed: 30 }))).code).toBe("out-of-range");
    const { carriage, clock: rigClock } = await openRig(rigFor("grbl"));
    expect((await failureOf(rigClock, carriage.run(0.0005))).message).toMatch(/slower than 0.000763 m\/s/);
  });

  test("such a continuous shoot is refused, and the same shoot in bursts is not", () => {
    const request = { frames: 100, intervalMs: 10_000, exposureMs: 100, distance: 0.1 };
    const problems = (mode) =>
      planShoot(rigFor("grbl"), { ...request, mode }).problems.map(({ code }) => code);
    expect([problems("continuous"), problems("shoot-move-shoot")]).toEqual([["too-slow"], []]);
  });
});

describe("distances come out wrong", () => {
  test.each(STEPPERS)("%s: 50 moves of 1.4 steps make 70", async (type) => {
    const { clock, carriage, simulator } = await openRig(rigFor(type));
    await clock.run(carriage.motor.enable());
    const step = 0.001 / 40;
    for (let i = 1; i <= 50; i++) await clock.run(carriage.moveTo(i * 1.4 * step));
    expect(simulator.truth().position / step).toBeCloseTo(70, 6);
  });

  test.each(["nmx", "tic"])(
    "%s: other microsteps than the rig's are found before anything moves",
    async (type) => {
      const clock = createVirtualClock();
      const actual = rigFor(type, { motor: { type: "stepper", microsteps: 4, maxRpm: 30 } });
      const opening = openCarriage(simulateRig(actual, { clock }).connect(), rigFor(type), {
        clock,
        position: 0,
      });
      const error = await failureOf(clock, opening);
      expect(error).toMatchObject({
        code: "rig-mismatch",
        message: expect.stringMatching(/4 microsteps.*says 8/),
      });
    },
  );
});

test.each(CONTROLLERS)(
  "%s stands still from the settling time to the end of a long exposure",
  async (type) => {
    const camera = { type: type === "nmx" || type === "grbl" ? "controller" : "none" };
    const rig = rigFor(type, { camera, settleMs: 1500 });
    const { clock, carriage, simulator } = await openRig(rig);
    const samples = [];
    const sample = () => {
      samples.push({ time: clock.now(), moving: simulator.truth().speed !== 0 });
      clock.setTimeout(sample, 20);
    };
    sample();
    const plan = planShoot(rig, { frames: 4, intervalMs: 14_000, exposureMs: 8000, distance: 0.03 });
    const called = [];
    await clock.run(runShoot(carriage, plan, { camera: () => void called.push(clock.now()) }));

    const shots = camera.type === "none" ? called : simulator.truth().shots.map(({ time }) => time);
    const moves = samples.filter(({ moving }) => moving).map(({ time }) => time);
    expect([shots.length, moves.length > 50]).toEqual([4, true]);
    expect(moves.filter((time) => shots.some((shot) => time > shot - 1500 && time < shot + 8000))).toEqual(
      [],
    );
  },
);

describe("rope speed rises as the spool fills", () => {
  const spool = defaultRig.drive;

  test("the radius agrees with winding layer by layer", () => {
    let [radiusMm, wound] = [25, 0];
    for (let layer = 0; layer < 9; layer++) wound += (30 * 2 * Math.PI * (radiusMm++ + 0.5)) / 1000;
    expect(1000 * woundRadius(spool, wound)).toBeCloseTo(radiusMm, 6);
    expect(ropeSpeed(spool, wound, 2) / ropeSpeed(spool, 0, 2)).toBeCloseTo(34 / 25, 6);
    expect(ropeSpeed(spool, 0, 2)).toBeCloseTo((Math.PI * 0.05) / 30, 9);
  });

  test("the same move takes fewer turns on a full spool", async () => {
    const seconds = [];
    for (const position of [0, 49]) {
      const { clock, carriage, simulator } = await openRig(defaultRig, { position });
      await clock.run(carriage.motor.enable());
      const startedAt = clock.now();
      await clock.run(carriage.moveTo(position + 0.2));
      expect(simulator.truth().position).toBeCloseTo(position + 0.2, 3);
      seconds.push(clock.now() - startedAt);
    }
    expect(seconds[0] / seconds[1]).toBeCloseTo(33.9 / 25.1, 1);
  });
});

describe("the pack sags, recovers and drains", () => {
  test("a short sag does not stop the motor, and a long one stops it for good", async () => {
    const { clock, motor, simulator, halts } = await openBench("smc", { battery: { cells: 3 } });
    await clock.run(motor.run(1));
    const sag = async (durationMs) => {
      await clock.advance(4000);
      simulator.setVolts(9.5);
      await clock.advance(durationMs);
      simulator.setVolts(12);
      await clock.advance(10_000);
    };
    await sag(800);
    expect(halts).toEqual([]);
    await sag(3000);
    expect((await failureOf(clock, motor.enable())).code).toBe("low-battery");
    expect(simulator.truth().speed).toBe(0);
  });

  test("the duty follows the voltage, and says when it cannot", async () => {
    const { clock, carriage, simulator, warnings } = await openRig(defaultRig);
    await clock.run(carriage.motor.enable());
    await clock.run(carriage.run(0.0048));
    const speedAt = async (volts) => {
      simulator.setVolts(volts);
      await clock.advance(4000);
      return simulator.truth().speed / 0.0048;
    };
    expect([await speedAt(12.6), await speedAt(11.2)]).toEqual([
      expect.closeTo(1, 1.7),
      expect.closeTo(1, 1.7),
    ]);
    expect(warnings).toEqual([]);
    expect(await speedAt(10.6)).toBeLessThan(0.98);
    expect(warnings).toEqual(["duty-saturated"]);
  });
});

test("a garbled move that runs away is caught", async () => {
  const { clock, motor, simulator, tamper } = await openBench("nmx");
  const endless = fromHex("0000000000ff03010f050100000000");
  tamper.outgoing = (bytes) => (hex(bytes).startsWith("0000000000ff03010f") ? endless : bytes);
  const error = await failureOf(clock, motor.moveTo(100));
  expect(error).toMatchObject({ code: "unexpected-motion", mayBeRunning: false });
  expect(simulator.truth().speed).toBe(0);
  expect(simulator.truth().position).toBeLessThan(500);
});
