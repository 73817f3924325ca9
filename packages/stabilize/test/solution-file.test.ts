import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { mapFrame, renderFrame, restoreSolution, StabilizeError, saveSolution, solve } from "../src/index.js";
import { sway } from "./support/camera.js";
import { simulate } from "./support/footage.js";

const sample = () =>
  JSON.parse(readFileSync(new URL("fixtures/formats/solution-v1.json", import.meta.url), "utf8"));

test("the same footage, also from another thread, gives the same solution, which survives JSON", () => {
  const { footage } = simulate({ angles: sway(6, 1), layers: [{ points: 80 }] });
  const solution = solve(footage);
  const saved = saveSolution(solution);
  expect(saveSolution(solve(structuredClone(footage)))).toEqual(saved);
  const restored = restoreSolution(JSON.parse(JSON.stringify(saved)));
  expect(saveSolution(restored)).toEqual(saved);
  expect(mapFrame(restored, 3).toSource([10, 20])).toEqual(mapFrame(solution, 3).toSource([10, 20]));
});

test("opens the sample of version 1, whole, and renders from it", async () => {
  const solution = restoreSolution(sample());
  expect(saveSolution(solution)).toEqual(sample());
  const [x, y] = mapFrame(solution, 1).toSource([10, 20]);
  expect([x.toFixed(2), y.toFixed(2)]).toEqual(["38.65", "19.10"]);
  const grey = { data: new Uint16Array(480 * 320).fill(30_000), shape: [320, 480] };
  expect((await renderFrame(grey, solution, 1)).data[0]).toBeCloseTo(27256, -1);
});

test.each([
  ["another format", { format: "ediza-lens" }, "invalid-solution", /not a saved solution/],
  ["a later version", { version: 2 }, "unsupported-version", /version 2.*Update/],
  ["no frames", { frames: [] }, "invalid-solution", /frames/],
  ["a vast output", { output: { width: 1e9, height: 2 } }, "invalid-solution", /output.width/],
  ["a lens of another size", { width: 500 }, "invalid-solution", /lens.*500x320/],
  [
    "a rotation that is none",
    { frames: [{ ...sample().frames[0], rotation: new Array(9).fill(1) }] },
    "invalid-solution",
    /frames.0.rotation/,
  ],
])("refuses %s", (_, change, code, message) => {
  expect(() => restoreSolution({ ...sample(), ...change })).toThrow(
    expect.objectContaining({ code, message: expect.stringMatching(message) }),
  );
});

test("any value in any field gives a usable solution or a StabilizeError", () => {
  const holds = (field, value) => {
    let solution;
    try {
      solution = restoreSolution({ ...sample(), [field]: value });
    } catch (error) {
      return error instanceof StabilizeError;
    }
    return mapFrame(solution, 0).toSource([5, 5]).every(Number.isFinite);
  };
  fc.assert(fc.property(fc.constantFrom(...Object.keys(sample())), fc.jsonValue(), holds), {
    seed: 4,
    numRuns: 200,
  });
});
