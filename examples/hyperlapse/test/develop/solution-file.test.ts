import { cpSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { expect, test } from "vitest";
import { develop, renderSlice } from "../../src/develop/develop.js";
import { formatProject, parseProject } from "../../src/develop/output/solution-file.js";
import { difference, loadFilm, workspace } from "./support.js";

const sample = fileURLToPath(new URL("fixtures/formats/solution-v1", import.meta.url));
const text = readFileSync(join(sample, "solution.json"), "utf8");

test("the sample of version 1 still renders its photos", async () => {
  const { out } = workspace();
  cpSync(join(sample, "solution.json"), join(out, "solution.json"));
  await renderSlice({ input: join(sample, "photos"), out }, [1, 3]);
  const [first, second, standIn] = await loadFilm(out);
  expect(first.shape).toEqual([54, 96, 3]);
  expect(difference(first, second)).toBeLessThan(3);
  expect(standIn).toEqual(second);
});

test.each([
  ["as it is", Buffer.from(text)],
  ["with a byte-order mark and CRLF", Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`)],
  ["in UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
])("it opens whole %s", (_, content) => {
  expect(JSON.parse(formatProject(parseProject(content, "solution.json")))).toEqual(JSON.parse(text));
});

test.each([
  ["cut short", text.slice(0, 200), /is not valid JSON/],
  ["of another program", '{"answer":42}', /was not written by hyperlapse/],
  ["nested deeply", `${"[".repeat(1e5)}${"]".repeat(1e5)}`, /nested more than 16 deep/],
  ["of a later release", JSON.stringify({ ...JSON.parse(text), version: 2 }), /later release/],
  ["with a file too few", JSON.stringify({ ...JSON.parse(text), inputs: [] }), /0 files for 3 frames/],
  [
    "with an impossible turn",
    JSON.stringify({ ...JSON.parse(text), settings: { rotate: 45 } }),
    /settings.rotate/,
  ],
])("a solution %s is named and left alone", async (_, content, message) => {
  const { root: out } = workspace();
  writeFileSync(join(out, "solution.json"), content);
  await expect(develop({ input: join(sample, "photos"), out })).rejects.toThrow(message);
  expect(readFileSync(join(out, "solution.json"), "utf8")).toBe(content);
});

test("a damaged solution is refused by name, or opens with a turn for each file", () => {
  const edits = fc.tuple(
    fc.nat(text.length),
    fc.nat(4),
    fc.constantFrom("", "0", "-", "e999", '"', "null", "[", "{}", "\\"),
  );
  const property = fc.property(edits, ([at, length, insertion]) => {
    let project;
    try {
      project = parseProject(Buffer.from(text.slice(0, at) + insertion + text.slice(at + length)), "s.json");
    } catch (error) {
      expect(error.code).toBe("bad-solution");
      return;
    }
    expect(
      project.solution.frames.flatMap(({ rotation }) => [...rotation]).filter(Number.isFinite),
    ).toHaveLength(27);
  });
  fc.assert(property, { seed: 4, numRuns: 500 });
});

test("a vast solution is refused unread", async () => {
  const { root: out } = workspace();
  writeFileSync(join(out, "solution.json"), "");
  truncateSync(join(out, "solution.json"), 2 ** 30);
  await expect(develop({ input: join(sample, "photos"), out })).rejects.toThrow(/larger than 64 MiB/);
});
