import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { mapFrame, readSolution, renderFrame, StabilizeError, solve, writeSolution } from "../src/index.js";
import { sway } from "./support/camera.js";
import { simulate } from "./support/footage.js";

const TEXT = readFileSync(new URL("fixtures/formats/solution-v1.json", import.meta.url), "utf8");
const sample = () => JSON.parse(TEXT);
const readChanged = (change) => readSolution(JSON.stringify({ ...sample(), ...change }));

test("the same footage, also from another thread, gives the same solution, which survives saving", () => {
  const { footage } = simulate({ angles: sway(6, 1), layers: [{ points: 80 }] });
  const solution = solve(footage);
  const saved = writeSolution(solution);
  expect(writeSolution(solve(structuredClone(footage)))).toBe(saved);
  const restored = readSolution(saved);
  expect(JSON.parse(writeSolution(restored))).toEqual(JSON.parse(saved));
  expect(mapFrame(restored, 3).toSource([10, 20])).toEqual(mapFrame(solution, 3).toSource([10, 20]));
});

test("a crop that passes the rim of a fisheye survives saving", () => {
  const size = { width: 64, height: 16 };
  const lens = { model: "fisheye", ...size, fx: 64 / 7, coefficients: [0, 0, 0, 0] };
  const { keptArea } = readSolution(
    writeSolution(solve({ ...size, pixelSize: 1, tracks: [], light: [null] }, { lens })),
  );
  expect(keptArea).toBeGreaterThan(0.5);
});

test("an uncertainty that is infinite survives saving", () => {
  const uncertainty = { focalLength: 1, center: [0, 0], coefficients: [0.1], position: Infinity };
  const calibration = { rmsBefore: 1, rmsAfter: 0.1, uncertainty, warnings: [] };
  expect(readSolution(writeSolution({ ...readSolution(TEXT), calibration })).calibration).toEqual(
    calibration,
  );
});

test.each([
  ["UTF-8", (text) => new TextEncoder().encode(text).buffer],
  ["a byte order mark", (text) => Buffer.from(`\ufeff${text}`)],
  ["text that kept its mark", (text) => `\ufeff${text}`],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["big-endian UTF-16 with no mark", (text) => Buffer.from(text, "utf16le").swap16()],
  ["Windows-1252", (text) => Buffer.from(text, "latin1")],
])("reads %s", (_, save) => {
  const modeReason = `A pan of 12°, \\"${"[".repeat(20)}`;
  expect(readSolution(save(JSON.stringify({ ...sample(), modeReason }))).modeReason).toBe(modeReason);
});

test.each([
  ["", "invalid-solution", /empty/],
  [TEXT.slice(0, 90), "invalid-solution", /not valid JSON/],
  ["[".repeat(17), "limit-exceeded", /16 levels/],
  [`${TEXT}${" ".repeat(1e5)}`, "limit-exceeded", /limit is 100000/],
  [sample(), "invalid-argument", /bytes or text/],
])("names the fault of a file (%#)", (content, code, message) => {
  expect(() => readSolution(content, { limits: { maxBytes: 1e5 } })).toThrow(
    expect.objectContaining({ code, message: expect.stringMatching(message) }),
  );
});

test("opens the sample of version 1, whole, and renders from it", async () => {
  const solution = readSolution(TEXT);
  expect(JSON.parse(writeSolution(solution))).toEqual(sample());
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
  expect(() => readChanged(change)).toThrow(
    expect.objectContaining({ code, message: expect.stringMatching(message) }),
  );
});

test("any value in any field gives a usable solution or a StabilizeError", () => {
  const holds = (field, value) => {
    let solution;
    try {
      solution = readChanged({ [field]: value });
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
