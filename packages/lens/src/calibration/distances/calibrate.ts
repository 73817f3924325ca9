import { checkOptions, refuse } from "../../checks.js";
import { createLens } from "../../model/lens.js";
import { type ImageSize, toSize } from "../../model/size.js";
import { reachOf, reachWarnings } from "../reach.js";
import { type Calibration, refuseCalibration } from "../result.js";
import { collectSightings, type PointTrack } from "../sightings.js";
import { requireKnownCorners } from "../uncertainty.js";
import { dot } from "../vector.js";
import { choosePairs } from "./pairs.js";
import { SpreadProblem } from "./spread.js";

/** `width` and `height` are those of the frames. */
export interface DistanceCalibrationOptions extends ImageSize {
  /** The powers of r that are added to r, with r = 1 at the corners. Defaults to `[3, 5]`. */
  powers?: readonly number[];
}

const ADVICE = "Slide the camera further, and track points all over the picture.";

/**
 * The classic method: finds the radial polynomial under which the pixel distances between points vary least from
 * frame to frame. It holds only while the camera slides parallel to a flat scene, or rolls as it does so. For a
 * camera that pans or tilts it returns a wrong lens: use `calibrateFromRotation`.
 */
export function calibrateFromDistances(
  tracks: readonly PointTrack[],
  options: DistanceCalibrationOptions,
): Calibration {
  checkOptions(options, ["width", "height", "powers"]);
  const size = toSize(options, 2);
  const { powers = [3, 5] } = options;
  const rises = (power: number, index: number) =>
    Number.isInteger(power) && power > (powers[index - 1] ?? 1) && power < 10;
  if (!(Array.isArray(powers) && powers.length > 0 && powers.length <= 4 && powers.every(rises))) {
    refuse("powers", powers, "one to four rising whole numbers from 2 to 9");
  }
  const sightings = collectSightings(tracks);
  const problem = new SpreadProblem(
    choosePairs(sightings, size),
    Math.hypot(size.width, size.height) / 2,
    powers,
  );

  const { terms, weights, equations } = problem.refine(problem.searchGrid());
  const rmsAfter = problem.spread(terms, weights);
  const sway = problem.radialSway();
  if (sway < Math.max(1.5, 5 * rmsAfter)) {
    refuseCalibration(
      `The points move to and from the centre by only ${sway.toFixed(1)} px, against a spread of ${rmsAfter.toFixed(1)} px.`,
      ADVICE,
    );
  }
  const factor = equations.factor();
  // Pairs share points, so a point's noise counts once and not once for each of its pairs.
  const noise = Math.max(1e-4, rmsAfter ** 2) * Math.max(1, (2 * problem.samples) / sightings.count);
  const deviation = (slopes: Float64Array) =>
    factor ? Math.sqrt(noise * dot(slopes, factor.solve(slopes.slice()))) : Infinity;
  const position = problem.radius * deviation(terms.map(() => 1));
  requireKnownCorners(position, size, ADVICE);
  const coefficients = Array.from({ length: powers.at(-1)! }, (_, index) =>
    index === 0 ? 1 : (terms[powers.indexOf(index + 1)] ?? 0),
  );
  const lens = createLens({
    model: "polynomial",
    ...size,
    radius: "half-diagonal",
    direction: "undistort",
    coefficients,
  });
  if (lens.foldOver)
    refuseCalibration(
      "The lens that fits these points folds the corners over.",
      "Use fewer powers, or track points nearer the corners.",
    );
  return {
    lens,
    rmsBefore: problem.spread(new Float64Array(powers.length), weights),
    rmsAfter,
    uncertainty: {
      focalLength: 0,
      center: [0, 0],
      coefficients: lens.coefficients.map((_, index) =>
        deviation(Float64Array.from(powers, (power) => Number(power === index + 1))),
      ),
      position,
    },
    warnings: reachWarnings(reachOf(sightings.pixels, size)),
  };
}
