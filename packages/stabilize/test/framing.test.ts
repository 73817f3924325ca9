import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { mapFrame, solve } from "../src/index.js";
import { barrelLens, distance, percentile, sway } from "./support/camera.js";
import { filmPaths, simulate, trueDrift } from "./support/footage.js";

const known = { lens: barrelLens(), deflickerFrames: 0 };
const few = [{ points: 80 }];
const panning = (frames, panAt) =>
  sway(frames, 0.4).map(([tilt, pan, roll], frame) => [tilt, pan + panAt(frame), roll]);

/** The least distance, in pixels, from the film's border to that of any frame. Negative where the film is empty. */
function margin(solution) {
  const { width, height, output } = solution;
  const border = Array.from({ length: 41 }, (_, i) => i / 40).flatMap((t) => [
    [t, 0],
    [t, 1],
    [0, t],
    [1, t],
  ]);
  const margins = solution.frames.map((_, frame) => {
    const { toSource } = mapFrame(solution, frame);
    const places = border.map(([x, y]) => toSource([x * (output.width - 1), y * (output.height - 1)]));
    return Math.min(...places.flatMap(([x, y]) => [x, y, width - 1 - x, height - 1 - y]));
  });
  return Math.min(...margins);
}

/** How unevenly still points move through the film: the median change of their speed, in pixels. */
function jerk(truth, solution) {
  const changes = filmPaths(truth, solution).flatMap((path) =>
    path.flatMap((here, i) => {
      const [before, after] = [path[i - 1], path[i + 1]];
      return before && here && after
        ? 2 *
            distance(
              here,
              [0, 1].map((axis) => (before[axis] + after[axis]) / 2),
            )
        : [];
    }),
  );
  return percentile(changes, 0.5);
}

describe("the mode", () => {
  test("is lock for sway of 5 degrees", () => {
    const truth = simulate({ angles: sway(20, 5), layers: few });
    const solution = solve(truth.footage, known);
    expect(solution.mode).toBe("lock");
    expect(trueDrift(truth, solution)).toBeLessThan(0.03);
  });

  test("is smooth for a pan past the first view, which is kept without its shake", () => {
    const truth = simulate({
      angles: panning(60, (frame) => 2 * frame - 60),
      layers: [{ points: 400, span: 105 }],
    });
    const solution = solve(truth.footage, { deflickerFrames: 0 });
    expect(solution.modeReason).toMatch(/pans by about 11\d°/);
    expect(solution.lens.fx / 1050).toBeCloseTo(1, 2);
    expect(jerk(truth, solution)).toBeLessThan(2);
    expect(solution.keptArea).toBeGreaterThan(0.85);
  });

  test("is smooth for a walk", () => {
    const solution = solve(simulate({ layers: [{ points: 150, growth: 0.01 }] }).footage, {
      deflickerFrames: 0,
    });
    expect(solution).toMatchObject({
      mode: "smooth",
      lensSource: "none",
      modeReason: expect.stringMatching(/travels/),
    });
  });

  test.each([
    ["lock where a ridge stands still behind it", { band: [0, 0.4], points: 90 }, "lock"],
    ["smooth where even the furthest things shift", { band: [0, 0.4], points: 90, growth: 0.0012 }, "smooth"],
  ])("for a camera that travels forward is %s", (_, far, mode) => {
    const near = [0.015, 0.02, 0.025].map((growth) => ({ band: [0.4, 1], points: 50, growth }));
    expect(solve(simulate({ layers: [far, ...near] }).footage, known).mode).toBe(mode);
  });

  test("can be overridden both ways", () => {
    const pan = simulate({ angles: panning(20, (frame) => 0.5 * frame), layers: few });
    expect(solve(pan.footage, known).mode).toBe("smooth");
    expect(trueDrift(pan, solve(pan.footage, { ...known, mode: "lock" }))).toBeLessThan(0.03);
    expect(solve(simulate({ layers: few }).footage, { ...known, mode: "smooth" }).mode).toBe("smooth");
  });
});

