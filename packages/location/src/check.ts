import { LocationError } from "./error.js";

const MAX_SHOWN_LENGTH = 80;

/** A value as an error message shows it. */
export function show(value: unknown): string {
  if (typeof value === "string") {
    return JSON.stringify(value.length > MAX_SHOWN_LENGTH ? `${value.slice(0, MAX_SHOWN_LENGTH)}…` : value);
  }
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  return Array.isArray(value) ? "an array" : "an object";
}

export function invalidArgument(name: string, expected: string, value: unknown): LocationError {
  return new LocationError("invalid-argument", `${name} must be ${expected}, not ${show(value)}.`);
}

export function checkObject(name: string, value: unknown): void {
  if (typeof value !== "object" || value === null) throw invalidArgument(name, "an object", value);
}

/** An unknown option is refused, since its caller believes that it does something. */
export function checkOptions<Options extends object>(
  name: string,
  options: Options,
  known: readonly (keyof Options & string)[],
): void {
  if (typeof options !== "object" || options === null || Array.isArray(options))
    throw invalidArgument(name, "an object", options);
  for (const key of Object.keys(options) as (keyof Options & string)[]) {
    if (options[key] === undefined || known.includes(key)) continue;
    throw new LocationError(
      "invalid-argument",
      `${name} cannot hold ${show(key)}, only ${known.join(", ")}.`,
    );
  }
}

export function checkMethods(name: string, value: object | undefined, methods: string[]): void {
  if (value == null || methods.every((key) => typeof (value as Record<string, unknown>)[key] === "function"))
    return;
  throw invalidArgument(name, `an object with ${methods.join(", ")}`, value);
}

export function checkLength(name: string, text: string, most: number): void {
  if (text.length > most)
    throw new LocationError("limit-exceeded", `${name} is longer than ${most} characters.`);
}

export function checkFunction(name: string, value: unknown): void {
  if (typeof value !== "function") throw invalidArgument(name, "a function", value);
}

export function checkChoice<T extends string>(name: string, value: T, choices: readonly T[]): T {
  if (!choices.includes(value)) throw invalidArgument(name, choices.map(show).join(" or "), value);
  return value;
}

/** Accepts null as absent, since that is how JSON and SQL say it. */
export function checkFlag(name: string, value: unknown): void {
  if (value != null && typeof value !== "boolean") throw invalidArgument(name, "true or false", value);
}

export function checkAtLeast(name: string, value: number, least: number): number {
  if (typeof value !== "number" || !(value >= least)) {
    throw invalidArgument(name, `a number of at least ${least}`, value);
  }
  return value;
}

export function checkPositive(name: string, value: number): number {
  if (typeof value !== "number" || !(value > 0)) throw invalidArgument(name, "a number above 0", value);
  return value;
}

export function checkRange(name: string, value: number, least: number, most: number): number {
  if (typeof value !== "number" || !(value >= least && value <= most)) {
    throw invalidArgument(name, `a number from ${least} to ${most}`, value);
  }
  return value;
}

export function checkFinite(name: string, value: number): number {
  if (!Number.isFinite(value)) throw invalidArgument(name, "a finite number", value);
  return value;
}

export function checkText(name: string, value: string): string {
  if (typeof value !== "string" || value === "") throw invalidArgument(name, "a non-empty string", value);
  return value;
}
