import { checkChoice, checkOptions, checkRange } from "../check.js";
import { type Axis, checkCoordinate, checkPosition, type Position } from "../fix.js";

export interface PositionFormatOptions {
  /** The smallest unit. Default `"degrees"`. */
  unit?: "degrees" | "minutes" | "seconds";
  /**
   * `"symbols"`, the default, gives `37°25′19.2″N`. `"colons"` gives Android's `37:25:19.2`, with a sign, no
   * padding and no trailing zeros.
   */
  style?: "symbols" | "colons";
  /** Of the smallest unit, up to 9. Default 5 with colons, and otherwise 5, 3 or 1: about a metre or three. */
  decimals?: number;
}

export interface CoordinateFormatOptions extends PositionFormatOptions {
  /** Sets the range, and the hemisphere letter that takes the place of a sign. */
  axis?: Axis;
}

const OPTIONS = ["unit", "style", "decimals"] as const;
const UNITS = ["degrees", "minutes", "seconds"] as const;
const MARKS = ["°", "′", "″"];
const HEMISPHERES = { latitude: "NS", longitude: "EW" };

/** Rounds first and splits after, so that 59.99999″ carries into the minutes. */
function split(degrees: number, depth: number, decimals: number): { wholes: number[]; fraction: string } {
  const scale = 10 ** decimals;
  const steps = Math.round(Math.abs(degrees) * 60 ** depth * scale);
  const wholes = [Math.floor(steps / scale)];
  while (wholes.length <= depth) wholes.splice(0, 1, Math.floor(wholes[0]! / 60), wholes[0]! % 60);
  return { wholes, fraction: decimals === 0 ? "" : `.${String(steps % scale).padStart(decimals, "0")}` };
}

/**
 * One coordinate as text. With `axis` and symbols it ends in a hemisphere; otherwise it has a sign.
 *
 * @example
 * formatCoordinate(-37.422, { axis: "latitude", unit: "seconds" }); // "37°25′19.2″S"
 */
export function formatCoordinate(degrees: number, options: CoordinateFormatOptions = {}): string {
  checkOptions("options", options, [...OPTIONS, "axis"]);
  const { axis, unit = "degrees", style = "symbols" } = options;
  checkCoordinate(
    degrees,
    checkChoice("axis", axis ?? "longitude", ["latitude", "longitude"]),
    axis ? "The" : "A latitude or",
  );
  checkChoice("style", style, ["symbols", "colons"]);
  const depth = UNITS.indexOf(checkChoice("unit", unit, UNITS));
  const decimals = checkRange("decimals", options.decimals ?? (style === "colons" ? 5 : 5 - 2 * depth), 0, 9);
  const { wholes, fraction } = split(degrees, depth, Math.floor(decimals));
  const negative = degrees < 0 && /[1-9]/.test(wholes.join("") + fraction);
  const sign = negative ? "-" : "";
  if (style === "colons") return sign + wholes.join(":") + fraction.replace(/\.?0*$/, "");

  const text = wholes
    .map(
      (whole, index) =>
        String(whole).padStart(index === 0 ? 1 : 2, "0") + (index === depth ? fraction : "") + MARKS[index],
    )
    .join("");
  return axis ? text + HEMISPHERES[axis][negative ? 1 : 0] : sign + text;
}

/**
 * Latitude, then longitude. `parsePosition` reads every form back.
 *
 * @example
 * formatPosition({ latitude: 46.5, longitude: -8 }, { unit: "minutes" }); // "46°30.000′N, 8°00.000′W"
 */
export function formatPosition(position: Position, options: PositionFormatOptions = {}): string {
  checkPosition("The position", position);
  checkOptions("options", options, OPTIONS);
  return (["latitude", "longitude"] as const)
    .map((axis) => formatCoordinate(position[axis], { ...options, axis }))
    .join(", ");
}
