import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { defaultRig, framePosition, planShoot, runShoot } from "../../src/index.js";
import { failureOf } from "../support/motors.js";
import { CONTROLLERS, openRig, rigFor } from "../support/rigs.js";
import { watchShoot } from "../support/watched-shoot.js";

const REQUEST = { frames: 6, intervalMs: 5000, exposureMs: 500, distance: 0.05 };

async function prepare(rig, changes) {
  const plan = planShoot(rig, { ...REQUEST, ...changes });
  return { plan, ...(await openRig(rig)) };
}

test.each(CONTROLLERS)("%s keeps time at the shortest interval that the planner accepts", (type) => {
  const rigs = fc.record({
    stepMm: fc.constantFrom(0.5, 3, 20, 60),
    baudRate: fc.constantFrom(undefined, type === "grbl" ? 115_200 : 57_600),
    triggers: fc.constantFrom(type === "nmx" || type === "grbl", false),
    exposureMs: fc.constantFrom(1, 333, 1000),
  });
  const property = fc.asyncProperty(rigs, async ({ stepMm, baudRate, triggers, exposureMs }) => {
    const rig = rigFor(type, {
      controller: { baudRate },
      camera: { type: triggers ? "controller" : "none" },
    });
    const request = { frames: 12, exposureMs, distance: 0.011 * stepMm };
    const [{ message }] = planShoot(rig, { ...request, intervalMs: 1 }).problems;
    const intervalMs = 1000 * /interval of ([\d.]+) s/.exec(message)[1];
    const { worstLateMs } = await watchShoot(planShoot(rig, { ...request, intervalMs }));
    // A trigger through the controller waits for the request in flight.
    expect(worstLateMs).toBeLessThan(triggers ? 300 : 1.001);
  });
  return fc.assert(property, { seed: 5, numRuns: 8 });
});

test.each(CONTROLLERS)("%s follows an eased continuous move without stopping in its middle", async (type) => {
  const distance = type === "smc" ? 0.4 : 1;
  const request = { frames: 60, intervalMs: 3000, exposureMs: 100, distance, easeIn: 0.3, easeOut: 0.3 };
  const plan = planShoot(rigFor(type), { ...request, mode: "continuous" });
  const { frames, worstError, worstLateMs, truth } = await watchShoot(plan);
  expect(worstError).toBeLessThan(plan.longestStep / 4);
  expect(worstLateMs).toBeLessThan(1.001);
  expect(frames.slice(15, 45).filter(({ speed }) => speed <= 0)).toEqual([]);
  expect(truth.speed).toBe(0);
});

test("the battery budget is no less than what the simulated pack gives", async () => {
  const plan = planShoot(defaultRig, { frames: 100, intervalMs: 10_000, exposureMs: 1000, distance: 3 });
  const { truth } = await watchShoot(plan);
  expect(truth.usedMah / plan.battery.usedMah).toBeGreaterThan(0.8);
  expect(truth.usedMah / plan.battery.usedMah).toBeLessThan(1.01);
});

test.each(["nmx", "grbl"])("%s holds the contact for a bulb exposure", async (type) => {
  const rig = rigFor(type, { camera: { type: "controller", bulb: true } });
  const { truth } = await watchShoot(planShoot(rig, { ...REQUEST, intervalMs: 9000, exposureMs: 4000 }));
  expect(truth.shots.map(({ durationMs }) => durationMs)).toEqual(Array(6).fill(expect.closeTo(4000, -2)));
});

test("GRBL opens the contact when a bulb exposure is aborted", async () => {
  const rig = rigFor("grbl", { camera: { type: "controller", bulb: true } });
  const { clock, carriage, simulator, plan } = await prepare(rig, { intervalMs: 70_000, exposureMs: 60_000 });
  const abort = new AbortController();
  clock.setTimeout(() => abort.abort("enough"), 5000);
  expect(await failureOf(clock, runShoot(carriage, plan, { signal: abort.signal }))).toBe("enough");
  expect(simulator.truth().shots[0].durationMs).toBeLessThan(5000);
});

