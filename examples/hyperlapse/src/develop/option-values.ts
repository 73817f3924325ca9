import { accept, toNumber } from "../option-values.js";
import type { QuarterTurn } from "./image/decode.js";
import type { Point } from "./input/point-file.js";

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

/** "7" is one frame, and "7-" runs to the end. */
export function parseRange(text: string): [first: number, last: number] {
  const [, from, dash, to] = /^(\d{1,9})(?:(-)(\d{0,9}))?$/.exec(text.trim()) ?? [];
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
