import type { Channel, Lens } from "../model/lens.js";
import type { Rotation } from "../model/rotation.js";

const PLANE_CHANNELS: readonly Channel[] = ["green", "red", "blue"];
/** In pixels. */
const NEWTON_TOLERANCE = 1e-6;
const SLOPE_STEP = 1e-3;
const MAX_ITERATIONS = 40;

/** The corrected picture at scale 1. Points are `[x0, y0, x1, y1, ...]`. */
export interface View {
  /** Writes the positions of green, and of red and blue if there are planes for them. */
  toPhoto(points: Float64Array, planes: readonly Float64Array[]): void;
  fromPhoto(points: Float64Array): Float64Array;
}

export function createView(lens: Lens, turn: Rotation | undefined, keepDistortion: number): View {
  // The lens refuses a bad rotation now, and not at the first use.
  lens.distortPoints([], { rotation: turn });
  // A copy, since the caller may reuse the matrix while a frame is still being rendered.
  const rotation = turn ? Array.from(turn) : undefined;
  if (keepDistortion === 1 && lens.fx !== undefined) {
    // Rays also reach the parts of a fisheye picture that no flat ideal picture holds.
    return {
      toPhoto(points, planes) {
        const rays = lens.pixelsToRays(points);
        planes.forEach(
          (output, plane) =>
            void lens.raysToPixels(rays, { rotation, channel: PLANE_CHANNELS[plane], output }),
        );
      },
      fromPhoto: (points) => lens.raysToPixels(lens.pixelsToRays(points, { rotation })),
    };
  }
  return {
    toPhoto(points, planes) {
      const ideal = keepDistortion === 0 ? points : removeLook(lens, keepDistortion, points);
      planes.forEach((output, plane) => {
        lens.distortPoints(ideal, { rotation, channel: PLANE_CHANNELS[plane], maskFoldOver: true, output });
      });
    },
    fromPhoto(points) {
      const ideal = lens.undistortPoints(points, { rotation });
      return keepDistortion === 0 ? ideal : addLook(lens, keepDistortion, ideal);
    },
  };
}

/** Moves ideal points by the part `kept` of the way that the lens moves them. */
function addLook(lens: Lens, kept: number, ideal: Float64Array): Float64Array {
  const points = lens.distortPoints(ideal, { maskFoldOver: true });
  for (let index = 0; index < points.length; index++) {
    points[index] = ideal[index]! + kept * (points[index]! - ideal[index]!);
  }
  return points;
}

/** Inverts `addLook` by Newton's method. A step that lands beyond the fold is halved. */
function removeLook(lens: Lens, kept: number, targets: Float64Array): Float64Array {
  if (kept === 1) return lens.undistortPoints(targets);
  const solved = new Float64Array(targets.length).fill(Number.NaN);
  const guesses = targets.slice();
  const lastValid = targets.map((_, index) => (index % 2 ? lens.cy : lens.cx));
  let open = Array.from({ length: targets.length / 2 }, (_, point) => 2 * point);
  for (let iteration = 0; iteration < MAX_ITERATIONS && open.length > 0; iteration++) {
    const trials = new Float64Array(6 * open.length);
    open.forEach((at, trial) => {
      for (let index = 0; index < 6; index++) trials[6 * trial + index] = guesses[at + (index % 2)]!;
      trials[6 * trial + 2]! += SLOPE_STEP;
      trials[6 * trial + 5]! += SLOPE_STEP;
    });
    const looks = addLook(lens, kept, trials);
    open = open.filter((at, trial) => {
      const [x, y] = [guesses[at]!, guesses[at + 1]!];
      const [lookX, lookY] = [looks[6 * trial]!, looks[6 * trial + 1]!];
      const [missX, missY] = [lookX - targets[at]!, lookY - targets[at + 1]!];
      if (Math.abs(missX) + Math.abs(missY) < NEWTON_TOLERANCE) {
        solved[at] = x;
        solved[at + 1] = y;
        return false;
      }
      const [xx, yx] = [looks[6 * trial + 2]! - lookX, looks[6 * trial + 3]! - lookY];
      const [xy, yy] = [looks[6 * trial + 4]! - lookX, looks[6 * trial + 5]! - lookY];
      const reach = SLOPE_STEP / (xx * yy - xy * yx);
      if (Number.isFinite(reach)) {
        lastValid[at] = x;
        lastValid[at + 1] = y;
        guesses[at] = x - reach * (yy * missX - xy * missY);
        guesses[at + 1] = y - reach * (xx * missY - yx * missX);
      } else {
        guesses[at] = (x + lastValid[at]!) / 2;
        guesses[at + 1] = (y + lastValid[at + 1]!) / 2;
      }
      return true;
    });
  }
  return solved;
}
