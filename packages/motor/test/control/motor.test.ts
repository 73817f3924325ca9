import { describe, expect, test } from "vitest";
import { createTransportPair } from "../../src/index.js";
import { createSimulator, createVirtualClock } from "../../src/simulator/index.js";
import { CRUISE, failureOf, OPEN, openBench } from "../support/motors.js";
import { CONTROLLERS, STEPPERS } from "../support/rigs.js";

const KEEPS_RUNNING = { tic: { commandTimeoutMs: 0 }, grbl: { resetsOnConnect: false } };

describe.each(CONTROLLERS)("%s", (type) => {
  const running = async (options, runOptions) => {
    const bench = await openBench(type, options);
    await bench.clock.run(bench.motor.run(CRUISE[type], runOptions));
    await bench.clock.advance(2000);
    expect(bench.simulator.truth().speed).toBeGreaterThan(0);
    return bench;
  };

  test("does not move before it is enabled, or after it is disabled", async () => {
    const { clock, motor, simulator } = await openBench(type, { ready: false });
    expect((await failureOf(clock, motor.run(CRUISE[type]))).code).toBe("not-enabled");
    await clock.run(motor.enable());
    await clock.run(motor.disable());
    expect((await failureOf(clock, motor.run(CRUISE[type]))).code).toBe("not-enabled");
    expect(simulator.truth().highest).toBe(0);
  });

  test("runs at the speed asked, changes it, reverses and stops", async () => {
    const { clock, motor, simulator, halts } = await openBench(type);
    // At 12 V the simulated DC motor makes 2 RPM.
    const scale = type === "smc" ? 2 / 60 : 1;
    for (const share of [1, 0.5, -1]) {
      await clock.run(motor.run(share * CRUISE[type]));
      await clock.advance(3000);
      const { position } = simulator.truth();
      await clock.advance(10_000);
      expect((simulator.truth().position - position) / 10 / (scale * CRUISE[type])).toBeCloseTo(share, 2);
      expect(await clock.run(motor.status())).toMatchObject({ enabled: true, moving: true, faults: [] });
    }
    await clock.run(motor.stop());
    expect([simulator.truth().speed, halts]).toEqual([0, []]);
  });

  test("a stop that is called right after a run wins", async () => {
    const { clock, motor, simulator } = await openBench(type);
    const run = motor.run(CRUISE[type]).catch(({ code }) => code);
    await clock.run(motor.stop());
    await clock.advance(3000);
    expect([await run, simulator.truth().highest]).toEqual(["interrupted", 0]);
  });

  test("a disable that is called right after an enable wins", async () => {
    const { clock, motor } = await openBench(type, { ready: false });
    const enabling = motor.enable().catch(({ code }) => code);
    await clock.run(motor.disable());
    await clock.advance(3000);
    expect([await enabling, (await clock.run(motor.status())).enabled]).toEqual(["interrupted", false]);
  });

  test("stops when the signal of a run aborts", async () => {
    const abort = new AbortController();
    const { clock, simulator } = await running({}, { signal: abort.signal });
    abort.abort();
    await clock.advance(1500);
    expect(simulator.truth().speed).toBe(0);
  });

  test("stops and closes when the signal that opened it aborts", async () => {
    const abort = new AbortController();
    const { clock, simulator, motor } = await running({ signal: abort.signal });
    abort.abort("enough");
    expect(await failureOf(clock, motor.status())).toBe("enough");
    expect(simulator.truth().speed).toBe(0);
  });

  test("stops on close, and leaves no timer behind", async () => {
    const { clock, simulator, motor } = await running();
    expect(await clock.run(motor.close())).toEqual({ mayBeRunning: false });
    expect(simulator.truth().speed).toBe(0);
    expect((await failureOf(clock, motor.enable())).code).toBe("closed");
    expect((await failureOf(clock, new Promise(() => {}))).message).toMatch(/on no timer/);
  });

  test("says so when it closes without a confirmed stop", async () => {
    const { clock, simulator, motor } = await running();
    simulator.unplug({ silent: true });
    expect(await clock.run(motor.close())).toEqual({ mayBeRunning: true });
  });

  test("still sends the stop when only the replies are lost", async () => {
    const { clock, simulator, tamper, halts } = await running();
    tamper.incoming = () => {};
    await clock.advance(5000);
    expect(halts).toMatchObject([{ code: "link-lost", mayBeRunning: true }]);
    expect(simulator.truth().speed).toBe(0);
  });

  test("stops when a listener throws", async () => {
    const { clock, simulator, motor, halts } = await running();
    motor.on("status", () => JSON.parse("{"));
    await clock.advance(3000);
    expect(halts).toMatchObject([{ code: "callback-failed", mayBeRunning: false }]);
    expect(simulator.truth().speed).toBe(0);
  });

  test("stops a motor that an earlier program left running", async () => {
    const { clock, simulator } = await running({ stored: KEEPS_RUNNING[type] });
    await clock.run(OPEN[type](simulator.connect(), { clock }));
    expect(simulator.truth().speed).toBe(0);
  });

  test("refuses a speed beyond its abilities", async () => {
    const { clock, motor } = await openBench(type);
    for (const speed of [1.01 * motor.abilities.maxSpeed, -0.9 * motor.abilities.minSpeed]) {
      expect((await failureOf(clock, motor.run(speed))).code).toBe("out-of-range");
    }
  });

  test("has the abilities that it declares, and no others", async () => {
    const { clock, motor, simulator } = await openBench(type);
    const works = (call) =>
      clock.run(call).then(
        () => true,
        ({ code }) => code !== "unsupported-operation" && code,
      );
    const { position, trigger, voltage } = motor.abilities;
    expect([await works(motor.moveTo(10)), await works(motor.trigger({ durationMs: 300 }))]).toEqual([
      position,
      trigger,
    ]);
    expect((await clock.run(motor.status())).volts).toBe(voltage ? 12 : undefined);
    expect(simulator.truth().shots.map(({ durationMs }) => Math.floor(durationMs / 100))).toEqual(
      trigger ? [3] : [],
    );
  });

  test("names what to check when nothing answers, and closes the transport", async () => {
    const clock = createVirtualClock();
    const [near] = createTransportPair();
    const error = await failureOf(clock, OPEN[type](near, { clock }));
    expect(error).toMatchObject({ code: "open-failed", message: expect.stringMatching(/baud rate/) });
    await expect(near.write(Uint8Array.of(0))).rejects.toMatchObject({ code: "closed" });
  });

  test("gives up opening as soon as its signal aborts", async () => {
    const clock = createVirtualClock();
    const abort = new AbortController();
    clock.setTimeout(() => abort.abort("enough"), 100);
    const opening = OPEN[type](createTransportPair()[0], { clock, signal: abort.signal });
    expect([await failureOf(clock, opening), clock.now()]).toEqual(["enough", 100]);
  });
});

