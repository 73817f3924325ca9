import { checkChoice, checkOptions } from "../check.js";
import type { Axis, Position } from "../fix.js";
import { type NumberToken, type Token, tokenize, unreadable } from "./tokens.js";

export interface CoordinateParseOptions {
  /** Refuses a value or a hemisphere that the axis cannot have. */
  axis?: Axis;
}

interface Angle {
  degrees: number;
  /** When a hemisphere or a label gives it away. */
  axis: Axis | undefined;
  /** How it was written. The two halves of a position are usually written alike. */
  shape: string;
}

/** The value, or what is wrong with it. */
type Outcome<Value> = Value | string;

const CROWDED = "it holds more than one coordinate should";
const UNIT_NAMES = ["degrees", "minutes", "seconds"];

function sumParts(parts: NumberToken[]): Outcome<number> {
  let total = 0;
  let unit = -1;
  for (const [index, part] of parts.entries()) {
    const next = part.unit ?? unit + 1;
    if (next <= unit || next > 2 || (index === 0 && (next > 0 || part.tied))) {
      return "the parts must be degrees, then minutes, then seconds";
    }
    if (index > 0 && part.sign) return "only the degrees take a sign";
    if (index > 0 && part.value >= 60) return `${UNIT_NAMES[next]} must be under 60, not ${part.value}`;
    if (part.fractional && index < parts.length - 1) return "only the last part may have decimals";
    unit = next;
    total += part.value / 60 ** unit;
  }
  return total;
}

function readAngle(all: Token[]): Outcome<Angle> {
  const label = all[0]?.kind === "label" ? all[0] : undefined;
  const tokens = all.slice(label ? 1 : 0);
  const leads = tokens[0]?.kind === "hemisphere";
  const edge = leads ? tokens[0] : tokens.at(-1);
  const hemisphere = edge?.kind === "hemisphere" ? edge.hemisphere : undefined;
  const parts = tokens.filter((token) => token.kind === "number");
  if (parts.length === 0) return "a number is missing";
  if (parts.length + (hemisphere ? 1 : 0) !== tokens.length) return CROWDED;

  const size = sumParts(parts);
  if (typeof size === "string") return size;
  const { sign } = parts[0]!;
  if (hemisphere && sign === "-") return "give a minus sign or a hemisphere, not both";
  const axis = hemisphere && ("NS".includes(hemisphere) ? "latitude" : "longitude");
  if (axis && label && axis !== label.axis) return `${hemisphere} is no hemisphere of a ${label.axis}`;
  return {
    degrees: sign === "-" || hemisphere === "S" || hemisphere === "W" ? 0 - size : size,
    axis: axis ?? label?.axis,
    shape: `${parts.length} ${hemisphere ? leads : "signed"}`,
  };
}

function valueOn(angle: Angle, axis: Axis): Outcome<number> {
  if (angle.axis && angle.axis !== axis) return `a ${angle.axis} stands where the ${axis} belongs`;
  const limit = axis === "latitude" ? 90 : 180;
  return Math.abs(angle.degrees) <= limit
    ? angle.degrees
    : `a ${axis} is at most ${limit}°, not ${Math.abs(angle.degrees)}°`;
}

/**
 * One coordinate in degrees, from degrees, minutes and seconds as people type them.
 *
 * @example
 * parseCoordinate("37°25′19.2″ S"); // -37.422
 * parseCoordinate("-0:30"); // -0.5
 */
export function parseCoordinate(text: string, options: CoordinateParseOptions = {}): number {
  checkOptions("options", options, ["axis"]);
  if (options.axis !== undefined) checkChoice("axis", options.axis, ["latitude", "longitude"]);
  const angle = readAngle(tokenize(text, "coordinate"));
  const value = typeof angle === "string" ? angle : valueOn(angle, options.axis ?? angle.axis ?? "longitude");
  if (typeof value === "string") throw unreadable(text, value);
  return value;
}

interface Candidate {
  position: Position;
  alike: boolean;
}

function pair(firstTokens: Token[], secondTokens: Token[]): Outcome<Candidate> {
  const [first, second] = [readAngle(firstTokens), readAngle(secondTokens)];
  if (typeof first === "string") return first;
  if (typeof second === "string") return second;
  const swapped = first.axis === "longitude" || (!first.axis && second.axis === "latitude");
  const latitude = valueOn(swapped ? second : first, "latitude");
  const longitude = valueOn(swapped ? first : second, "longitude");
  if (typeof latitude === "string") return latitude;
  if (typeof longitude === "string") return longitude;
  return { position: { latitude, longitude }, alike: first.shape === second.shape };
}

/** Every way to cut the tokens in two, the most even first. */
function readings(tokens: Token[]): Outcome<Candidate>[] {
  const separator = tokens.findIndex(({ kind }) => kind === "separator");
  if (separator >= 0) return [pair(tokens.slice(0, separator), tokens.slice(separator + 1))];
  const offCentre = (cut: number) => Math.abs(cut - tokens.length / 2);
  const cuts = tokens
    .map((_, index) => index)
    .slice(1)
    .sort((a, b) => offCentre(a) - offCentre(b));
  const outcomes = cuts.map((cut) => pair(tokens.slice(0, cut), tokens.slice(cut)));
  // Bare numbers are cut in the middle or not at all: "46 75 8 10" is a slip, and not 46°, 75°8′10″.
  const bare = tokens.every((token) => token.kind === "number" && token.unit === undefined && !token.tied);
  if (!bare || tokens.length < 2) return outcomes;
  return tokens.length % 2 === 0
    ? outcomes.slice(0, 1)
    : ["put a comma between the latitude and the longitude"];
}

/**
 * A latitude and a longitude as people type them. The latitude is first unless hemispheres or labels say otherwise.
 *
 * @example
 * parsePosition("N 46° 33.200 E 008° 00.100");
 * parsePosition("46,5533; 8,0017");
 */
export function parsePosition(text: string): Position {
  const outcomes = readings(tokenize(text, "position"));
  const valid = outcomes.filter((outcome) => typeof outcome !== "string");
  const alike = valid.filter((candidate) => candidate.alike);
  const [only, rival] = alike.length > 0 ? alike : valid;
  if (!only) {
    // A cut in the wrong place leaves one side crowded, so any other problem is the likelier one.
    const problem = (outcomes.find((outcome) => outcome !== CROWDED) ?? outcomes[0]) as string | undefined;
    throw unreadable(text, problem ?? "it needs a latitude and a longitude");
  }
  if (rival) throw unreadable(text, "put a comma between the latitude and the longitude");
  return only.position;
}
