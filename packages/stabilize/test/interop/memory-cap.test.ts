import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { underMemoryCap } from "../../../../test/support/memory-cap.js";

const SAMPLE = readFileSync(new URL("../fixtures/formats/solution-v1.json", import.meta.url), "utf8");

/** Reads the sample with the text of its frames replaced, and gives its number of frames. */
function readWith(text) {
  return underMemoryCap(`
    const sample = ${SAMPLE};
    const text = JSON.stringify({ ...sample, frames: "@" }).replace('"@"', ${text});
    return require("@ediza/stabilize").readSolution(text).frames.length;`);
}

test.each([
  ["too many values", `"[" + "{},".repeat(5e6) + "0]"`, "limit-exceeded"],
  ["too many frames", `"[" + "{},".repeat(1.7e6) + "0]"`, "limit-exceeded"],
  ["a vast list of faults", `'[{"rotation":[' + "null,".repeat(3e6) + "0]}]"`, "invalid-solution"],
])("refuses a solution with %s in 256 MB", (_, text, code) => {
  expect(readWith(text)).toMatchObject({ name: "StabilizeError", code });
});

test("reads a solution of 30,000 frames in 256 MB", () => {
  expect(readWith("JSON.stringify(new Array(30_000).fill(sample.frames[1]))")).toEqual({ value: 30_000 });
});
