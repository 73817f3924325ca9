import { WmsError } from "../error.js";
import type { ReadLimits } from "../reply/read-xml.js";

function overLimit(what: string, option: keyof ReadLimits): WmsError {
  return new WmsError("limit-exceeded", `The feature info has more than ${what} (limits.${option}).`);
}

/** `JSON.parse` has no limits, and its result can take twenty times the memory of the text. */
export function checkJsonSize(text: string, maxValues: number, maxDepth: number): void {
  let [values, depth, inString] = [0, 0, false];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') inString = !inString;
    else if (inString) at += character === "\\" ? 1 : 0;
    else if (character === "}" || character === "]") depth--;
    else if (character === "{" || character === "[" || character === ",") {
      if (character !== "," && ++depth > maxDepth) throw overLimit(`${maxDepth} levels`, "maxDepth");
      if (++values > maxValues) throw overLimit(`${maxValues} values`, "maxElements");
    }
  }
}

export function splitLines(text: string, maxLines: number): string[] {
  const lines = text.split(/\r\n?|\n/, Math.min(maxLines + 1, 2 ** 32 - 1));
  if (lines.length > maxLines) throw overLimit(`${maxLines} lines`, "maxElements");
  return lines;
}
