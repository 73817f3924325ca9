import { NormalMatrix } from "../calibration/normal-matrix.js";
import { LensError } from "../error.js";
import { createLens, type Lens } from "../model/lens.js";
import { createRadialCurve, evenTerms, polynomial } from "../model/radial-curve.js";

/** What another program's model can express: a gain g(r) about the lens's centre. */
export interface RadialTarget {
  /** For the error message. */
  format: string;
  /** The distance in pixels at which r = 1. */
  radius: number;
  /** The powers of r in the gain, from 0 up. */
  powers: number[];
  tolerancePixels: number;
}

const GRID = 24;

/** Terms of the target's gain, by power, that come closest to the lens. Throws if they are not close enough. */
export function fitGain(lens: Lens, { format, radius, powers, tolerancePixels }: RadialTarget): number[] {
  const { terms, missPixels } = closestGain(lens, radius, powers);
  if (missPixels <= tolerancePixels) return terms;
  throw new LensError(
    "not-exportable",
    `${format} cannot express this ${lens.model} lens: its closest terms miss by ${missPixels.toPrecision(2)} px.`,
    { advice: "Raise tolerancePixels to accept them, or choose another format." },
  );
}

export function closestGain(
  lens: Lens,
  radius: number,
  powers: number[],
): { terms: number[]; missPixels: number } {
  const samples = sampleLens(lens, radius);
  const equations = new NormalMatrix(powers.length);
  for (const { r, axes } of samples) {
    for (const [ideal, distorted] of axes)
      equations.addEquation(Float64Array.of(...powers.map((power) => ideal * r ** power), -distorted));
  }
  const solution = equations.step();
  const terms = Array.from({ length: powers.at(-1)! + 1 }, (_, power) =>
    solution ? (solution[powers.indexOf(power)] ?? 0) : Number.NaN,
  );
  const gain = Float64Array.from(terms);
  const misses = samples.map(
    ({ r, axes }) =>
      radius * Math.hypot(...axes.map(([ideal, distorted]) => ideal * polynomial(gain, r) - distorted)),
  );
  return { terms, missPixels: terms[0]! > 0 ? Math.max(...misses) : Infinity };
}

function sampleLens(lens: Lens, radius: number): { r: number; axes: [ideal: number, distorted: number][] }[] {
  return Array.from({ length: GRID * GRID }, (_, index) => {
    const x = ((index % GRID) * (lens.width - 1)) / (GRID - 1);
    const y = (Math.floor(index / GRID) * (lens.height - 1)) / (GRID - 1);
    const [idealX, idealY] = lens.undistort([x, y]);
    const axes: [number, number][] = [
      [(idealX - lens.cx) / radius, (x - lens.cx) / radius],
      [(idealY - lens.cy) / radius, (y - lens.cy) / radius],
    ];
    return { r: Math.hypot(axes[0]![0], axes[1]![0]), axes };
  }).filter(({ r }) => Number.isFinite(r));
}

/** The same curve for an ideal picture that is `zoom` times as large. */
export function zoomGain(terms: readonly number[], zoom: number): number[] {
  return terms.map((term, power) => term / zoom ** (power + 1));
}

/** The zoom after which the gain is 1 at r = 1, as poly3 and ptlens require. */
export function zoomForUnitEdge(terms: readonly number[]): number {
  return 1 / createRadialCurve(terms).invert(1);
}

/** The lens with an ideal picture in its own projection, which other programs straighten in a separate step. */
export function withoutRectifying(lens: Lens): Lens {
  if (lens.model !== "fisheye") return createLens({ ...lens, rectify: undefined });
  const coefficients = evenTerms(lens.coefficients);
  return createLens({
    ...lens,
    model: "polynomial",
    projection: "equidistant",
    radius: lens.fx,
    coefficients,
  });
}

/** Enough digits for a thousandth of a pixel, without the fit's rounding noise. */
export function tidy(value: number): number {
  return Number(value.toFixed(9)) || 0;
}
