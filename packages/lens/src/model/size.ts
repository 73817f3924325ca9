import { refuse } from "../checks.js";

/** In pixels. */
export interface ImageSize {
  readonly width: number;
  readonly height: number;
}

/** Copies the size out of any object that has one. */
export function toSize(size: Partial<ImageSize>, shortestSide = 1): ImageSize {
  const side = (name: keyof ImageSize) => {
    const value = size?.[name];
    if (value !== undefined && Number.isInteger(value) && value >= shortestSide) return value;
    return refuse(name, value, `a whole number of pixels, at least ${shortestSide}`);
  };
  return { width: side("width"), height: side("height") };
}
