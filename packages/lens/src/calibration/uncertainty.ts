import type { Lens } from "../model/lens.js";
import type { ImageSize } from "../model/size.js";
import { CENTRE, FOCAL, type FreeCamera, TERMS } from "./camera.js";
import { refuseCalibration, type Uncertainty } from "./result.js";
import { dot } from "./vector.js";

/** Variance of a weighted sum of the solved parameters; Infinity if they are undetermined. */
export type VarianceOf = (weights: Float64Array) => number;

const MAX_FOCAL_DEVIATION = 0.05;
const MAX_POSITION_DEVIATION_IN_DIAGONALS = 0.02;

export function describeUncertainty(
  camera: FreeCamera,
  free: readonly number[],
  varianceOf: VarianceOf,
): Uncertainty {
  const lens = camera.toLens();
  const deviation = (place: number) =>
    Math.sqrt(varianceOf(Float64Array.from(free, (other) => Number(other === place))));
  const cornerVariances = [0, lens.width - 1].flatMap((x) =>
    [0, lens.height - 1].map((y) => {
      const ray = lens.pixelToRay([x, y]);
      if (Number.isNaN(ray[0])) return 0;
      camera.project(...ray, true);
      return straighteningSlopes(camera, free, ray).reduce((sum, slopes) => sum + varianceOf(slopes), 0);
    }),
  );
  return {
    focalLength: deviation(FOCAL),
    center: [deviation(CENTRE[0]!), deviation(CENTRE[1]!)],
    coefficients: lens.coefficients.map((_, index) => deviation(TERMS + index)),
    position: Math.sqrt(Math.max(...cornerVariances)),
  };
}

/**
 * How x and y in the photo follow the parameters while the ideal pixel stays put. The ideal picture shares the
 * focal length, so a longer one also turns the ray towards the axis; likewise the centre moves both pictures.
 */
function straighteningSlopes(camera: FreeCamera, free: readonly number[], ray: number[]): Float64Array[] {
  const inward = [-ray[0]! / camera.focalLength, -ray[1]! / camera.focalLength];
  return [camera.xByParameter, camera.yByParameter].map((byParameter, axis) => {
    const byRay = camera.byRay.subarray(3 * axis, 3 * axis + 2);
    return Float64Array.from(free, (place) => {
      if (place === FOCAL) return byParameter[place]! + dot(byRay, inward);
      if (CENTRE.includes(place))
        return byParameter[place]! - (byRay[CENTRE.indexOf(place)]! * ray[2]!) / camera.focalLength;
      return byParameter[place]!;
    });
  });
}

/** `advice` tells what data would do. */
export function requireKnownFocalLength({ focalLength }: Uncertainty, { fx }: Lens, advice: string): void {
  const share = focalLength / fx!;
  if (share <= MAX_FOCAL_DEVIATION) return;
  refuseCalibration(
    `The points leave the focal length ${share < 1 ? `uncertain by ${Math.round(100 * share)}%` : "undetermined"}.`,
    advice,
  );
}

export function requireKnownCorners(position: number, { width, height }: ImageSize, advice: string): void {
  const diagonal = Math.hypot(width, height);
  if (position <= MAX_POSITION_DEVIATION_IN_DIAGONALS * diagonal) return;
  const amount = position < diagonal ? `uncertain by ${Math.round(position)} px` : "undetermined";
  refuseCalibration(`The points leave the correction at the corners ${amount}.`, advice);
}
