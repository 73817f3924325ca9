import { quote, TrackError } from "../error.js";
import type { Positions } from "../features/feature.js";
import { toNumber } from "../values/number.js";

/** Characters of an unfinished tuple that may wait for more text. */
const MAX_TAIL_LENGTH = 2048;

function pushNumbers(positions: Positions, [longitude, latitude, altitude]: string[]): void {
  positions.push(toNumber(longitude), toNumber(latitude), toNumber(altitude));
}

/** Adds the position in a track's `<coord>`, whose numbers are apart by spaces or, wrongly, by commas. */
export function pushCoord(positions: Positions, text: string): void {
  if (/^[^\s.]*\d\s+[-+\d]/.test(text)) pushNumbers(positions, text.split(/\s+/, 3));
  else pushNumbers(positions, text.split(/[\s,]+/, 3));
}

/**
 * Apps that format numbers in the phone's locale write `9,25,47,15,800`. Six numbers can also be two tuples of
 * whole degrees, unless the second could be no latitude.
 */
function hasDecimalCommas(tuple: string, numbers: string[]): boolean {
  if (numbers.length < 4 || !/^([+-]?\d+,\d+,){1,2}[+-]?\d+(,\d+)?$/.test(tuple)) return false;
  return numbers.length < 6 || Number(numbers[1]) > 90 || /^0\d/.test(numbers[1]!);
}

function pushTuple(positions: Positions, tuple: string): void {
  const numbers = tuple.split(",");
  if (hasDecimalCommas(tuple, numbers)) pushNumbers(positions, tuple.match(/[^,]+(,\d+)?/g)!);
  else if (numbers.length < 6) pushNumbers(positions, numbers);
  else for (let at = 0; at + 1 < numbers.length; at += 3) pushNumbers(positions, numbers.slice(at, at + 3));
}

/** Adds all but the last few of the tuples that commas join, and returns those. */
function shorten(positions: Positions, tail: string): string {
  const numbers = tail.split(",");
  let at = 0;
  for (; at + 9 < numbers.length; at += 3) pushNumbers(positions, numbers.slice(at, at + 3));
  const rest = numbers.slice(at).join();
  if (rest.length <= MAX_TAIL_LENGTH) return rest;
  throw new TrackError("malformed", `A placemark's coordinates hold ${quote(rest)}, which is no position.`);
}

/**
 * Adds the tuples of `<coordinates>` text, and returns the tail that more text could still extend. As in Google
 * Earth, spaces may surround a comma, and a comma may stand between tuples of three.
 */
export function pushTuples(positions: Positions, text: string, isLast: boolean): string {
  const tuples = text.replace(/\s+/g, " ").replace(/ ?, ?/g, ",").split(" ");
  // The last tuple may be unfinished, and if a space ends the text a comma may yet follow it.
  const tail = isLast ? "" : tuples.splice(tuples.at(-1) === "" ? -2 : -1).join(" ");
  for (const tuple of tuples) if (tuple !== "") pushTuple(positions, tuple);
  return tail.length > MAX_TAIL_LENGTH ? shorten(positions, tail) : tail;
}
