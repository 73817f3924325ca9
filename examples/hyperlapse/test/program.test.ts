import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { helpReport } from "../../../test/support/help.js";
import { parseRange } from "../src/develop/option-values.js";
import { createProgram } from "../src/program.js";
import { createFolder } from "./shoot/cli.js";

test("the commands and flags are those of the report", async () => {
  await expect(helpReport(createProgram("0"))).toMatchFileSnapshot("../api/commands.api.txt");
});

test("--version prints the package's", async () => {
  const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));
  expect((await createFolder().run("--version")).stdout).toBe(`${version}\n`);
});

test("an empty path is not taken for the current folder", async () => {
  const { run, path } = createFolder();
  const { code, stderr } = await run("demo --out", [""]);
  expect([code, stderr, readdirSync(path())]).toEqual([1, expect.stringMatching(/--out.*is empty/), []]);
});

test("a reader that goes away does not crash the command", async () => {
  const { start, logged } = createFolder();
  const { child, result } = start("shoot --simulate --frames 2 --interval 10 --exposure 1 --distance 0.01");
  child.stdout.destroy();
  child.stderr.destroy();
  expect([(await result).code, logged().shoot.state]).toEqual([0, "complete"]);
});

test("--frames gives the range that was typed, or is refused", () => {
  const ends = fc.integer({ min: 0, max: 1e6 });
  const typed = fc.property(ends, ends, (first, last) => {
    const parse = () => parseRange(`${first}-${last}`);
    if (first >= 1 && last >= first) expect(parse()).toEqual([first, last]);
    else expect(parse).toThrow(/range such as/);
  });
  fc.assert(typed, { seed: 4 });
  expect(["7", " 7- "].map(parseRange)).toEqual([
    [7, 7],
    [7, Infinity],
  ]);
  for (const text of ["-3", "1.5-3", "1-2-3", "1e3", "9".repeat(1e6), `${"1".repeat(1e6)}x`]) {
    expect(() => parseRange(text)).toThrow(/range such as/);
  }
});