describe.each(STEPPERS)("%s, counting steps", (type) => {
  test("goes to exact positions, and takes a new name for one", async () => {
    const { clock, motor, simulator } = await openBench(type);
    for (const target of [1, -333, 1234]) {
      await clock.run(motor.moveTo(target, { speed: 400 }));
      expect(simulator.truth()).toMatchObject({ position: target, speed: 0 });
    }
    await clock.run(motor.setPosition(-5000));
    await clock.run(motor.moveTo(-4990));
    expect(simulator.truth().position).toBe(1244);
    expect((await clock.run(motor.status())).position).toBe(-4990);
  });

  test("an aborted move stands still when it rejects, and keeps its count", async () => {
    const { clock, motor, simulator } = await openBench(type);
    const abort = new AbortController();
    clock.setTimeout(() => abort.abort("enough"), 3000);
    expect(await failureOf(clock, motor.moveTo(50_000, { signal: abort.signal }))).toBe("enough");
    const { position, speed } = simulator.truth();
    expect([speed, position > 0 && position < 1000]).toEqual([0, true]);
    expect((await clock.run(motor.status())).position).toBe(position);
  });

  test("a move that outlasts its timeout is stopped", async () => {
    const { clock, motor, simulator } = await openBench(type);
    const error = await failureOf(clock, motor.moveTo(50_000, { timeoutMs: 2000 }));
    expect(error).toMatchObject({ code: "command-failed", mayBeRunning: false });
    expect(simulator.truth().speed).toBe(0);
  });

  test("refuses a move beyond a travel limit, and ends a run before it", async () => {
    const { clock, motor, simulator, warnings } = await openBench(type, {
      travel: { min: -3000, max: 3000 },
    });
    expect((await failureOf(clock, motor.moveTo(3001))).code).toBe("travel-limit");
    for (const speed of [400, -400]) {
      await clock.run(motor.run(speed));
      await clock.advance(30_000);
      expect((await failureOf(clock, motor.run(speed))).code).toBe("travel-limit");
    }
    const { lowest, highest } = simulator.truth();
    for (const reached of [-lowest, highest])
      expect(reached > 2000 && reached < 3000.001, `${reached}`).toBe(true);
    expect(warnings).toEqual(["travel-limit", "travel-limit"]);
  });
});

