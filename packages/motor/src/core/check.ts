import { MotorError } from "./error.js";

function show(value: unknown): string {
  return typeof value === "string" ? JSON.stringify(value) : String(value);
}

export function checkNumber(name: string, value: unknown, min: number, max: number): number {
  if (typeof value === "number" && Number.isFinite(value) && value >= min && value <= max) return value;
  const range = max === Infinity ? (min === -Infinity ? "" : ` of ${min} or more`) : ` from ${min} to ${max}`;
  throw new MotorError("out-of-range", `${name} must be a finite number${range}, not ${show(value)}.`);
}

export function checkInteger(name: string, value: unknown, min: number, max: number): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= min && value <= max) return value;
  throw new MotorError(
    "out-of-range",
    `${name} must be an integer from ${min} to ${max}, not ${show(value)}.`,
  );
}

export function checkOneOf<T>(name: string, value: unknown, allowed: readonly T[]): T {
  if (allowed.includes(value as T)) return value as T;
  throw new MotorError("out-of-range", `${name} must be one of ${allowed.join(", ")}, not ${show(value)}.`);
}

export function unknownCommand(controller: string, command: unknown): MotorError {
  const type = (command as { type?: unknown } | undefined)?.type;
  return new MotorError("invalid-argument", `${show(type)} is not a command type of the ${controller}.`);
}

/** Unlike `in`, this is false for "constructor" and the other inherited names. */
export function isKeyOf<T extends object>(table: T, key: unknown): key is keyof T {
  return typeof key === "string" && Object.hasOwn(table, key);
}
