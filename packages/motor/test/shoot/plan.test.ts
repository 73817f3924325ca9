import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { defaultRig, framePosition, planShoot } from "../../src/index.js";
import { CONTROLLERS, rigFor } from "../support/rigs.js";

const REQUEST = { frames: 300, intervalMs: 10_000, exposureMs: 1000, distance: 4 };
const plan = (changes, rig = defaultRig) => planShoot(rig, { ...REQUEST, ...changes });
const codes = (...args) => plan(...args).problems.map(({ code }) => code);

describe("the cable cam", () => {
  test("gives the figures that follow from its parts", () => {
    const radius = Math.sqrt(0.025 ** 2 + (0.5 * 0.001 ** 2) / (Math.PI * 0.03));
    // At the pack's stop voltage, 9.9 V, the 12 V motor makes 1.65 RPM.
    const topSpeed = (2 * Math.PI * radius * 1.65) / 60;
    expect(plan()).toMatchObject({
      problems: [],
      end: 4,
      step: expect.closeTo(4 / 299, 9),
      speed: expect.closeTo(4 / 2990, 9),
      topSpeed: expect.closeTo(topSpeed, 9),
      durationMs: 2_991_000,
      clipMs: 12_000,
      battery: { usedMah: expect.closeTo((40 * 2991 + (200 * 4) / topSpeed) / 3600, -0.6), usableMah: 1680 },
    });
    expect(plan().warnings.map(({ code }) => code)).toEqual(["no-watchdog", "estimated-position"]);
  });

  test.each([50, -50])("can go %i m on one pack", (distance) => {
    expect(codes({ frames: 2000, distance })).toEqual([]);
  });

  test.each([
    [{ exposureMs: 10_000 }, ["exposure-too-long"]],
    [{ distance: 20 }, ["too-fast"]],
    [{ frames: 3000, distance: 55 }, ["too-far"]],
    [{ frames: 3000, distance: -55 }, ["too-far"]],
    [{ start: 1, distance: -4 }, ["too-far"]],
    [{ start: 60 }, ["too-far"]],
    [{ frames: 20_000 }, ["battery"]],
    [{ mode: "continuous", distance: 0.5 }, ["too-slow"]],
    [{ distance: 9, easeIn: 0.5, easeOut: 0.5 }, ["too-fast"]],
    [{ distance: 9 }, []],
    [{ distance: 0 }, []],
  ])("with %j has the problems %j", (changes, expected) => {
    expect(codes(changes)).toEqual(expected);
  });

  test.each([
    { frames: 1 },
    { frames: 2.5 },
    { intervalMs: 0 },
    { exposureMs: -1 },
    { distance: Number.NaN },
    { mode: "video" },
    { easeIn: 0.6, easeOut: 0.6 },
  ])("%j is nonsense, and is named", (changes) => {
    expect(() => plan(changes)).toThrow(Object.keys(changes)[0]);
  });
});

test("a stepper's plan tells its steps per metre, and warns when a step per frame is coarse", () => {
  expect(plan({ distance: 1 }, rigFor("tic", { gearRatio: 3 })).stepsPerMetre).toBeCloseTo(120_000, 6);
  expect(plan({ distance: 0.01 }, rigFor("tic")).warnings).toMatchObject([{ code: "coarse-steps" }]);
});

test("GRBL cannot trigger in a continuous shoot", () => {
  const rig = rigFor("grbl", { camera: { type: "controller" } });
  expect(codes({ distance: 1.5, intervalMs: 2000, mode: "continuous" }, rig)).toEqual(["trigger"]);
});

test("eased frames start and end in place, never go back, and start gently", () => {
  const ease = fc.integer({ min: 0, max: 5 }).map((tenths) => tenths / 10);
  const property = fc.property(ease, ease, (easeIn, easeOut) => {
    const eased = plan({ easeIn, easeOut, start: 10, distance: -3 });
    const places = Array.from({ length: 300 }, (_, index) => framePosition(eased, index));
    const steps = places.slice(1).map((place, i) => places[i] - place);
    expect([places[0], places[299]]).toEqual([10, expect.closeTo(7, 12)]);
    expect(Math.min(...steps)).toBeGreaterThan(0);
    expect(Math.max(...steps)).toBeCloseTo(eased.longestStep, 12);
    expect([steps[0], steps[298]].map((step) => step < eased.step / 50)).toEqual([easeIn > 0, easeOut > 0]);
    expect(Math.max(...steps.slice(1).map((step, i) => Math.abs(step - steps[i])))).toBeLessThan(
      eased.step / 10,
    );
  });
  fc.assert(property, { seed: 5, numRuns: 40 });
});

test("each figure that a problem advises cures that problem", () => {
  const ADVICE = [
    [/interval of ([\d.]+) s/, (value) => ({ intervalMs: Math.round(1000 * value) })],
    [/exposure of ([\d.]+) s or less/, (value) => ({ exposureMs: Math.round(1000 * value) })],
    [/(\d+) frames or more/, (frames) => ({ frames })],
    [/distance of ([\d.]+) m/, (value, { distance }) => ({ distance: Math.sign(distance) * value })],
    [/Start between (-?[\d.]+)/, (start) => ({ start, distance: 0 })],
  ];
  const logarithmic = (low, high) => fc.nat(1000).map((share) => low * (high / low) ** (share / 1000));
  const requests = fc.record({
    frames: logarithmic(2, 1000).map(Math.round),
    intervalMs: logarithmic(500, 60_000).map(Math.round),
    exposureMs: logarithmic(1, 5000),
    distance: fc.tuple(logarithmic(0.01, 80), fc.constantFrom(1, -1)).map(([length, sign]) => length * sign),
    start: fc.constantFrom(undefined, undefined, 1, -3),
    mode: fc.constantFrom("shoot-move-shoot", "continuous"),
    easeIn: fc.constantFrom(0, 0.3),
    easeOut: fc.constantFrom(0, 0.5),
  });
  let followed = 0;
  const property = fc.property(fc.constantFrom(...CONTROLLERS), requests, (type, request) => {
    const rig = rigFor(type);
    for (const { code, message } of planShoot(rig, request).problems) {
      for (const [pattern, change] of ADVICE) {
        const value = pattern.exec(message)?.[1];
        if (value === undefined) continue;
        expect(
          codes({ ...request, ...change(Number(value), request) }, rig),
          `${pattern}: ${message}`,
        ).not.toContain(code);
        followed++;
      }
    }
  });
  fc.assert(property, { seed: 5, numRuns: 300 });
  expect(followed).toBeGreaterThan(300);
});
