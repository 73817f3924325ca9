import type { ImageSize } from "@ediza/lens";
import { LeastSquares } from "../math/linear.js";
import type { Matrix } from "../math/rotation.js";
import { createRandom } from "../math/statistics.js";
import { type Landmarks, type Match, matchLandmarks } from "./landmarks.js";

/** How the picture moved from one frame to the next, to within a few pixels. */
export interface Jump {
  homography: Matrix;
  /** Landmarks that were found again, also on things that move by themselves. */
  matches: Match[];
}

const FEWEST_MATCHES = 8;
const PLENTY_OF_MATCHES = 50;
/** Tried in turn, the cheap and usual first: reach in long sides of the frame, roll in radians, and scale. */
function* searches() {
  yield { reach: 0.09, roll: 0, scale: 1 };
  for (const roll of [0, 0.22, -0.22]) yield { reach: 0.5, roll, scale: 1 };
  for (const scale of [1.3, 0.77]) yield { reach: 0.5, roll: 0, scale };
  for (const roll of [0.45, -0.45]) yield { reach: 0.5, roll, scale: 1 };
}

/** Undefined if the two frames do not show the same scene. */
export function findJump(from: Landmarks, to: Landmarks, size: ImageSize): Jump | undefined {
  const span = Math.max(size.width, size.height);
  let best: { agreeing: Match[]; all: Match[] } = { agreeing: [], all: [] };
  for (const { reach, roll, scale } of searches()) {
    const all = matchLandmarks(from, to, reach * span, roll, scale);
    const agreeing = largestConsensus(all, 0.025 * span);
    if (agreeing.length > best.agreeing.length) best = { agreeing, all };
    if (
      best.agreeing.length >=
      Math.min(PLENTY_OF_MATCHES, Math.max(2 * FEWEST_MATCHES, from.points.length / 6))
    )
      break;
  }
  let { agreeing } = best;
  let homography: Matrix | undefined;
  for (const tolerance of [0.03, 0.025, 0.02, 0.015]) {
    const fitted = agreeing.length >= FEWEST_MATCHES ? fitHomography(agreeing, size) : undefined;
    if (!fitted) break;
    homography = fitted;
    agreeing = best.all.filter((match) => length(leftover(fitted, match)) < tolerance * span);
  }
  return homography && { homography, matches: confirmed(best.all, homography, span) };
}

export function project(h: Matrix, x: number, y: number): [x: number, y: number] {
  const w = h[6]! * x + h[7]! * y + h[8]!;
  return [(h[0]! * x + h[1]! * y + h[2]!) / w, (h[3]! * x + h[4]! * y + h[5]!) / w];
}

/** The part of a match's movement that the homography does not explain. */
export function leftover(homography: Matrix, match: Match): [x: number, y: number] {
  const [x, y] = project(homography, match.fromX, match.fromY);
  return [match.toX - x, match.toY - y];
}

function length([x, y]: [number, number]): number {
  return Math.sqrt(x * x + y * y);
}

/** RANSAC over shift, roll and scale. */
function largestConsensus(matches: Match[], tolerance: number): Match[] {
  const random = createRandom(7);
  let best: Match[] = [];
  for (let trial = 0; trial < 200 && matches.length >= FEWEST_MATCHES; trial++) {
    if ((1 - (best.length / matches.length) ** 2) ** trial < 1e-4) break;
    const p = matches[Math.floor(random() * matches.length)]!;
    const q = matches[Math.floor(random() * matches.length)]!;
    const [ux, uy, vx, vy] = [q.fromX - p.fromX, q.fromY - p.fromY, q.toX - p.toX, q.toY - p.toY];
    const cos = (ux * vx + uy * vy) / (ux * ux + uy * uy);
    const sin = (ux * vy - uy * vx) / (ux * ux + uy * uy);
    if (!(cos > 0.55 && cos < 1.8 && Math.abs(sin) < 0.7 * cos)) continue;
    const agreeing = matches.filter((match) => {
      const x = match.fromX - p.fromX;
      const y = match.fromY - p.fromY;
      return (
        (p.toX + cos * x - sin * y - match.toX) ** 2 + (p.toY + sin * x + cos * y - match.toY) ** 2 <
        tolerance ** 2
      );
    });
    if (agreeing.length > best.length) best = agreeing;
  }
  return best;
}

/** Weak priors keep it close to a similarity where the matches crowd into one part of the frame. */
function fitHomography(matches: Match[], { width, height }: ImageSize): Matrix | undefined {
  const unit = Math.max(width, height);
  const fit = new LeastSquares(8);
  for (const match of matches) {
    const [x, y, u, v] = [match.fromX / unit, match.fromY / unit, match.toX / unit, match.toY / unit];
    fit.add([x, y, 1, 0, 0, 0, -u * x, -u * y], u);
    fit.add([0, 0, 0, x, y, 1, -v * x, -v * y], v);
  }
  fit.add([1, 0, 0, 0, -1, 0, 0, 0], 0, 0.003);
  fit.add([0, 1, 0, 1, 0, 0, 0, 0], 0, 0.003);
  fit.addPrior(6, 0, 0.001);
  fit.addPrior(7, 0, 0.001);
  const h = fit.solve();
  return h && [h[0]!, h[1]!, h[2]! * unit, h[3]!, h[4]!, h[5]! * unit, h[6]! / unit, h[7]! / unit, 1];
}

/** Matches that fit the homography, or that two neighbours bear out. */
function confirmed(matches: Match[], homography: Matrix, span: number): Match[] {
  const leftovers = matches.map((match) => leftover(homography, match));
  return matches.filter((match, i) => {
    const [x, y] = leftovers[i]!;
    if (length([x, y]) < 0.004 * span) return true;
    let witnesses = 0;
    matches.forEach((other, j) => {
      if (Math.abs(other.fromX - match.fromX) + Math.abs(other.fromY - match.fromY) > 0.15 * span) return;
      if (Math.abs(leftovers[j]![0] - x) + Math.abs(leftovers[j]![1] - y) < 0.01 * span) witnesses++;
    });
    return witnesses > 2;
  });
}
