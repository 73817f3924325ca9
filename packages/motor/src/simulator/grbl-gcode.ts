import { ERRORS } from "../grbl/codes.js";

export interface GcodeModes {
  motion: "G0" | "G1";
  units: "G20" | "G21";
  distance: "G90" | "G91";
  spindle: "M3" | "M4" | "M5";
  coolant: "M8" | "M9";
  /** In mm/min. */
  feed: number;
}

export interface GcodeBlock {
  modes: GcodeModes;
  /** G4, G53 or G92. */
  action: string | undefined;
  /** In mm, for X, Y and Z. */
  axes: (number | undefined)[];
  dwellSeconds: number;
}

export function defaultModes(): GcodeModes {
  return { motion: "G0", units: "G21", distance: "G90", spindle: "M5", coolant: "M9", feed: 0 };
}

/** The codes that are simulated, by modal group. Arcs, probing and stored offsets are refused as unsupported. */
const GROUPS: Record<string, string> = {
  G0: "motion",
  G1: "motion",
  G4: "action",
  G53: "action",
  G92: "action",
  G17: "plane",
  G20: "units",
  G21: "units",
  G54: "system",
  G90: "distance",
  G91: "distance",
  G94: "feedMode",
  M3: "spindle",
  M4: "spindle",
  M5: "spindle",
  M8: "coolant",
  M9: "coolant",
};
const USES_AXES = ["G0", "G1", "G92"];

/** Reads a line that has no spaces or comments. Returns GRBL's error code for one that it would refuse. */
export function parseBlock(line: string, current: GcodeModes, isJog: boolean): GcodeBlock | number {
  const codes: Record<string, string> = {};
  const values: Record<string, number> = {};
  for (let rest = line; rest !== ""; ) {
    const [word, letter, digits] = /^([A-Z])([-+]?(?:\d+\.?\d*|\.\d+))?/.exec(rest) ?? [];
    if (!word || !letter) return ERRORS.letterExpected;
    if (!digits) return ERRORS.badNumber;
    rest = rest.slice(word.length);
    const value = Number(digits);
    if (letter === "G" || letter === "M") {
      const code = letter + value;
      const group = GROUPS[code];
      if (!group) return ERRORS.unsupportedCommand;
      const axesTaken = Object.values(codes).some((other) => USES_AXES.includes(other));
      if (axesTaken && USES_AXES.includes(code)) return ERRORS.axisConflict;
      if (codes[group]) return ERRORS.modalConflict;
      codes[group] = code;
    } else {
      if (!"FIJKLNPRSTXYZ".includes(letter)) return ERRORS.unsupportedCommand;
      if (letter in values) return ERRORS.repeatedWord;
      if (value < 0 && "FNPST".includes(letter)) return ERRORS.negativeValue;
      values[letter] = value;
    }
  }
  return checkBlock(codes, values, current, isJog);
}

function checkBlock(
  codes: Record<string, string>,
  values: Record<string, number>,
  current: GcodeModes,
  isJog: boolean,
) {
  const { action, ...modal } = codes;
  const modes: GcodeModes = { ...current, ...modal };
  const scale = modes.units === "G20" ? 25.4 : 1;
  if (values.F !== undefined) modes.feed = values.F * scale;
  const axes = [values.X, values.Y, values.Z].map((value) => (value === undefined ? value : value * scale));
  const hasAxes = axes.some((value) => value !== undefined);
  const allowed = isJog ? "FNXYZ" : action === "G4" ? "FNPSTXYZ" : "FNSTXYZ";

  if (isJog && !values.F) return ERRORS.noFeedRate;
  if (isJog && Object.values(codes).some((code) => !/^G(20|21|53|90|91)$/.test(code))) return ERRORS.badJog;
  if (action === "G4" && values.P === undefined) return ERRORS.valueMissing;
  if (action === "G92" && !hasAxes) return ERRORS.noAxisWord;
  if (hasAxes && action !== "G92" && modes.motion === "G1" && modes.feed === 0) return ERRORS.noFeedRate;
  if (Object.keys(values).some((letter) => !allowed.includes(letter))) return ERRORS.unusedWord;
  return { modes, action, axes, dwellSeconds: values.P ?? 0 };
}
