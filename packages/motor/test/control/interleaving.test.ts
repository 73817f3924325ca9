import fc from "fast-check";
import { expect, test } from "vitest";
import { CONTROLLERS, openRig, rigFor } from "../support/rigs.js";

const TRAVEL = { min: -0.05, max: 0.05 };

const share = fc.integer({ min: -10, max: 10 }).map((tenths) => tenths / 10);
const pause = fc.constantFrom(undefined, undefined, 0, 3, 30, 300, 3000, 12_000);
const call = fc.record({
  name: fc.constantFrom("run", "run", "moveTo", "moveTo", "stop", "disable", "enable", "motorStop"),
  share,
  pause,
});
const ending = fc.constantFrom("stop", "motorStop", "disable", "close");

function invoke(carriage, { name, share }) {
  const topSpeed = carriage.rig.motor.type === "dc" ? 0.005 : 0.015;
  if (name === "run") return carriage.run(share * topSpeed);
  if (name === "moveTo") return carriage.moveTo(share * TRAVEL.max);
  if (name === "stop" || name === "close") return carriage[name]();
  return carriage.motor[name === "motorStop" ? "stop" : name]();
}

test.each(CONTROLLERS)("%s: however calls overlap, the last stop holds and no limit is passed", (type) => {
  const rig = rigFor(type, { travel: TRAVEL });
  const property = fc.asyncProperty(fc.array(call, { maxLength: 8 }), ending, async (calls, last) => {
    const { clock, simulator, carriage } = await openRig(rig);
    await clock.run(carriage.motor.enable());
    const halts = [];
    carriage.motor.on("halt", ({ message }) => halts.push(message));
    const outcomes = [];
    for (const { pause, ...command } of calls) {
      outcomes.push(invoke(carriage, command).catch(({ code }) => code));
      if (pause !== undefined) await clock.advance(pause);
    }
    await clock.run(invoke(carriage, { name: last }));
    const stopped = simulator.truth();
    await clock.advance(3000);

    expect(stopped.speed).toBe(0);
    expect(simulator.truth().position).toBe(stopped.position);
    expect(stopped.lowest).toBeGreaterThanOrEqual(TRAVEL.min - 1e-12);
    expect(stopped.highest).toBeLessThanOrEqual(TRAVEL.max + 1e-12);
    expect(Math.abs(carriage.position() - stopped.position)).toBeLessThan(type === "smc" ? 2e-3 : 1e-9);
    expect(halts).toEqual([]);
    for (const code of await clock.run(Promise.all(outcomes))) {
      expect([undefined, "interrupted", "not-enabled", "travel-limit", "closed", "out-of-range"]).toContain(
        code,
      );
    }
  });
  return fc.assert(property, { seed: 5, numRuns: 25 });
});
