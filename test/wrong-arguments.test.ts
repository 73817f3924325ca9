import { createRequire } from "node:module";
import { inspect } from "node:util";
import { expect, test } from "vitest";
import { workspaces } from "../scripts/workspaces.mjs";

const require = createRequire(import.meta.url);
const WRONG = [undefined, null, Number.NaN, 7, true, "x", {}, []];

/** Entries that need no platform, so that no call can reach a device or a network. */
const entries = workspaces
  .filter(({ isLibrary }) => isLibrary)
  .flatMap(({ manifest, entries }) =>
    entries.map(([subpath]) => [manifest.name + subpath.slice(1), manifest.name]),
  )
  .filter(([specifier]) => !/\/(node|browser|lensfun-data)$/.test(specifier));

test.each(entries)("%s refuses a wrong argument with its own error", async (specifier, packageName) => {
  const [, OwnError] = Object.entries(require(packageName)).find(([name]) => name.endsWith("Error"));
  const functions = Object.entries(require(specifier)).filter(
    ([name, value]) => typeof value === "function" && /^[a-z]/.test(name),
  );
  const faults = new Map();
  for (const [name, call] of functions) {
    for (const values of WRONG.flatMap((first) => [[first], ...WRONG.map((second) => [first, second])])) {
      // Null in place of optional options is left to JavaScript's own message.
      if (values.some((value, index) => value === null && index >= call.length)) continue;
      try {
        const result = await call(...values);
        await (result?.next ? result.next() : result?.close?.());
      } catch (error) {
        if (error instanceof OwnError || faults.has(name)) continue;
        faults.set(name, `${name}(${values.map((value) => inspect(value)).join(", ")}): ${error}`);
      }
    }
  }
  expect(functions).not.toEqual([]);
  expect([...faults.values()]).toEqual([]);
});
