import { describe, expect, test } from "vitest";
import { defaultRig, openCarriage } from "../../src/index.js";
import { createSimulator, createVirtualClock } from "../../src/simulator/index.js";
import { failureOf } from "../support/motors.js";
import { CONTROLLERS, openRig, rigFor, STEPPERS } from "../support/rigs.js";

async function enabled(rig, options) {
  const opened = await openRig(rig, options);
  await opened.clock.run(opened.carriage.motor.enable());
  return opened;
}

test("metres become steps through the gearing and the wiring", async () => {
  const rig = rigFor("tic", { gearRatio: 5, reversed: true });
  const clock = createVirtualClock();
  const simulator = createSimulator({ type: "tic", microsteps: 8 }, { clock });
  const carriage = await clock.run(openCarriage(simulator.connect(), rig, { clock, position: 1 }));
  await clock.run(carriage.motor.enable());
  await clock.run(carriage.moveTo(1.02));
  // Half a turn of the 40 mm pulley is 2.5 motor turns of 200 × 8 steps.
  expect(simulator.truth().position).toBe(-4000);
});

describe.each(CONTROLLERS)("%s", (type) => {
  const travel = { min: -0.1, max: 0.2 };

  test.each([false, true])("a run ends inside the travel limits; reversed: %s", async (reversed) => {
    const { clock, carriage, simulator, warnings } = await enabled(rigFor(type, { travel, reversed }), {
      speedError: 0.03,
    });
    for (const speed of [1, -1]) {
      await clock.run(carriage.run(speed));
      await clock.advance(80_000);
    }
    const { lowest, highest, speed } = simulator.truth();
    expect([lowest, highest, speed]).toEqual([
      expect.closeTo(travel.min, 1),
      expect.closeTo(travel.max, 1),
      0,
    ]);
    expect(Math.max(travel.min - lowest, highest - travel.max)).toBeLessThan(1e-12);
    expect(warnings.filter((code) => code === "travel-limit")).toHaveLength(2);
  });

  test("a target or a starting place outside the limits is refused", async () => {
    const { clock, carriage } = await enabled(rigFor(type, { travel }));
    expect((await failureOf(clock, carriage.moveTo(0.201))).code).toBe("travel-limit");
    await expect(openRig(rigFor(type, { travel }), { position: -0.11 })).rejects.toMatchObject({
      code: "travel-limit",
    });
  });
});

test.each(STEPPERS)("%s: a limit between two steps is not rounded outward", async (type) => {
  const max = 100.7 / 40_000;
  const { clock, carriage, simulator } = await enabled(rigFor(type, { travel: { min: 0, max } }));
  await clock.run(carriage.moveTo(max));
  expect(simulator.truth().position * 40_000).toBeCloseTo(100, 6);
});

test("GRBL settings that are slower than the rig says are named", async () => {
  const clock = createVirtualClock();
  const open = (settings) => {
    const transport = createSimulator({ type: "grbl", settings }, { clock }).connect();
    return failureOf(clock, openCarriage(transport, rigFor("grbl"), { clock, position: 0 }));
  };
  expect((await open({ 110: 96 })).message).toMatch(/allows 15 RPM/);
  expect((await open({ 120: 4 })).message).toMatch(/ramps in 800 ms/);
});

describe("a DC motor", () => {
  test("stays stopped after a stop through its motor, though the voltage then changes", async () => {
    const { clock, carriage, simulator } = await enabled(defaultRig);
    await clock.run(carriage.run(0.003));
    await clock.run(carriage.motor.stop());
    simulator.setVolts(11.5);
    await clock.advance(3000);
    expect(simulator.truth().speed).toBe(0);
  });

  test("is stopped at its limit even by way of a listener that throws", async () => {
    const { clock, carriage, simulator } = await enabled(rigFor("smc", { travel: { min: 0, max: 0.05 } }));
    carriage.on("warning", () => JSON.parse("{"));
    await clock.run(carriage.run(0.004));
    await clock.advance(20_000);
    expect(simulator.truth().highest).toBeLessThan(0.05);
  });

  test("is reckoned through the ramp that its controller has stored", async () => {
    const clock = createVirtualClock();
    const rig = rigFor("smc", { drive: { type: "linear", mmPerTurn: 1000 } });
    const simulator = createSimulator({ type: "smc", maxAcceleration: 4 }, { clock });
    const carriage = await clock.run(openCarriage(simulator.connect(), rig, { clock, position: 0 }));
    await clock.run(carriage.motor.enable());
    for (let i = 1; i <= 20; i++) await clock.run(carriage.moveTo(0.1 * i));
    expect(carriage.position() / simulator.truth().position).toBeCloseTo(1, 1.7);
  });
});

test("a stepper that is faster than the NMX opens at the NMX's top speed", async () => {
  const motor = { type: "stepper", fullStepsPerTurn: 145, microsteps: 1, maxRpm: 5000 };
  const { carriage } = await openRig(rigFor("nmx", { motor }));
  expect(carriage.motor.abilities.maxSpeed).toBe(5000);
});
