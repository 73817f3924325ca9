// These need only Node, but take too long for the unit tests.
import { expect, test } from "vitest";
import { STEPPERS } from "../support/rigs.js";
import { longPlan, stepAtEnd, watchShoot } from "../support/watched-shoot.js";

test.each(STEPPERS)(
  "%s: over 10,000 frames each is within one step, and timing does not drift",
  async (type) => {
    const plan = longPlan(type);
    const { frames, worstError, worstLateMs } = await watchShoot(plan);
    expect(frames).toHaveLength(10_000);
    expect(worstError).toBeLessThan(stepAtEnd(plan));
    // The NMX takes a request only every 90 ms, so a trigger may wait for two.
    expect(worstLateMs).toBeLessThan(type === "nmx" ? 300 : 10);
  },
);

test("a DC motor, which has no steps, stays within 0.5 % of the distance and does not drift in time", async () => {
  const { frames, worstError, worstLateMs } = await watchShoot(longPlan("smc"));
  expect(frames).toHaveLength(10_000);
  expect(worstError).toBeLessThan(0.25);
  expect(worstLateMs).toBeLessThan(1.001);
});
