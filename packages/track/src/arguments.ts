import { invalidArgument, quote, TrackError } from "./error.js";

/** Returns an option's value, or throws. `name` is its path, for the message. */
export type Rule = (value: unknown, name: string) => unknown;
export type Rules<Options> = Record<keyof Options, Rule>;

export function rule(expected: string, accepts: (value: unknown) => boolean): Rule {
  return (value, name) => {
    if (!accepts(value)) throw invalidArgument(name, expected, value);
    return value;
  };
}

export const oneOf = (...values: unknown[]): Rule =>
  rule(values.map(quote).join(" or "), (value) => values.includes(value));

export const ofType = (type: "string" | "boolean" | "function"): Rule =>
  rule(`a ${type}`, (value) => typeof value === type);

export const notNegative = (): Rule =>
  rule("a number from 0 up", (value) => typeof value === "number" && value >= 0);

export const abortSignal = (): Rule =>
  rule("an AbortSignal", (value) => typeof (value as AbortSignal).addEventListener === "function");

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  Object.prototype.toString.call(value) === "[object Object]";

export const isIterable = (value: unknown): value is Iterable<unknown> =>
  typeof value === "object" && value !== null && Symbol.iterator in value;

/** The rule for an object of options. An unknown name is refused, since a misspelled one would change nothing. */
export function group(rules: Readonly<Record<string, Rule>>): Rule {
  return (given, name) => {
    if (!isRecord(given)) throw invalidArgument(name, "an object", given);
    const pathOf = (key: string) => (name === "options" ? key : `${name}.${key}`);
    const stray = Object.keys(given).find((key) => !Object.hasOwn(rules, key) && given[key] !== undefined);
    if (stray !== undefined) {
      const known = Object.keys(rules).map(pathOf).join(", ");
      throw new TrackError("invalid-argument", `There is no option ${quote(pathOf(stray))}, only ${known}.`);
    }
    const checked: Record<string, unknown> = {};
    for (const [key, check] of Object.entries(rules))
      if (given[key] !== undefined && given[key] !== null) checked[key] = check(given[key], pathOf(key));
    return checked;
  };
}

/** A checked copy of the options, without those that are null or undefined. */
export function checkOptions<Options>(options: Options, rules: Rules<Options>): Options {
  return group(rules)(options ?? {}, "options") as Options;
}
