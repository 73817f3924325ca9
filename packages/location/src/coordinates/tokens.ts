import { checkLength, show } from "../check.js";
import { LocationError } from "../error.js";
import { normalize } from "./normalize.js";

export type Hemisphere = "N" | "S" | "E" | "W";

export interface NumberToken {
  kind: "number";
  sign: "" | "+" | "-";
  value: number;
  fractional: boolean;
  /** 0 for degrees, 1 for minutes and 2 for seconds, when a mark says so. */
  unit?: number;
  /** Whether a colon ties it to the number before. */
  tied: boolean;
}

export type Token =
  | NumberToken
  | { kind: "hemisphere"; hemisphere: Hemisphere }
  | { kind: "label"; axis: "latitude" | "longitude" }
  | { kind: "separator" };

const MAX_TEXT_LENGTH = 200;

export function unreadable(text: string, problem: string): LocationError {
  return new LocationError("invalid-coordinate", `Cannot read ${show(text)}: ${problem}.`);
}

const TOKEN =
  /\s*(?:(?<colon>:\s*)?(?<sign>[+-]?)\s*(?<digits>(?:\d+(?:\.\d*)?|\.\d+)(?:e-\d+)?)(?:\s*(?:(?<degrees>°|d(?:eg(?:rees?)?)?(?![a-z]))|(?<minutes>'|m(?:in(?:ute)?s?)?(?![a-z]))|(?<seconds>"|sec(?:ond)?s?(?![a-z]))))?|(?<label>lat(?:itude)?|lo?ng(?:itude)?|lon)\s*[:=]?|(?<hemisphere>north|south|east|west|[nsew])(?![a-z])|[,;/|&])/y;

/** In a position, commas are decimal marks when no dot is, and something else is left to part the coordinates. */
const hasDecimalCommas = (text: string) => !/\d\.\d/.test(text) && !/^[^,;\s]*\d,[^,;\s]*$/.test(text);

export function tokenize(original: string, holds: "coordinate" | "position"): Token[] {
  if (typeof original !== "string") throw unreadable(original, "it is not text");
  checkLength(`The ${holds}`, original, MAX_TEXT_LENGTH);
  let text = normalize(original);
  if (holds === "coordinate" || hasDecimalCommas(text)) text = text.replace(/(\d),(?=\d)/g, "$1.");

  const tokens: Token[] = [];
  for (let at = 0; at < text.length; at = TOKEN.lastIndex) {
    TOKEN.lastIndex = at;
    const groups = TOKEN.exec(text)?.groups;
    if (!groups) throw unreadable(original, `${show(text.slice(at).trim())} is not part of a coordinate`);
    const { colon, sign, digits, degrees, minutes, seconds, label, hemisphere } = groups;
    if (digits) {
      if (/[\d.]/.test(text[at - 1] ?? "") && text[at] === ".")
        throw unreadable(original, "a number has two decimal marks");
      const unit = [degrees, minutes, seconds].findIndex(Boolean);
      tokens.push({
        kind: "number",
        sign: sign as NumberToken["sign"],
        value: Number(digits),
        fractional: /[.e]/.test(digits),
        unit: unit < 0 ? undefined : unit,
        tied: colon !== undefined,
      });
    } else if (label)
      tokens.push({ kind: "label", axis: label.startsWith("lat") ? "latitude" : "longitude" });
    else if (hemisphere)
      tokens.push({ kind: "hemisphere", hemisphere: hemisphere[0]!.toUpperCase() as Hemisphere });
    else tokens.push({ kind: "separator" });
  }
  return tokens;
}
