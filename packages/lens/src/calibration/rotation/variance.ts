import type { Sightings } from "../sightings.js";
import type { VarianceOf } from "../uncertainty.js";
import { dot } from "../vector.js";
import type { Reduced } from "./adjust.js";

/**
 * A tracker's errors persist along a track, which the textbook covariance ignores. So this also measures how
 * much whole tracks disagree about the lens (a sandwich estimate), and reports the larger of the two.
 * `noise` is the variance of one coordinate in square pixels.
 */
export function lensVariance(reduced: Reduced, sightings: Sightings, noise: number): VarianceOf {
  const factor = reduced.equations.factor();
  if (!factor) return () => Infinity;
  const influences = Array.from({ length: sightings.trackCount }, (_, track) =>
    factor.solve(trackSlope(reduced, sightings, track)),
  );
  return (weights) =>
    Math.max(
      noise * dot(weights, factor.solve(weights.slice())),
      influences.reduce((sum, influence) => sum + dot(weights, influence) ** 2, 0),
    );
}

/** The slope of one track's cost by each free parameter, with the pose following. */
function trackSlope(
  { system, responses, equations }: Reduced,
  { trackStart, frame }: Sightings,
  track: number,
): Float64Array {
  const { levers, pulls, trackSlopes } = system;
  const slopes = trackSlopes.slice(equations.unknowns * track, equations.unknowns * (track + 1));
  for (let column = 0; column < slopes.length; column++) {
    const { frames, tracks } = responses[column]!;
    for (let at = trackStart[track]!; at < trackStart[track + 1]!; at++) {
      for (let tangent = 0; tangent < 2; tangent++) {
        let shift = tracks[2 * track + tangent]!;
        for (let axis = 0; axis < 3; axis++)
          shift += levers[6 * track + 3 * tangent + axis]! * frames[3 * frame[at]! + axis]!;
        slopes[column]! -= shift * pulls[2 * at + tangent]!;
      }
    }
  }
  return slopes;
}
