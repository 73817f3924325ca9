// The command's readers in a small heap, on the worst files that their size limits let in.
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createFolder } from "../shoot/cli.js";

const sample = new URL("../develop/fixtures/formats/solution-v1/", import.meta.url);
const saved = JSON.parse(readFileSync(new URL("solution.json", sample), "utf8"));
const MIB = 2 ** 20;

async function developWith(name, content, flags, heapMb) {
  const { path, run } = createFolder(undefined, [`--max-old-space-size=${heapMb}`]);
  cpSync(new URL("photos", sample), path("photos"), { recursive: true });
  mkdirSync(path("out"));
  writeFileSync(path(name), content);
  const { code, stderr } = await run(`develop photos --out out ${flags}`);
  expect(code, stderr).toBe(1);
  return stderr;
}

test.each([
  ["titles", "a\n".repeat(MIB / 2), /more than 10000 rows/],
  ["one row", `${" ".repeat(MIB / 4)}${"\t".repeat(MIB / 4)}${"1".repeat(MIB / 4)}x`, /line 1/],
])("a point file of %s is refused", async (_, content, message) => {
  expect(await developWith("points.csv", content, "--point-file points.csv", 96)).toMatch(message);
});

test.each([
  ["one long list", `[${"{},".repeat(4 * MIB)}`, /list of more than 50000/],
  ["many lists", `[${`[${"[],".repeat(40_000)}0],`.repeat(100)}`, /more than 2500000 values/],
])("a solution of %s is refused", async (_, content, message) => {
  expect(await developWith("out/solution.json", content, "--frames 1", 64)).toMatch(message);
});

test("the solution of the longest film is read", async () => {
  const [inputs, frames] = [saved.inputs[2], saved.solution.frames[0]].map((one) => Array(50_000).fill(one));
  const content = JSON.stringify({ ...saved, inputs, solution: { ...saved.solution, frames } });
  expect(await developWith("out/solution.json", content, "--frames 1", 384)).toMatch(
    /is for 50000 frames, but the input has 3/,
  );
});
