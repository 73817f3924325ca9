import type { Positions } from "../features/feature.js";

const toCoordinate = (text: string | undefined) => (text ? Number(text) : Number.NaN);

function pushNumbers(positions: Positions, [longitude, latitude, altitude]: string[]): void {
  positions.push(toCoordinate(longitude), toCoordinate(latitude), toCoordinate(altitude));
}

/** Adds the position in a track's `<coord>`, whose numbers are apart by spaces or, wrongly, by commas. */
export function pushCoord(positions: Positions, text: string): void {
  pushNumbers(positions, text.split(/[\s,]+/, 3));
}

/**
 * Adds the tuples of `<coordinates>` text, and returns the tail that more text could still extend. As in Google
 * Earth, spaces may surround a comma, and a comma may stand between tuples of three.
 */
export function pushTuples(positions: Positions, text: string, isLast: boolean): string {
  const tuples = text.replace(/\s+/g, " ").replace(/ ?, ?/g, ",").split(" ");
  // The last tuple may be unfinished, and if a space ends the text a comma may yet follow it.
  const tail = isLast ? [] : tuples.splice(tuples.at(-1) === "" ? -2 : -1);
  for (const tuple of tuples) {
    if (tuple === "") continue;
    const numbers = tuple.split(",");
    if (numbers.length < 6) pushNumbers(positions, numbers);
    else for (let at = 0; at + 1 < numbers.length; at += 3) pushNumbers(positions, numbers.slice(at, at + 3));
  }
  return tail.join(" ");
}
