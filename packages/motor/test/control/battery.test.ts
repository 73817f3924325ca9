import { describe, expect, test } from "vitest";
import { createBatteryGuard } from "../../src/index.js";
import { CRUISE, failureOf, openBench } from "../support/motors.js";

/** The level after readings that come four times a second. */
function levelAfter(readings, options = {}) {
  const guard = createBatteryGuard({ cells: 3, ...options });
  return readings.map((volts, i) => guard.add(volts, 250 * i)).at(-1);
}
const steady = (volts, count = 16) => Array(count).fill(volts);

test.each([
  ["a nominal pack", steady(11.1), "ok"],
  ["3.5 V a cell", steady(10.5), "warn"],
  ["3.3 V a cell", steady(9.9), "stop"],
  ["a sag of one second", [...steady(11), ...steady(9.5, 4)], "ok"],
  ["one reading of 0 V", [...steady(11), 0, 11], "ok"],
  ["two readings at the floor", [...steady(11), 9, 9], "floor"],
  ["a pack that recovers at rest", [...steady(9.8), ...steady(11.5, 100)], "stop"],
])("%s", (_, readings, level) => {
  expect(levelAfter(readings)).toBe(level);
});

test("the cell count decides: 12.3 V is a full 3S or an empty 4S", () => {
  expect([3, 4].map((cells) => levelAfter(steady(12.3), { cells }))).toEqual(["ok", "stop"]);
  expect(() => createBatteryGuard({})).toThrow(/cells/);
  expect(() => createBatteryGuard({ cells: 3, stopVoltsPerCell: 2.9 })).toThrow(/stopVoltsPerCell/);
});

describe.each(["smc", "tic", "nmx"])("%s", (type) => {
  test("warns, then stops above the floor, as a pack drains", async () => {
    const battery = { cells: 3, capacityMah: 100, charge: 0.07, idleMa: 50, movingMa: 500 };
    const bench = await openBench(type, { supply: { battery }, battery: { cells: 3 } });
    const { clock, motor, simulator } = bench;
    await clock.run(motor.run(CRUISE[type]));
    const halt = await clock.run(new Promise((resolve) => motor.on("halt", resolve)));
    expect(halt).toMatchObject({ code: "low-battery", mayBeRunning: false });
    expect(bench.warnings).toEqual(["battery-warn"]);
    expect(simulator.truth().speed).toBe(0);
    expect(simulator.truth().volts).toBeGreaterThan(9.5);
    expect(simulator.truth().volts).toBeLessThan(10.2);
  });

  test("does not start on an empty pack", async () => {
    const { clock, motor } = await openBench(type, {
      supply: { volts: 9.6 },
      battery: { cells: 3 },
      ready: false,
    });
    expect((await failureOf(clock, motor.enable())).code).toBe("low-battery");
  });

  test("warns of a wrong cell count", async () => {
    const { motor } = await openBench(type, { supply: { volts: 16 }, battery: { cells: 3 } });
    expect(motor.warnings.map(({ code }) => code)).toContain("cell-count");
  });
});

test("at the floor a motor is stopped without its ramp", async () => {
  const { clock, motor, simulator } = await openBench("tic", { battery: { cells: 3 }, acceleration: 50 });
  await clock.run(motor.run(500));
  await clock.advance(11_000);
  simulator.setVolts(8.8);
  await clock.advance(1000);
  expect(simulator.truth().speed).toBe(0);
});