describe("the zoom limit", () => {
  test("holds through a sharp turn, and leaves the calm parts smooth", () => {
    const truth = simulate({
      angles: panning(60, (frame) => 15 * Math.tanh((frame - 30) / 2)),
      layers: [{ points: 120, span: 60 }],
    });
    expect(solve(truth.footage, { ...known, maxZoom: 3 }).zoom).toBeGreaterThan(1.3);
    const solution = solve(truth.footage, { ...known, maxZoom: 1.15 });
    expect(solution.zoom).toBeLessThan(1.1501);
    expect(margin(solution)).toBeGreaterThan(-0.5);
    expect(jerk(truth, solution)).toBeLessThan(3);
  });

  test("keeps one jolted frame from costing all the others their picture", () => {
    const angles = sway(20, 0.5).with(7, [12, 0, 0]);
    const truth = simulate({ angles, layers: few });
    const solution = solve(truth.footage, known);
    expect(solution.frames.flatMap(({ flag }, frame) => (flag ? `${frame} ${flag}` : []))).toEqual([
      "7 limited",
    ]);
    expect(solution.keptArea).toBeGreaterThan(0.85);
    expect(trueDrift(truth, solution, [7])).toBeLessThan(0.03);
  });
});

test("the crop has the aspect asked for, is filled by every frame, and touches a border", () => {
  const cases = fc.record({
    seed: fc.integer({ min: 1, max: 1000 }),
    degrees: fc.constantFrom(0, 0.5, 3),
    aspect: fc.constantFrom(9 / 16, 1, 1.5, 16 / 9, 2.39),
    k1: fc.constantFrom(-0.12, 0, 0.05),
    keepDistortion: fc.constantFrom(0, 0.5, 1),
  });
  const holds = ({ seed, degrees, k1, ...options }) => {
    const lens = barrelLens(1920, 1280, [k1, 0.012, 0, 0]);
    const { footage } = simulate({ angles: sway(4, degrees, seed), lens, layers: [{ points: 40 }] });
    const solution = solve(footage, { ...known, lens, ...options });
    const { width, height } = solution.output;
    expect(width / height / options.aspect).toBeCloseTo(1, 2);
    expect([width % 2, height % 2]).toEqual([0, 0]);
    expect(margin(solution)).toBeGreaterThan(-0.6);
    expect(margin(solution)).toBeLessThan(2);
  };
  fc.assert(fc.property(cases, holds), { seed: 4, numRuns: 25 });
});

test.each([
  [{ mode: "still" }, /mode is "still"/],
  [{ maxZoom: 0.5 }, /maxZoom is 0.5/],
  [{ aspect: Number.NaN }, /aspect is NaN/],
  [{ stillAt: [] }, /stillAt/],
  [{ stillAt: [100, 200] }, /stillAt is \[100, 200\]/],
  [{ maxzoom: 2 }, /no option "maxzoom"/],
  [{ lens: "auto" }, /lens is "auto"/],
  [{ lens: { model: "brown" } }, /lens is unusable: width is undefined/],
  [null, /options is null/],
])("solve refuses %o", (options, message) => {
  expect(() => solve(simulate({ layers: [] }).footage, options)).toThrow(
    expect.objectContaining({ name: "StabilizeError", message: expect.stringMatching(message) }),
  );
});

test("solve refuses footage that went through JSON, or whose tracks outlast it", () => {
  const { footage } = simulate({ layers: few });
  expect(() => solve(JSON.parse(JSON.stringify(footage)))).toThrow(/light\[0\].*JSON/);
  expect(() => solve({ ...footage, light: footage.light.slice(9) })).toThrow(/within the 15 frames/);
});

test("a frame with points but no light is steadied, and left as bright as it was", () => {
  const { footage, lens } = simulate({ angles: sway(5, 1), layers: few });
  const { frames } = solve({ ...footage, light: footage.light.with(2, null) }, { lens });
  expect(frames[2].drift.after).toBeLessThan(0.2);
  expect(frames[2].gain).toEqual([1, 1, 1]);
});

test("solve reports each step", () => {
  const steps = [];
  solve(simulate({ layers: few }).footage, {
    ...known,
    onProgress: ({ done, total }) => steps.push(`${done}/${total}`),
  });
  expect(steps).toEqual(["1/5", "2/5", "3/5", "4/5", "5/5"]);
});
