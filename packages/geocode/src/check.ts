import { GeocodeError } from "./error.js";
import { wrapLongitude } from "./geometry.js";
import type { Position } from "./model.js";

const MAX_SHOWN_LENGTH = 80;

function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, MAX_SHOWN_LENGTH));
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  try {
    return JSON.stringify(value).slice(0, MAX_SHOWN_LENGTH);
  } catch {
    return "an object";
  }
}

export function invalidArgument(name: string, expected: string, value: unknown): GeocodeError {
  return new GeocodeError("invalid-argument", `${name} must be ${expected}, not ${show(value)}.`);
}

/** An unknown option is refused, since its caller believes that it does something. */
export function checkOptions<Options extends object>(
  name: string,
  options: Options,
  known: readonly (keyof Options & string)[],
): void {
  if (typeof options !== "object" || options === null || Array.isArray(options))
    throw invalidArgument(name, "an object", options);
  for (const [key, value] of Object.entries(options)) {
    if (value === undefined || (known as readonly string[]).includes(key)) continue;
    throw new GeocodeError("invalid-argument", `${name} cannot hold ${show(key)}, only ${known.join(", ")}.`);
  }
}

export function checkMethods(name: string, value: object | undefined, methods: string[]): void {
  if (value == null || methods.every((key) => typeof (value as Record<string, unknown>)[key] === "function"))
    return;
  throw invalidArgument(name, `an object with ${methods.join(", ")}`, value);
}

/** Null is absent, since that is how JSON and SQL say it. */
export function optionalText(name: string, value: string | undefined): string | undefined {
  if (value != null && typeof value !== "string") throw invalidArgument(name, "text", value);
  return value ?? undefined;
}

export function checkedPosition(name: string, position: Position): Position {
  const { latitude, longitude } = position ?? {};
  if (!Number.isFinite(latitude) || Math.abs(latitude) > 90 || !Number.isFinite(longitude)) {
    throw invalidArgument(name, "{ latitude, longitude } in degrees", position);
  }
  return { latitude, longitude: wrapLongitude(longitude) };
}
