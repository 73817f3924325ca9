import { LensError } from "../error.js";
import type { Size } from "./camera.js";

export function checkSize({ width, height }: Partial<Size> = {}): Size {
  if (Number.isInteger(width) && Number.isInteger(height) && width! > 1 && height! > 1) {
    return { width: width!, height: height! };
  }
  throw new LensError(
    "invalid-argument",
    `The size is ${width}x${height}. Give the photos' width and height in pixels.`,
  );
}

export function checkModel(model: string | undefined): void {
  if (model === undefined || model === "brown" || model === "fisheye") return;
  throw new LensError("invalid-argument", `model is "${model}", but must be "brown" or "fisheye".`);
}
