import { LensError } from "../error.js";
import type { Lens } from "../model/lens.js";
import { fitGain, tidy, zoomGain } from "./fit-radial.js";

/** The argument of ImageMagick's `-distort Barrel`, whose pixel centres lie at halves. */
export function toBarrel(lens: Lens, tolerancePixels: number): string {
  const radius = Math.min(lens.width, lens.height) / 2;
  const terms = fitGain(lens, {
    format: "ImageMagick's Barrel",
    radius,
    powers: [0, 1, 2, 3],
    tolerancePixels,
  });
  return [...terms.reverse(), lens.cx + 0.5, lens.cy + 0.5].map(tidy).join(" ");
}

/** An ffmpeg filter for `-vf`. */
export function toLensCorrection(lens: Lens, tolerancePixels: number): string {
  const { width, height } = lens;
  const format = "ffmpeg's lenscorrection";
  const terms = fitGain(lens, {
    format,
    radius: Math.hypot(width, height) / 2,
    powers: [0, 2, 4],
    tolerancePixels,
  });
  const [, , k1 = 0, , k2 = 0] = zoomGain(terms, terms[0]!);
  // ffmpeg cuts the centre down to a whole pixel; aiming at that pixel's middle keeps rounding from moving it.
  const settings = {
    cx: (Math.round(lens.cx) + 0.5) / width,
    cy: (Math.round(lens.cy) + 0.5) / height,
    k1,
    k2,
  };
  for (const [name, value] of Object.entries(settings)) {
    if (value > 1 || value < (name.startsWith("k") ? -1 : 0)) {
      throw new LensError(
        "not-exportable",
        `This lens needs ${name} = ${value.toFixed(2)}, outside the range of ${format}. Choose another format.`,
      );
    }
  }
  return `lenscorrection=${Object.entries(settings)
    .map(([name, value]) => `${name}=${tidy(value)}`)
    .join(":")}:i=bilinear`;
}
