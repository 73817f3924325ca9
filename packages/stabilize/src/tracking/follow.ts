import { carryPose, type Feature, isInView, SEARCH_LEVELS, type Sighting, searchFeature } from "./feature.js";
import { Grid } from "./grid.js";
import { type Jump, leftover } from "./jump.js";
import type { Pose } from "./patch.js";
import type { Plane } from "./plane.js";

/** How far something near (x, y) moved beyond the homography. */
interface Hint {
  x: number;
  y: number;
  dx: number;
  dy: number;
}

/**
 * Finds each feature in a new frame. The lens, parallax and things that move all depart from the jump's homography,
 * but neighbours depart alike: so each feature found tells those around it where to look.
 */
export function followFeatures(
  features: readonly Feature[],
  pyramid: readonly Plane[],
  jump: Jump,
  cellSide: number,
): Sighting[] {
  const base = pyramid[0]!;
  const rough = new Grid<Hint>(base, cellSide);
  const exact = new Grid<Hint>(base, cellSide);
  for (const match of jump.matches) {
    const [dx, dy] = leftover(jump.homography, match);
    rough.at(match.toX, match.toY).push({ x: match.toX, y: match.toY, dx, dy });
  }
  const sightings = features.map(({ pose }) => ({ pose: carryPose(pose, jump.homography), correlation: 0 }));

  function search(index: number, hint: Hint | undefined, top: number): boolean {
    const sighting = sightings[index]!;
    const guess = shifted(sighting.pose, hint);
    const found =
      isInView(features[index]!, guess, base) && searchFeature(features[index]!, pyramid, guess, top);
    if (!found) return false;
    const { x, y } = found.pose;
    exact.at(x, y).push({ x, y, dx: x - sighting.pose.x, dy: y - sighting.pose.y });
    sightings[index] = found;
    return true;
  }

  sightings.forEach(({ pose }, index) => {
    if (features[index]!.misses > 0) return;
    const [neighbour] = nearest(exact, pose, 1, 1);
    if (neighbour && search(index, neighbour, 1)) return;
    search(index, nearest(rough, pose, 1, 4)[0], SEARCH_LEVELS - 2);
  });

  sightings.forEach((sighting, index) => {
    if (sighting.correlation > 0) return;
    const hints = distinct(nearest(exact, sighting.pose, 6, 4));
    const isFresh = features[index]!.misses === 0;
    // The coarse levels see far around a point, which misleads them beside the edge of a moving thing.
    if (isFresh && hints.slice(0, 3).some((hint) => search(index, hint, 0))) return;
    if (search(index, hints[0], SEARCH_LEVELS - (isFresh ? 1 : 2))) return;
    sighting.pose = shifted(sighting.pose, hints[0]);
  });
  return sightings;
}

function shifted({ x, y, a, b, c, d }: Pose, hint: Hint | undefined): Pose {
  return { x: x + (hint?.dx ?? 0), y: y + (hint?.dy ?? 0), a, b, c, d };
}

function nearest(hints: Grid<Hint>, { x, y }: Pose, wanted: number, rings: number): Hint[] {
  const distance = (hint: Hint) => (hint.x - x) ** 2 + (hint.y - y) ** 2;
  return hints.around(x, y, wanted, rings).sort((one, other) => distance(one) - distance(other));
}

function distinct(hints: Hint[]): Hint[] {
  return hints.filter(
    (hint, i) =>
      hints.findIndex((other) => Math.abs(other.dx - hint.dx) + Math.abs(other.dy - hint.dy) < 1.5) === i,
  );
}
