import fc from "fast-check";
import { expect, test } from "vitest";
import { nearestValue, parseTimeExtent } from "../src/index.js";

const days = (text) =>
  parseTimeExtent(text)
    .values()
    .map((date) => date.toISOString().slice(0, 10));

test("each range has its own step", () => {
  const extent = parseTimeExtent(
    "2025-06-25T00:00:00Z/2025-07-02T12:00:00Z/PT3H,2025-07-02T18:00:00Z/2025-07-06T12:00:00Z/PT6H",
  );
  expect(extent.nearest(new Date("2025-06-25T04:00:00Z"))).toEqual(new Date("2025-06-25T03:00:00Z"));
  expect(extent.nearest(new Date("2025-07-03T04:00:00Z"))).toEqual(new Date("2025-07-03T06:00:00Z"));
  expect(extent.nearest(new Date("2030-01-01"))).toEqual(new Date("2025-07-06T12:00:00Z"));
  expect([extent.start, extent.end, extent.count]).toEqual([
    new Date("2025-06-25"),
    new Date("2025-07-06T12:00:00Z"),
    77,
  ]);
});

test("months and years are calendar units", () => {
  expect(days("2024-01-31/2024-04-30/P1M")).toEqual(["2024-01-31", "2024-02-29", "2024-03-31", "2024-04-30"]);
  expect(days("2020-02-29/2022-12-31/P1Y")).toEqual(["2020-02-29", "2021-02-28", "2022-02-28"]);
  expect(days("2024-01-01/2024-03-05/P1M2D")).toEqual(["2024-01-01", "2024-02-03", "2024-03-05"]);
});

test("the end is the last step, and a tie goes to the earlier", () => {
  const extent = parseTimeExtent("2024-01-01/2024-01-20/P1W");
  expect(extent.nearestText("2024-01-20")).toBe("2024-01-15");
  expect(extent.nearestText("2024-01-04T12:00Z")).toBe("2024-01-01");
  expect([extent.next("2024-01-15"), extent.previous("2024-01-15")]).toEqual([
    undefined,
    new Date("2024-01-08"),
  ]);
});

test("lists may be unsorted, repeated and broken across lines", () => {
  expect(days("\r\n 2024-03-01 ,\n2024-01-01\n2024-02-01,2024-01-01 / 2024-01-02 / P1D,")).toEqual([
    "2024-01-01",
    "2024-01-02",
    "2024-02-01",
    "2024-03-01",
  ]);
});

test.each([
  ["2024", "2024-01-01T00:00:00Z"],
  ["2024-05", "2024-05-01T00:00:00Z"],
  ["20240506", "2024-05-06T00:00:00Z"],
  ["20240506T0708", "2024-05-06T07:08:00Z"],
  ["2024-05-06T07Z", "2024-05-06T07:00:00Z"],
  ["2024-05-06 07:08:09", "2024-05-06T07:08:09Z"],
  ["2024-05-06t07:08:09.25z", "2024-05-06T07:08:09.250Z"],
  ["2024-05-06T07:00:00+02:00", "2024-05-06T05:00:00Z"],
  ["2024-05-06 07:00:00-03", "2024-05-06T10:00:00Z"],
  ["2024-5-6", "2024-05-06T00:00:00Z"],
  ["0001-01-01", "0001-01-01T00:00:00Z"],
  ["-0500-01-01", "-000500-01-01T00:00:00Z"],
])("%s is %s, and goes back as written", (text, expected) => {
  expect(parseTimeExtent(text).start).toEqual(new Date(expected));
  expect(parseTimeExtent(text).nearestText(0)).toBe(text);
});

test("a step goes out at the range's precision, unless it needs more", () => {
  expect(parseTimeExtent("2000-01/2030-01/P1M").nearestText("2024-05-03")).toBe("2024-05");
  expect(parseTimeExtent("2024-01-01/2024-12-31/PT5M").nearestText("2024-05-03T10:06Z")).toBe(
    "2024-05-03T10:05:00Z",
  );
});

test("a range without a period is continuous, and may end now", () => {
  const extent = parseTimeExtent("2024-01-01/present", { now: Date.UTC(2024, 5, 1) });
  expect([extent.count, extent.end, extent.includes("2024-03-03T03:03:03Z")]).toEqual([
    Infinity,
    new Date("2024-06-01"),
    true,
  ]);
});

test("a century of seconds is searched, but not listed", () => {
  const extent = parseTimeExtent("1950-01-01T00:00:00Z/2050-01-01T00:00:00Z/PT1S");
  expect(extent.nearest(1_700_000_000_600)).toEqual(new Date(1_700_000_001_000));
  expect(() => extent.values()).toThrow(expect.objectContaining({ code: "limit-exceeded" }));
});

test.each([
  "",
  " , ",
  "yesterday",
  "2024-13-01",
  "2024-01-01/2024-02-01/1D",
  "2024-01-01/2024-02-01/P",
  "01/02/2024",
  "+999999-01-01",
  undefined,
])("%j is refused", (text) =>
  expect(() => parseTimeExtent(text)).toThrow(expect.objectContaining({ code: "invalid-time" })),
);

test("an invalid date has no nearest", () => {
  expect(() => parseTimeExtent("2024").nearest(new Date(Number.NaN))).toThrow(/Invalid Date/);
});

test("nearest agrees with a search of all values", () => {
  const time = fc.integer({ min: 0, max: 2000 }).map((halfDays) => halfDays * 43_200_000);
  const range = fc
    .tuple(time, time, fc.constantFrom("P1M", "P3M", "P1Y", "P8D", "PT84H", "P1M10D"))
    .map(
      ([from, span, period]) =>
        `${new Date(from).toISOString()}/${new Date(from + span).toISOString()}/${period}`,
    );
  fc.assert(
    fc.property(fc.array(range, { minLength: 1, maxLength: 3 }), time, (ranges, wanted) => {
      const extent = parseTimeExtent(ranges.join());
      const best = extent.values().reduce((a, b) => (Math.abs(b - wanted) < Math.abs(a - wanted) ? b : a));
      expect(extent.nearest(wanted)).toEqual(best);
    }),
    { seed: 8, numRuns: 300 },
  );
});

test.each([
  ["0/1000/250", 600, "500"],
  ["0/0.3/0.1", 9, "0.3"],
  ["1000/0/300", -5, "100"],
  ["0/10", 3.3, "3.3"],
  ["-0.5, 10.0, 850.0", 700, "850.0"],
  ["agro,forest", "forest", "forest"],
])("the value of %s nearest to %s is %s", (extent, wanted, expected) => {
  expect(nearestValue({ name: "level", extent }, wanted)).toBe(expected);
});

test("a word has no nearest value", () => {
  expect(() => nearestValue({ name: "type", extent: "agro,forest" }, "lake")).toThrow(
    /type is "lake", but must be one of agro,forest/,
  );
});