test("a shoot is taken up at a later frame, and ends in safe start", async () => {
  const { clock, carriage, plan } = await prepare(rigFor("tic"));
  const [frames, progress] = [[], []];
  await clock.run(
    runShoot(carriage, plan, {
      firstFrame: 4,
      camera: ({ index }) => `${index}.jpg`,
      onFrame: (frame) => void frames.push(frame),
      onProgress: ({ done, total }) => progress.push(`${done}/${total}`),
    }),
  );
  expect(frames).toMatchObject(
    [4, 5].map((index) => ({
      index,
      file: `${index}.jpg`,
      position: expect.closeTo(framePosition(plan, index), 4),
    })),
  );
  expect(progress).toEqual(["5/6", "6/6"]);
  expect((await clock.run(carriage.motor.status())).faults).toEqual(["safeStart"]);
});

test("a slow frame shifts the rest by whole intervals, with a warning, instead of a burst", async () => {
  const { clock, carriage, plan } = await prepare(rigFor("tic"));
  const [times, warnings] = [[], []];
  const camera = ({ index, time }) => {
    times.push(time);
    return index === 1 && new Promise((resolve) => clock.setTimeout(resolve, 14_500));
  };
  await clock.run(runShoot(carriage, plan, { camera, onWarning: ({ code }) => warnings.push(code) }));
  expect(times.map((time) => Math.round((time - times[0]) / 5000))).toEqual([0, 1, 4, 5, 6, 7]);
  expect(warnings).toEqual(["frame-late"]);
});

describe.each(["shoot-move-shoot", "continuous"])("a %s shoot stops its motor", (mode) => {
  const never = new Promise(() => {});
  const atThird = (act) => (frame) => (frame.index === 2 ? act() : undefined);

  test.each([
    ["a camera that fails", { camera: atThird(() => JSON.parse("{")) }, "camera-failed", /frame 3/],
    [
      "a camera that hangs",
      { camera: atThird(() => never), cameraTimeoutMs: 1000 },
      "camera-failed",
      /no answer/,
    ],
    [
      "a log that fails",
      { onFrame: atThird(() => Promise.reject(new Error("Disk full"))) },
      "callback-failed",
      /Disk full/,
    ],
  ])("for %s", async (_, options, code, message) => {
    const { clock, carriage, simulator, plan } = await prepare(defaultRig, { mode });
    const error = await failureOf(clock, runShoot(carriage, plan, options));
    expect(error).toMatchObject({ code, mayBeRunning: false, message: expect.stringMatching(message) });
    expect(simulator.truth().speed).toBe(0);
  });

  test("at an abort, without waiting for a slow callback", async () => {
    const { clock, carriage, simulator, plan } = await prepare(defaultRig, { mode });
    const abort = new AbortController();
    void runShoot(carriage, plan, { signal: abort.signal, onFrame: atThird(() => never) });
    await clock.advance(13_000);
    expect(simulator.truth().speed > 0).toBe(mode === "continuous");
    abort.abort();
    await clock.advance(500);
    expect(simulator.truth().speed).toBe(0);
  });

  test("and an abort over a dead link does not claim that it has", async () => {
    const { clock, carriage, simulator, plan } = await prepare(defaultRig, { mode });
    const abort = new AbortController();
    const shoot = runShoot(carriage, plan, { signal: abort.signal });
    await clock.advance(2000);
    simulator.unplug({ silent: true });
    abort.abort();
    expect(await failureOf(clock, shoot)).toMatchObject({ mayBeRunning: true });
    expect(simulator.truth().speed).toBeGreaterThan(0);
  });
});

test("a plan that cannot be shot, or is for another rig, moves nothing", async () => {
  const { clock, carriage, simulator } = await openRig(defaultRig);
  const attempt = (rig, changes) => runShoot(carriage, planShoot(rig, { ...REQUEST, ...changes }));
  await expect(attempt(defaultRig, { distance: 10 })).rejects.toMatchObject({ code: "cannot-shoot" });
  await expect(attempt({ ...defaultRig, gearRatio: 0.5 })).rejects.toMatchObject({ code: "rig-mismatch" });
  const edited = planShoot(defaultRig, REQUEST);
  edited.request.distance = 60;
  await expect(runShoot(carriage, edited)).rejects.toMatchObject({ code: "cannot-shoot" });
  expect(simulator.truth().highest).toBe(0);
  await clock.run(attempt(Object.fromEntries(Object.entries(defaultRig).reverse())));
  expect(simulator.truth().position).toBeCloseTo(0.05, 3);
});
