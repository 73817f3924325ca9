import type { Dimension } from "../capabilities/model.js";
import { refuse } from "../error.js";
import { extentItems } from "./extent-items.js";
import { parseTimeExtent } from "./time-extent.js";

export function isTimeDimension({ name, units = "" }: Dimension): boolean {
  return /^time$/i.test(name) || /^ISO ?8601/i.test(units);
}

function nearestInItem(item: string, wanted: number): { value: number; text: string } {
  const [min = Number.NaN, max, step = 0] = item.split("/", 3).map(Number);
  if (max === undefined) return { value: min, text: item };
  let value = Math.min(Math.max(wanted, Math.min(min, max)), Math.max(min, max));
  if (step) {
    const stride = Math.sign(max - min || 1) * Math.abs(step);
    // The allowance keeps 0.3 in 0/0.3/0.1, whose quotient falls just short of 3.
    const lastStep = Math.floor((max - min) / stride + 1e-9);
    value = Number((min + Math.min(Math.round((value - min) / stride), lastStep) * stride).toPrecision(14));
  }
  return { value, text: String(value) };
}

/**
 * The value of a time or numeric dimension that is closest to `wanted`, as text ready for a request.
 * For time, a number is epoch milliseconds.
 *
 * @example
 * nearestValue({ name: "elevation", extent: "0/1000/250" }, 600); // "500"
 */
export function nearestValue(dimension: Dimension, wanted: Date | number | string): string {
  if (typeof dimension?.extent !== "string") refuse("dimension", dimension, "one of a layer's dimensions");
  const { name, extent } = dimension;
  if (isTimeDimension(dimension)) return parseTimeExtent(extent).nearestText(wanted);
  const items = extentItems(extent);
  if (items.includes(String(wanted))) return String(wanted);
  const target = wanted === "" ? Number.NaN : Number(wanted);
  let best: { value: number; text: string } | undefined;
  for (const item of items) {
    const candidate = nearestInItem(item, target);
    if (Math.abs(candidate.value - target) < (best ? Math.abs(best.value - target) : Infinity))
      best = candidate;
  }
  return best?.text ?? refuse(name, wanted, `one of ${extent.slice(0, 200)}`);
}
