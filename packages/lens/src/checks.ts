import { LensError, type LensErrorCode } from "./error.js";

export function refuse(name: string, value: unknown, expected: string): never {
  throw new LensError("invalid-argument", `${name} is ${show(value)}, but must be ${expected}.`);
}

export function oneOf<Word extends string | number>(
  name: string,
  value: Word,
  allowed: readonly Word[],
): Word {
  return allowed.includes(value) ? value : refuse(name, value, allowed.map(show).join(" or "));
}

export function positive(name: string, value: number): number {
  return Number.isFinite(value) && value > 0 ? value : refuse(name, value, "a number above 0");
}

export function count(name: string, value: number): number {
  return Number.isInteger(value) && value >= 1 ? value : refuse(name, value, "a whole number, at least 1");
}

export function checkFlags<Options>(options: Options, names: readonly (keyof Options & string)[]): void {
  for (const name of names) {
    const value = options[name];
    if (value !== undefined && typeof value !== "boolean") refuse(name, value, "true or false");
  }
}

export function checkTexts<Options>(options: Options, names: readonly (keyof Options & string)[]): void {
  for (const name of names)
    if (typeof (options[name] ?? "") !== "string") refuse(name, options[name], "text");
}

export function checkPoint(name: string, point: ArrayLike<number>, size = 2): void {
  const isPoint =
    point?.length === size &&
    typeof point[0] === "number" &&
    typeof point[1] === "number" &&
    typeof point[size - 1] === "number";
  if (!isPoint) refuse(name, point, size === 2 ? "[x, y]" : "[x, y, z]");
}

/** Refuses a misspelt name, which would silently leave a default in place. Other fields pass, so objects can be spread. */
export function checkOptions<Options extends object>(
  options: Options,
  known: readonly (keyof Options & string)[],
  code: LensErrorCode = "invalid-argument",
): void {
  if (typeof options !== "object" || options === null || Array.isArray(options))
    refuse("options", options, "an object");
  for (const given in options) {
    if (known.includes(given) || options[given] === undefined) continue;
    const meant = known.find((name) => options[name] === undefined && resembles(given, name));
    if (meant) throw new LensError(code, `${show(given)} is not known here. Is "${meant}" meant?`);
  }
}

/** True for another letter case or separator, for a name cut short, and for a slip in up to a third of it. */
function resembles(given: string, known: string): boolean {
  const [word, name] = [given.toLowerCase().replace(/[_ -]/g, ""), known.toLowerCase()];
  if (word.length >= 3 && name.startsWith(word)) return true;
  const shorter = Math.min(word.length, name.length);
  let start = 0;
  let end = 0;
  while (start < shorter && word[start] === name[start]) start++;
  while (start + end < shorter && word.at(-1 - end) === name.at(-1 - end)) end++;
  return Math.max(word.length, name.length) - start - end <= name.length / 3;
}

/** A value for a message: short, and safe for any object. */
export function show(value: unknown): string {
  if (!Array.isArray(value)) return showItem(value);
  return value.length > 9 ? `a list of ${value.length}` : `[${value.map(showItem).join(", ")}]`;
}

function showItem(value: unknown): string {
  if (typeof value === "string") return `"${value.slice(0, 60)}"`;
  if (Object(value) !== value) return String(value);
  return `of type ${Object.prototype.toString.call(value).slice(8, -1)}`;
}
