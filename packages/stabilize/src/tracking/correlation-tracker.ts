import type { ImageSize } from "@ediza/lens";
import { checkOptions, checkPixels, checkRange } from "../checks.js";
import { StabilizeError } from "../error.js";
import { checkSize } from "../picture.js";
import { alignAtLevel, cutAtLevel, type LevelPatch } from "./level-patch.js";
import type { Patch, Pose } from "./patch.js";
import { createPyramidBuilder, type Plane, rescale } from "./plane.js";
import { createRecorder, type Follower, type Tracker } from "./recorder.js";

/** `width` and `height` are those of the full frame, and so are all pixels here. */
export interface CorrelationTrackerOptions extends ImageSize {
  /** Still places in the first frame, as `[x, y]`. One fixes pan and tilt; two far apart also fix roll. */
  points: readonly (readonly [x: number, y: number])[];
  /** Half the side of the square around each point that is compared, in pixels. Defaults to 2.5% of the long side. */
  radius?: number;
  /** How far a point may move between two frames, in pixels. Defaults to 15% of the long side. */
  searchRadius?: number;
}

interface Target {
  /** From the finest level to the one that is searched exhaustively. */
  levels: LevelPatch[];
  pose: Pose;
  points: number[];
}

const LEAST_CORRELATION = 0.6;
const SMALLEST_RADIUS = 5;
const CANDIDATES = 6;

/**
 * Follows only the squares around chosen points, by normalised cross-correlation with the first frame. It suits
 * scenes where little stands still, or where what does is too soft for corners.
 */
export function createCorrelationTracker(options: CorrelationTrackerOptions): Tracker {
  checkOptions(options, ["width", "height", "points", "radius", "searchRadius"]);
  checkSize(options);
  const { width, height, points } = options;
  const span = Math.max(width, height);
  const { radius = Math.max(Math.min(8, span / 4), 0.025 * span), searchRadius = 0.15 * span } = options;
  checkPixels("points", points);
  checkRange("radius", radius, 4, span / 4);
  checkRange("searchRadius", searchRadius, 1, Infinity);

  const recorder = createRecorder(options, (copy): Follower => {
    const scale = copy.width / width;
    const patchRadius = Math.max(SMALLEST_RADIUS, Math.round(radius * scale));
    const buildPyramid = createPyramidBuilder(copy, 1 + Math.floor(Math.log2(patchRadius / SMALLEST_RADIUS)));
    let targets: Target[] | undefined;
    let firstFrame = 0;
    return {
      add(plane, frame) {
        const pyramid = buildPyramid(plane);
        if (!targets) firstFrame = frame;
        targets ??= points.map(([x, y]) => {
          const target = createTarget(
            pyramid,
            Math.round(rescale(x, scale)),
            Math.round(rescale(y, scale)),
            patchRadius,
          );
          if (target) return target;
          throw new StabilizeError(
            "untrackable-point",
            `The point ${x},${y} is on a flat area, or less than ${Math.ceil(radius)} px inside the ${width}x${height} frame. Choose another.`,
          );
        });
        for (const target of targets) {
          while (target.points.length < 2 * (frame - firstFrame)) target.points.push(Number.NaN, Number.NaN);
          const pose = frame === firstFrame ? target.pose : locate(target, pyramid, searchRadius * scale);
          if (!pose) continue;
          target.pose = pose;
          target.points.push(pose.x, pose.y);
        }
      },
      end: () => (targets ?? []).map(({ points }) => ({ firstFrame, points })),
    };
  });
  return { add: recorder.add, end: () => ({ ...recorder.end(), chosen: true }) };
}

function createTarget(pyramid: Plane[], x: number, y: number, radius: number): Target | undefined {
  const { width, height } = pyramid[0]!;
  if (!(x >= radius && y >= radius && x < width - radius && y < height - radius)) return undefined;
  const pose = { x, y, a: 1, b: 0, c: 0, d: 1 };
  const levels = pyramid.flatMap((_, level) => cutAtLevel(pyramid, level, pose, radius >> level, 6) ?? []);
  return levels.length === pyramid.length ? { levels, pose, points: [] } : undefined;
}

/** Refines the best few peaks of the coarsest level, since roll can lower the true one below a false one. */
function locate({ levels, pose: last }: Target, pyramid: Plane[], reach: number): Pose | undefined {
  const top = levels.at(-1)!;
  const factor = 2 ** top.level;
  const centre = [rescale(last.x, 1 / factor), rescale(last.y, 1 / factor)] as const;
  let found = peaks(top.patch, pyramid[top.level]!, ...centre, reach / factor).map(({ x, y }) => ({
    pose: {
      x: rescale(x, factor) - top.offsetX,
      y: rescale(y, factor) - top.offsetY,
      a: 1,
      b: 0,
      c: 0,
      d: 1,
    },
    correlation: 0,
  }));
  for (const patch of levels.toReversed()) {
    found = found
      .slice(0, patch.level < top.level - 1 ? 1 : CANDIDATES)
      .map(({ pose }) => ({
        pose,
        correlation: alignAtLevel(patch, pyramid, pose, patch.level === 0 ? 0.01 : 0.05, 0.3),
      }))
      .sort((one, other) => other.correlation - one.correlation);
  }
  return found[0] && found[0].correlation >= LEAST_CORRELATION ? found[0].pose : undefined;
}

/** The highest separate peaks of the normalised cross-correlation within `reach` of a place. */
function peaks(
  { radius, pixels }: Patch,
  { data, width, height }: Plane,
  centreX: number,
  centreY: number,
  reach: number,
) {
  const count = (2 * radius + 1) ** 2;
  const scores: { x: number; y: number; score: number }[] = [];
  for (
    let y = Math.max(radius, Math.floor(centreY - reach));
    y <= centreY + reach && y < height - radius;
    y++
  ) {
    for (
      let x = Math.max(radius, Math.floor(centreX - reach));
      x <= centreX + reach && x < width - radius;
      x++
    ) {
      let total = 0;
      let squares = 0;
      let product = 0;
      for (let row = y - radius, slot = 0; row <= y + radius; row++) {
        for (let at = row * width + x - radius; at <= row * width + x + radius; at++, slot += 3) {
          total += data[at]!;
          squares += data[at]! * data[at]!;
          product += data[at]! * pixels[slot]!;
        }
      }
      const score = product / Math.sqrt(squares - (total * total) / count + 1);
      if (score > 0.3) scores.push({ x, y, score });
    }
  }
  const best: typeof scores = [];
  for (const peak of scores.sort((one, other) => other.score - one.score)) {
    if (best.every(({ x, y }) => Math.abs(x - peak.x) + Math.abs(y - peak.y) > 3)) best.push(peak);
    if (best.length === CANDIDATES) break;
  }
  return best;
}
