import fc from "fast-check";
import { expect, test } from "vitest";
import { toNumber } from "../src/values/number.js";
import { parseUtcTime } from "../src/values/time.js";

test("a decimal of any length reads exactly as Number reads it", () => {
  fc.assert(
    fc.property(fc.stringMatching(/^-?\d{1,9}\.\d{0,11}[1-9]$/), (text) => toNumber(text) === Number(text)),
    { seed: 1, numRuns: 5000 },
  );
});

test.each(["", "-", ".", "1.2.3", "1-2", "0x10", "0b1"])("%j is no number", (text) => {
  expect(toNumber(text)).toBeNaN();
});

test("each time is read on its own date, whatever came before", () => {
  const times = ["2024-02-29T23:59:59Z", "2024-03-01T00:00:00.250Z", "2024-02-29T00:00:00Z"];
  expect(times.map(parseUtcTime)).toEqual(times.map(Date.parse));
  expect(["2023-02-29T00:00:00Z", "2024-02-29T00:00x00Z"].map(parseUtcTime)).toEqual([
    Number.NaN,
    Number.NaN,
  ]);
});
