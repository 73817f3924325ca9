import { InvalidArgumentError } from "commander";
import type { ReportSite } from "../report/model.js";
import type { QuarterTurn } from "./image/decode.js";
import type { Point } from "./input/point-file.js";

function toNumber(text: string): number {
  return text.trim() === "" ? Number.NaN : Number(text);
}

function accept<Value>(value: Value, isValid: boolean, expected: string): Value {
  if (isValid) return value;
  throw new InvalidArgumentError(`It must be ${expected}.`);
}

export function numberFrom(low: number, high: number): (text: string) => number {
  return (text) =>
    accept(
      toNumber(text),
      toNumber(text) >= low && toNumber(text) <= high,
      `a number from ${low} to ${high}`,
    );
}

export function wholeNumberFrom(low: number, high: number): (text: string) => number {
  return (text) => accept(numberFrom(low, high)(text), Number.isInteger(Number(text)), "a whole number");
}

export function parseTurn(text: string): QuarterTurn {
  return accept(
    (((toNumber(text) % 360) + 360) % 360) as QuarterTurn,
    toNumber(text) % 90 === 0,
    "0, 90, 180 or 270",
  );
}

export function parseAspect(text: string): number {
  const [width = Number.NaN, height = 1, ...rest] = text.split(/[:x/]/i).map(toNumber);
  const aspect = width / height;
  return accept(aspect, rest.length === 0 && aspect >= 0.1 && aspect <= 10, "a shape such as 16:9 or 2.39");
}

export function parseRange(text: string): [first: number, last: number] {
  const [, from, dash, to] = /^(\d+)(?:(-)(\d*))?$/.exec(text.trim()) ?? [];
  const [first, last] = [Number(from), dash ? Number(to || Number.POSITIVE_INFINITY) : Number(from)];
  return accept([first, last], first >= 1 && last >= first, "a range such as 1-100, counted from 1");
}

export function addPoint(text: string, earlier: Point[] = []): Point[] {
  const point = text.split(",").map(toNumber);
  return [
    ...earlier,
    accept(
      point as Point,
      point.length === 2 && point.every(Number.isFinite),
      "X,Y in pixels, such as 1200,800",
    ),
  ];
}

export function parseSite(text: string): ReportSite {
  const [latitude = Number.NaN, longitude = Number.NaN, ...rest] = text.split(",").map(toNumber);
  const isValid = rest.length === 0 && Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180;
  return accept(
    { latitude, longitude, origin: "--site" },
    isValid,
    "LATITUDE,LONGITUDE in degrees, such as 37.68,-119.17",
  );
}
