import { LensError } from "../error.js";

export function refuse(name: string, value: unknown, expected: string): never {
  throw new LensError("invalid-argument", `${name} is ${show(value).slice(0, 80)}, but must be ${expected}.`);
}

export function oneOf<Word extends string>(name: string, value: Word, allowed: readonly Word[]): Word {
  return allowed.includes(value) ? value : refuse(name, value, allowed.map(show).join(" or "));
}

export function positive(name: string, value: number): number {
  return Number.isFinite(value) && value > 0 ? value : refuse(name, value, "a number above 0");
}

export function count(name: string, value: number): number {
  return Number.isInteger(value) && value >= 1 ? value : refuse(name, value, "a whole number, at least 1");
}

function show(value: unknown): string {
  if (typeof value === "string") return `"${value}"`;
  if (Array.isArray(value)) return value.length > 9 ? "an Array" : `[${value.join(", ")}]`;
  if (typeof value !== "object" || value === null) return String(value);
  return `of type ${Object.prototype.toString.call(value).slice(8, -1)}`;
}
