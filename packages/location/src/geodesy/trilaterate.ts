import { checkAtLeast, checkFinite, checkPositive, invalidArgument } from "../check.js";
import { LocationError } from "../error.js";
import { checkPosition, type Position } from "../fix.js";
import { DEGREE } from "./angles.js";
import { courseBetween, destination, distanceBetween } from "./geodesic.js";

/** A tower or beacon, and how far away it was measured to be. */
export interface MeasuredRange extends Position {
  /** Metres over the ground. */
  distance: number;
  /** One standard deviation of `distance`, in metres. Give it for every range or for none. */
  accuracy?: number;
}

/** A candidate position with the normal equations of the fit there, east first. */
interface Fit {
  position: Position;
  /** Sum of squared residuals, each in units of its range's accuracy. */
  cost: number;
  normal: { ee: number; en: number; nn: number };
  gradient: { east: number; north: number };
}

/** Pairs among this many of the nearest beacons give the starting points. */
const SEED_BEACONS = 5;
const MAX_STEPS = 100;
/** In metres. */
const SETTLED = 1e-5;
/** Exact ranges still get an accuracy: that of a millimetre's error in each. */
const LEAST_VARIANCE = 1e-6;
/** A second solution is a rival when it is within two standard deviations of fitting as well. */
const RIVAL_COST = 4;

function fitAt(position: Position, ranges: readonly MeasuredRange[]): Fit {
  const fit = { position, cost: 0, normal: { ee: 0, en: 0, nn: 0 }, gradient: { east: 0, north: 0 } };
  for (const range of ranges) {
    const { distance, bearing } = courseBetween(position, range);
    const weight = (range.accuracy ?? 1) ** -2;
    const excess = distance - range.distance;
    const east = Math.sin(bearing * DEGREE);
    const north = Math.cos(bearing * DEGREE);
    fit.cost += weight * excess ** 2;
    fit.normal.ee += weight * east * east;
    fit.normal.en += weight * east * north;
    fit.normal.nn += weight * north * north;
    fit.gradient.east += weight * excess * east;
    fit.gradient.north += weight * excess * north;
  }
  return fit;
}

/** Levenberg-Marquardt with steps taken along geodesics, so that poles and the antimeridian are no special case. */
function refine(seed: Position, ranges: readonly MeasuredRange[]): Fit {
  let fit = fitAt(seed, ranges);
  let damping = 1e-4;
  for (let step = 0; step < MAX_STEPS; step++) {
    const { normal, gradient } = fit;
    const ridge = damping * (normal.ee + normal.nn);
    const [ee, nn] = [normal.ee + ridge, normal.nn + ridge];
    const determinant = ee * nn - normal.en ** 2;
    const east = (nn * gradient.east - normal.en * gradient.north) / determinant;
    const north = (ee * gradient.north - normal.en * gradient.east) / determinant;
    const distance = Math.hypot(east, north);
    if (!(distance > SETTLED)) break;
    const next = fitAt(
      destination(fit.position, { bearing: Math.atan2(east, north) / DEGREE, distance }),
      ranges,
    );
    if (next.cost < fit.cost) {
      fit = next;
      damping = Math.max(damping / 10, 1e-12);
    } else damping *= 10;
  }
  return fit;
}

/** Where two range circles cross on a plane, or come closest. */
function crossings(a: MeasuredRange, b: MeasuredRange): Position[] {
  const { distance: baseline, bearing } = courseBetween(a, b);
  if (baseline === 0) return [];
  if (a.distance === 0) return [a];
  const cosine = (a.distance ** 2 + baseline ** 2 - b.distance ** 2) / (2 * a.distance * baseline);
  // Never exactly on the baseline, which is a saddle when all beacons stand in line.
  const angle = Math.acos(Math.max(-0.9999, Math.min(0.9999, cosine))) / DEGREE;
  return [angle, -angle].map((turn) => destination(a, { bearing: bearing + turn, distance: a.distance }));
}

function seeds(ranges: readonly MeasuredRange[]): Position[] {
  const nearest: MeasuredRange[] = [];
  for (const range of [...ranges].sort((a, b) => a.distance - b.distance)) {
    // The sectors of one mast count once.
    if (nearest.length < SEED_BEACONS && nearest.every((other) => distanceBetween(range, other) > 0))
      nearest.push(range);
  }
  return nearest.flatMap((a, index) => nearest.slice(index + 1).flatMap((b) => crossings(a, b)));
}

/** Variance of a residual, in units of the stated accuracies or else in square metres. */
function residualVariance(cost: number, ranges: readonly MeasuredRange[]): number {
  const spare = ranges.length - 2;
  if (ranges[0]!.accuracy !== undefined) return Math.max(1, cost / spare);
  // Few spare ranges understate the scatter. This factor is the 68% point of F(2, spare) over that of F(2, ∞).
  const tail = Math.exp(-1.14);
  const widening = ((spare / 2) * (tail ** (-2 / spare) - 1)) / 1.14;
  return Math.max(LEAST_VARIANCE, (cost / spare) * widening);
}

function checkRanges(ranges: readonly MeasuredRange[]): void {
  if (!Array.isArray(ranges)) throw invalidArgument("ranges", "an array", ranges);
  checkAtLeast("The number of ranges", ranges.length, 3);
  for (const [index, range] of ranges.entries()) {
    checkPosition(`Range ${index}`, range);
    checkFinite(`Range ${index}'s distance`, checkAtLeast(`Range ${index}'s distance`, range.distance, 0));
    if (ranges[0].accuracy === undefined && range.accuracy === undefined) continue;
    if (ranges[0].accuracy === undefined || range.accuracy === undefined) {
      throw new LocationError(
        "invalid-argument",
        "Only some ranges have an accuracy. Give it for all or for none.",
      );
    }
    checkFinite(`Range ${index}'s accuracy`, checkPositive(`Range ${index}'s accuracy`, range.accuracy));
  }
}

function ambiguous(problem: string): LocationError {
  return new LocationError(
    "ambiguous-position",
    `${problem} Add a range to a beacon that is not in line with the others.`,
  );
}

/**
 * The position that best fits ranges to three or more beacons. `accuracy` is the radius in metres that holds the
 * true position about two times in three. Throws `ambiguous-position` when two places fit alike.
 */
export function trilaterate(ranges: readonly MeasuredRange[]): Position & { accuracy: number } {
  checkRanges(ranges);
  const [best, ...others] = seeds(ranges)
    .map((seed) => refine(seed, ranges))
    .sort((a, b) => a.cost - b.cost);
  if (!best) throw ambiguous("All the beacons stand in one place.");

  const variance = residualVariance(best.cost, ranges);
  const { ee, en, nn } = best.normal;
  const determinant = ee * nn - en ** 2;
  if (!(determinant > 1e-9 * (ee + nn) ** 2))
    throw ambiguous("The beacons and the position all lie on one line.");
  const accuracy = Math.sqrt((variance * (ee + nn)) / determinant);

  for (const { position, cost } of others) {
    const apart = distanceBetween(best.position, position);
    if (cost - best.cost < RIVAL_COST * variance && apart > 3 * accuracy) {
      throw ambiguous(`The ranges fit two places ${apart.toFixed(1)} m apart.`);
    }
  }
  return { latitude: best.position.latitude, longitude: best.position.longitude, accuracy };
}
