import { expect, test } from "vitest";
import { compassPoint, createUnits, duration } from "../../page/src/ui/units.js";

const text = ({ value, unit }) => `${value} ${unit}`;
const metric = createUnits({ imperial: false, locale: "en" });
const imperial = createUnits({ imperial: true, locale: "en" });

test("distances change unit and precision where rounding would carry", () => {
  expect(
    [0, 999.4, 999.6, 9994, 9996, 99_960, 1_234_567].map((metres) => text(metric.distance(metres))),
  ).toEqual(["0 m", "999 m", "1.00 km", "9.99 km", "10.0 km", "100 km", "1,235 km"]);
  expect([304, 305, 42_195].map((metres) => text(imperial.distance(metres)))).toEqual([
    "997 ft",
    "0.19 mi",
    "26.2 mi",
  ]);
});

test("heights and speeds are converted, in the reader's notation, with no minus before 0", () => {
  expect([-0.3, -86, 8849].map((metres) => text(metric.height(metres)))).toEqual(["0 m", "-86 m", "8,849 m"]);
  expect(text(imperial.height(8849))).toBe("29,032 ft");
  expect([text(metric.speed(1.25)), text(imperial.speed(44.704))]).toEqual(["4.5 km/h", "100 mph"]);
  expect(text(createUnits({ imperial: false, locale: "de" }).distance(1500))).toBe("1,50 km");
});

test("durations never show 60 of a unit", () => {
  expect([59_400, 59_600, 3_590_000, 7_195_000, 4 * 86_400_000].map((ms) => text(duration(ms)))).toEqual([
    "59 s",
    "1 min",
    "1:00 h",
    "2:00 h",
    "4 days",
  ]);
});

test("bearings go to the nearest of eight points", () => {
  expect([0, 22, 23, 180, 337, 338, 360].map(compassPoint)).toEqual(["N", "N", "NE", "S", "NW", "N", "N"]);
});
