import { NmeaError } from "./error.js";

const MAX_SHOWN_LENGTH = 80;

function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, MAX_SHOWN_LENGTH));
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  return Array.isArray(value) ? "an array" : "an object";
}

export function invalidArgument(name: string, expected: string, value: unknown): NmeaError {
  return new NmeaError("invalid-argument", `${name} must be ${expected}, not ${show(value)}.`);
}

/** An unknown option is refused, since its caller believes that it does something. */
export function checkOptions<Options extends object>(
  options: Options,
  known: readonly (keyof Options & string)[],
): void {
  if (typeof options !== "object" || options === null || Array.isArray(options))
    throw invalidArgument("options", "an object", options);
  for (const key in options) {
    if (options[key] === undefined || known.includes(key)) continue;
    throw new NmeaError("invalid-argument", `options cannot hold ${show(key)}, only ${known.join(", ")}.`);
  }
}

export function checkFunction(name: string, value: unknown): void {
  if (typeof value !== "function") throw invalidArgument(name, "a function", value);
}
