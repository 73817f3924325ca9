import { checkMethods, checkNumber, isKeyOf, show, wrongKind } from "./check.js";
import { MotorError } from "./error.js";

/** What an option holds. A pair is a range of numbers, and `later` leaves the check to the code that uses it. */
type Kind = "boolean" | "function" | "signal" | "clock" | "later" | readonly [min: number, max: number];

/** Lists every option, so that the compiler notices one that is added without a check. */
export type Shape<Options> = Readonly<Record<keyof Options, Kind>>;

/** The longest delay that `setTimeout` takes. A longer one fires at once. */
export const MAX_DELAY_MS = 2_147_483_647;

/** Refuses an unknown name too, since a misspelled `travel` or `battery` would switch a guard off in silence. */
export function checkOptions<Options extends object>(
  name: string,
  options: Options,
  shape: Shape<Options>,
): Options {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw wrongKind(name, "an object", options);
  }
  for (const key in options) {
    const value = options[key];
    if (value === undefined) continue;
    if (!isKeyOf(shape, key)) {
      const known = Object.keys(shape).join(", ");
      throw new MotorError("invalid-argument", `${show(key)} is unknown in ${name}. Use ${known}.`);
    }
    checkKind(key, value, shape[key]);
  }
  return options;
}

function checkKind(name: string, value: unknown, kind: Kind): void {
  if (typeof kind !== "string") checkNumber(name, value, kind[0], kind[1]);
  else if (kind === "signal") checkMethods(name, value, "an AbortSignal", ["addEventListener"]);
  else if (kind === "clock") checkMethods(name, value, "a Clock", ["now", "setTimeout", "clearTimeout"]);
  else if (kind !== "later" && typeof value !== kind) throw wrongKind(name, `a ${kind}`, value);
}
