import { createLens } from "@ediza/lens";
import { describe, expect, test } from "vitest";
import { solve } from "../src/index.js";
import { barrelLens, distance, sway } from "./support/camera.js";
import { simulate, trueDrift } from "./support/footage.js";

describe("with no profile", () => {
  test("solves the lens from the sway", () => {
    const truth = simulate();
    const solution = solve(truth.footage);
    expect(solution.lensSource).toBe("calibrated");
    expect(solution.lens.fx / 1050).toBeCloseTo(1, 2);
    expect(solution.lens.coefficients[0]).toBeCloseTo(-0.075, 2);
    expect(trueDrift(truth, solution)).toBeLessThan(0.02);
  });

  test.each([
    ["a fisheye", { model: "fisheye", fx: 1000, coefficients: [0.02, 0, 0, 0] }, 56],
    [
      "a decentred lens",
      { model: "brown", fx: 1050, cx: 990, cy: 615, coefficients: [-0.1, 0.02, 0.001, -0.001] },
      44,
    ],
  ])("solves %s", (_, options, span) => {
    const lens = createLens({ width: 1920, height: 1280, ...options });
    const truth = simulate({ lens, layers: [{ points: 200, span }] });
    const solution = solve(truth.footage, { deflickerFrames: 0 });
    expect(distance(solution.lens.undistort([300, 200]), lens.undistort([300, 200]))).toBeLessThan(1);
    expect(trueDrift(truth, solution)).toBeLessThan(0.03);
  });

  test("invents no lens for a camera at rest, and keeps the whole frame", () => {
    const solution = solve(simulate({ angles: sway(12, 0), noise: 0.01 }).footage);
    expect(solution.lensSource).toBe("none");
    expect(solution.lensReason).toMatch(/^No distortion is corrected/);
    expect(solution.output).toEqual({ width: 1920, height: 1280 });
  });

  test("leaves a straight lens straight", () => {
    const truth = simulate({ lens: barrelLens(1920, 1280, [0, 0, 0, 0]) });
    const solution = solve(truth.footage);
    expect(Math.hypot(...solution.lens.undistort([0, 0]))).toBeLessThan(0.5);
    expect(trueDrift(truth, solution)).toBeLessThan(0.03);
  });
});

describe("with a profile", () => {
  const truth = simulate();

  test("uses a given one at any size, and names it", () => {
    const solution = solve(truth.footage, { lens: { ...barrelLens(960, 640), name: "Adapted 14 mm" } });
    expect(solution).toMatchObject({ lensSource: "given", lens: { width: 1920, fx: 1050 } });
    expect(solution.lensReason).toContain("Adapted 14 mm");
    expect(trueDrift(truth, solution)).toBeLessThan(0.02);
  });

  test("uses a candidate that fits", () => {
    const solution = solve(truth.footage, { candidateLens: { ...barrelLens(), name: "Kit zoom" } });
    expect(solution.lensSource).toBe("candidate");
    expect(solution.lensReason).toContain("Kit zoom");
  });

  test("sets aside a candidate that does not, and says so", () => {
    const solution = solve(truth.footage, { candidateLens: barrelLens(1920, 1280, [0.05, 0, 0, 0]) });
    expect(solution.lensSource).toBe("calibrated");
    expect(solution.lensReason).toContain("does not fit");
  });

  test("keeps the look of a fisheye whose image circle ends before the corners", () => {
    const lens = createLens({
      model: "poly3",
      width: 1920,
      height: 1280,
      fx: 560,
      projection: "equisolid",
      rectify: true,
      coefficients: [0],
    });
    const solution = solve(simulate({ lens }).footage, { lens, deflickerFrames: 0 });
    expect(lens.pixelToRay([0, 0])[2]).toBeNaN();
    expect(solution.keepDistortion).toBe(1);
    expect(solution.keptArea).toBeGreaterThan(0.5);
  });

  test("corrects nothing when told so", () => {
    expect(solve(truth.footage, { lens: "none" }).lens.undistort([0, 0])).toEqual([0, 0]);
  });

  test("refuses one of another shape", () => {
    expect(() => solve(truth.footage, { lens: barrelLens(1920, 1080) })).toThrow(/1920x1080.*1920x1280/);
  });
});
