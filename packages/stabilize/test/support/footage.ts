import { mapFrame } from "../../src/index.js";
import { measureLight } from "../../src/light/light-map.js";
import { layoutOf } from "../../src/picture.js";
import { barrelLens, createRandom, distance, percentile, rotationOf, sway } from "./camera.js";

const GREY = measureLight(layoutOf({ data: new Uint8Array(24 * 16).fill(118), shape: [16, 24] }));

/**
 * The tracks that a flawless tracker would give, and the truth behind them. A layer fills a `band` of the view's
 * height and a `span` of degrees to each side, and moves by `speed` pixels a frame or grows by `growth` a frame.
 */
export function simulate({
  angles = sway(24, 1),
  lens = barrelLens(),
  layers = [{ points: 200 }],
  noise = 0.03,
  seed = 1,
} = {}) {
  const { width, height, fx } = lens;
  const { uniform, normal } = createRandom(seed);
  const rotations = angles.map(rotationOf);
  const see = (ray, frame) => {
    const [x, y] = lens.rayToPixel(ray, { rotation: rotations[frame] });
    const [, , , , , , a, b, c] = rotations[frame];
    const isAhead = a * ray[0] + b * ray[1] + c * ray[2] > 0.45 * Math.hypot(...ray);
    return isAhead && x > 8 && y > 8 && x < width - 9 && y < height - 9 ? [x, y] : undefined;
  };
  const stillRays = [];
  const tracks = layers.flatMap(({ points, band = [0, 1], span = 44, speed = [0, 0], growth = 0 }) =>
    Array.from({ length: points }, () => {
      const bearing = ((2 * uniform() - 1) * span * Math.PI) / 180;
      const down = ((band[0] + (band[1] - band[0]) * uniform() - 0.5) * height) / fx;
      const ray = [Math.sin(bearing), down * Math.max(0.75, Math.cos(bearing)), Math.cos(bearing)];
      if (!speed[0] && !speed[1] && !growth) stillRays.push(ray);
      const seen = rotations.flatMap((_, frame) => {
        const moved = [0, 1].map(
          (axis) => ray[axis] * (1 + growth) ** frame + (ray[2] * speed[axis] * frame) / fx,
        );
        return (
          see([...moved, ray[2]], frame)?.map((value) => value + noise * normal()) ?? [Number.NaN, Number.NaN]
        );
      });
      const first = seen.findIndex(Number.isFinite);
      return { firstFrame: first / 2, points: seen.slice(first, seen.findLastIndex(Number.isFinite) + 1) };
    }).filter(({ firstFrame, points }) => firstFrame >= 0 && points.length >= 4),
  );
  const light = rotations.map(() => GREY);
  return { footage: { width, height, pixelSize: 1, tracks, light }, lens, stillRays, see };
}

/** For each still point, where the film shows it in each frame; undefined where the photo does not. */
export function filmPaths({ stillRays, see }, solution) {
  const maps = solution.frames.map((_, frame) => mapFrame(solution, frame));
  return stillRays.map((ray) => maps.map((map, frame) => see(ray, frame) && map.fromSource(see(ray, frame))));
}

/** The 90th percentile of how far truly still points move in the film. */
export function trueDrift(truth, solution, skipped = []) {
  const moves = filmPaths(truth, solution).flatMap((path) => {
    const [first, ...rest] = path.filter((place, frame) => place && !skipped.includes(frame));
    return rest.map((place) => distance(place, first));
  });
  return percentile(moves, 0.9);
}

/** Takes every sighting out of one frame. */
export function blind({ tracks }, frame) {
  for (const { firstFrame, points } of tracks) {
    if (frame >= firstFrame) points.fill(Number.NaN, 2 * (frame - firstFrame), 2 * (frame - firstFrame + 1));
  }
}