describe("a controller without a watchdog of its own", () => {
  test.each([
    ["smc", {}, {}, true],
    ["smc", { commandTimeoutMs: 500 }, { commandTimeoutMs: 500 }, false],
    ["tic", {}, {}, false],
    ["tic", { commandTimeoutMs: 0 }, {}, true],
    ["nmx", {}, {}, false],
  ])("%s with %j is warned of exactly when it would run on", async (type, stored, options, runsOn) => {
    const { clock, motor, simulator } = await openBench(type, { stored, ...options });
    await clock.run(motor.run(CRUISE[type]));
    await clock.advance(5000);
    expect(simulator.truth().speed).toBeGreaterThan(0);
    simulator.unplug();
    await clock.advance(5000);
    expect(simulator.truth().speed !== 0).toBe(runsOn);
    expect(motor.warnings.some(({ code }) => code === "no-watchdog")).toBe(runsOn);
  });

  test("GRBL is warned of, and has under two seconds of a run queued", async () => {
    const { clock, motor, simulator } = await openBench("grbl");
    expect(motor.warnings[0].code).toBe("no-watchdog");
    await clock.run(motor.run(500));
    await clock.advance(5000);
    simulator.unplug();
    await clock.advance(2000);
    expect(simulator.truth().speed).toBe(0);
  });
});

test("a stall of this computer is not taken for a lost link", async () => {
  const clock = createVirtualClock();
  let stalledMs = 0;
  const hostClock = { ...clock, now: () => clock.now() + stalledMs };
  const transport = createSimulator({ type: "nmx" }, { clock }).connect();
  let swallow = false;
  const write = (bytes) => {
    if (swallow) [swallow, stalledMs] = [false, 5000];
    else transport.write(bytes);
  };
  const motor = await clock.run(OPEN.nmx({ ...transport, write }, { clock: hostClock }));
  swallow = true;
  await clock.advance(3000);
  expect([stalledMs, (await clock.run(motor.status())).volts]).toEqual([5000, 12]);
});

test.each(["smc", "tic"])("%s does not report faults from before it was opened", async (type) => {
  const { clock, simulator } = await openBench(type, { stored: { commandTimeoutMs: 1000 } });
  simulator.unplug();
  await clock.advance(5000);
  const motor = await clock.run(OPEN[type](simulator.connect(), { clock }));
  expect((await clock.run(motor.status())).faults).toEqual(["safeStart"]);
});

test("options that a controller cannot honour are refused", async () => {
  await expect(openBench("grbl", { battery: { cells: 3 } })).rejects.toMatchObject({
    code: "unsupported-operation",
  });
  await expect(openBench("smc", { travel: { min: 0, max: 1 } })).rejects.toMatchObject({
    code: "unsupported-operation",
  });
});

test.each([
  ["smc", { deviceNumber: 5, crcForCommands: true, crcForResponses: true }],
  [
    "tic",
    { deviceNumber: 300, fourteenBitDeviceNumber: true, sevenBitResponses: true, crcForResponses: true },
  ],
  ["nmx", { address: 9, motor: 3 }],
  ["grbl", { axis: "z", settings: { 10: 2, 13: 1, 22: 1, 102: 80 } }],
])("%s works when set up as %j", async (type, stored) => {
  const { clock, motor, simulator, halts } = await openBench(type, {
    stored,
    ...stored,
    settings: undefined,
  });
  await clock.run(type === "smc" ? motor.run(-1) : motor.moveTo(-777));
  await clock.advance(1000);
  expect(simulator.truth()).toMatchObject(
    type === "smc" ? { speed: expect.closeTo(-2 / 60, 6) } : { position: -777 },
  );
  expect(halts).toEqual([]);
});

test("GRBL's hard limit is named, and the way out needs a person's word and a position", async () => {
  const { clock, motor, simulator } = await openBench("grbl", { stored: { settings: { 21: 1 } } });
  clock.setTimeout(() => simulator.setLimitSwitch(true), 2000);
  const error = await failureOf(clock, motor.moveTo(5000));
  expect(error).toMatchObject({ code: "controller-fault", mayBeRunning: false });
  expect(error.message).toContain("hardLimit");
  simulator.setLimitSwitch(false);
  await clock.advance(1000);
  await clock.run(motor.enable());
  expect((await failureOf(clock, motor.moveTo(0))).code).toBe("position-unknown");
  const { position } = simulator.truth();
  await clock.run(motor.setPosition(100));
  await clock.run(motor.moveTo(0));
  expect(simulator.truth().position).toBe(position - 100);
});
