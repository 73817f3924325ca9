import { MotorError } from "./error.js";

/** A value as a message names it: short, and with quotes that tell "5" from 5. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 80 ? `${value.slice(0, 80)}…` : value);
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  if (value instanceof Promise) return "a promise: await it";
  return Array.isArray(value) ? "an array" : "an object";
}

export function wrongKind(name: string, expected: string, value: unknown): MotorError {
  return new MotorError("invalid-argument", `${name} must be ${expected}, not ${show(value)}.`);
}

function wrongValue(name: string, expected: string, value: unknown): MotorError {
  if (typeof value !== "number" || Number.isNaN(value)) return wrongKind(name, expected, value);
  return new MotorError("out-of-range", `${name} must be ${expected}, not ${value}.`);
}

export function checkNumber(name: string, value: unknown, min = -Infinity, max = Infinity): number {
  if (typeof value === "number" && Number.isFinite(value) && value >= min && value <= max) return value;
  const range = max === Infinity ? (min === -Infinity ? "" : ` of ${min} or more`) : ` from ${min} to ${max}`;
  throw wrongValue(name, `a finite number${range}`, value);
}

export function checkInteger(name: string, value: unknown, min: number, max: number): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= min && value <= max) return value;
  throw wrongValue(name, `an integer from ${min} to ${max}`, value);
}

export function checkOneOf<T>(name: string, value: unknown, allowed: readonly T[]): T {
  if (allowed.includes(value as T)) return value as T;
  throw wrongValue(name, `one of ${allowed.join(", ")}`, value);
}

export function checkText(name: string, value: unknown): string {
  if (typeof value === "string" && value !== "") return value;
  throw wrongKind(name, "a string that is not empty", value);
}

/** `instanceof` would refuse the bytes of another realm, such as an iframe or a test runner's sandbox. */
export function checkBytes(bytes: Uint8Array): Uint8Array {
  if (bytes?.[Symbol.toStringTag] === "Uint8Array") return bytes;
  throw wrongKind("bytes", "a Uint8Array", bytes);
}

/** For what is passed by its shape, such as a transport. `expected` says what it should have been. */
export function checkMethods(
  name: string,
  value: unknown,
  expected: string,
  methods: readonly string[],
): void {
  const object = value as Record<string, unknown> | undefined;
  if (methods.some((method) => typeof object?.[method] !== "function"))
    throw wrongKind(name, expected, value);
}

export function unknownCommand(controller: string, command: unknown): MotorError {
  const type = (command as { type?: unknown } | undefined)?.type;
  return new MotorError("invalid-argument", `${show(type)} is not a command type of the ${controller}.`);
}

/** Unlike `in`, this is false for "constructor" and the other inherited names. */
export function isKeyOf<T extends object>(table: T, key: unknown): key is keyof T {
  return typeof key === "string" && Object.hasOwn(table, key);
}
