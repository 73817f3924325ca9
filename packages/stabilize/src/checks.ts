import { StabilizeError } from "./error.js";

/** A film of any length that can be solved can also be saved and read again. */
export const MAX_FRAMES = 100_000;
export const MAX_SIDE = 65_535;

export function refuse(name: string, value: unknown, expected: string): never {
  const shown = Array.isArray(value) && value.length <= 4 ? `[${value.map(show).join(", ")}]` : show(value);
  throw new StabilizeError("invalid-argument", `${name} is ${shown}, but must be ${expected}.`);
}

function show(value: unknown): string {
  if (typeof value === "string") return `"${value.slice(0, 60)}"`;
  return Object(value) === value
    ? `of type ${Object.prototype.toString.call(value).slice(8, -1)}`
    : String(value);
}

/** Refuses an unknown name, since a misspelt one would silently leave a default in place. */
export function checkOptions<Options extends object>(
  options: Options,
  known: readonly (keyof Options & string)[],
): void {
  if (typeof options !== "object" || options === null || Array.isArray(options))
    refuse("options", options, "an object");
  for (const name in options) {
    if (options[name] === undefined || known.includes(name)) continue;
    throw new StabilizeError(
      "invalid-argument",
      `There is no option ${show(name)}. Choose from ${known.join(", ")}.`,
    );
  }
}

export function checkRange(name: string, value: number | undefined, low: number, high: number): void {
  if (value === undefined || (typeof value === "number" && value >= low && value <= high)) return;
  refuse(name, value, `a number from ${low} to ${high}`);
}

export function checkPixels(name: string, pixels: readonly ArrayLike<number>[]): void {
  const isPixel = (pixel: ArrayLike<number>) =>
    pixel?.length === 2 && Array.from(pixel).every(Number.isFinite);
  if (!(Array.isArray(pixels) && pixels.length > 0 && pixels.every(isPixel)))
    refuse(name, pixels, "a list of at least one [x, y]");
}

export function checkFrameCount(frames: number): void {
  if (frames > MAX_FRAMES)
    throw new StabilizeError("limit-exceeded", `There are ${frames} frames, and the limit is ${MAX_FRAMES}.`);
}
