import { createLens } from "../../src/index.js";
import { distance, gridOver } from "../support.js";

export const SIZE = { width: 1920, height: 1280 };
export const WIDE_ANGLE = createLens({
  model: "brown",
  ...SIZE,
  fx: 1050,
  coefficients: [-0.075, 0.012, 0, 0],
});

export function createRandom(seed) {
  let state = seed * 2654435761;
  const uniform = () => {
    state = (state + 0x6d2b79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 15), state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  };
  const normal = () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform());
  return { uniform, normal };
}

/** Roll after tilt after pan, in degrees. */
export function rotationOf(pan, tilt, roll) {
  const [[cp, sp], [ct, st], [cr, sr]] = [pan, tilt, roll].map((degrees) => [
    Math.cos((degrees * Math.PI) / 180),
    Math.sin((degrees * Math.PI) / 180),
  ]);
  const rows = [
    [cp, 0, sp],
    [st * sp, ct, -st * cp],
    [-ct * sp, st, ct * cp],
  ];
  const mix = (a, b) => rows[0].map((value, column) => a * value + b * rows[1][column]);
  return [...mix(cr, -sr), ...mix(sr, cr), ...rows[2]];
}

/** Tracks of still points, seen by a camera that sways by `sway` degrees and pans by `pan` in each frame. */
export function simulateShoot({
  lens = WIDE_ANGLE,
  frames = 40,
  points = 277,
  sway = 1,
  roll = sway,
  pan = 0,
  noise = 0.05,
  lifetime = frames,
  spread = 1,
  seed = 1,
} = {}) {
  const random = createRandom(seed);
  const jitter = (degrees) => 0.7 * degrees * random.normal();
  const rotations = Array.from({ length: frames }, (_, frame) =>
    frame === 0 ? rotationOf(0, 0, 0) : rotationOf(pan * frame + jitter(sway), jitter(sway), jitter(roll)),
  );
  const tracks = Array.from({ length: points }, () => {
    const start =
      lifetime < frames ? Math.floor(random.uniform() * (frames + lifetime - 2)) - lifetime + 2 : 0;
    const firstFrame = Math.max(0, start);
    const pixel = [lens.width, lens.height].map(
      (side) => (side - 1) * (0.5 + spread * (random.uniform() - 0.5)),
    );
    const ray = lens.pixelToRay(pixel, { rotation: rotations[firstFrame] });
    const seen = rotations.slice(firstFrame, start + lifetime).flatMap((rotation) => {
      const [x, y] = lens.rayToPixel(ray, { rotation });
      const isInside = x >= 0 && y >= 0 && x < lens.width && y < lens.height;
      return isInside ? [x + noise * random.normal(), y + noise * random.normal()] : [Number.NaN, Number.NaN];
    });
    return { firstFrame, points: seen };
  });
  return { tracks, rotations, random };
}

/** Moves each sighting by what `offset(track, frame)` returns, if anything. */
export function disturb(tracks, offset) {
  return tracks.map(({ firstFrame, points }, track) => {
    const moved = [...points];
    for (let at = 0; at < moved.length; at += 2) {
      const [x, y] = offset(track, firstFrame + at / 2, [moved[at], moved[at + 1]]) || [0, 0];
      moved[at] += x;
      moved[at + 1] += y;
    }
    return { firstFrame, points: moved };
  });
}

function ninetieth(values) {
  return values.sort((a, b) => a - b)[Math.floor(0.9 * values.length)];
}

/** 90th percentile of the distance between the two lenses' straightened pixels, with no alignment at all. */
export function bend(found, truth) {
  return ninetieth(
    gridOver(truth, 20).map((pixel) => distance(found.undistort(pixel), truth.undistort(pixel))),
  );
}

/** 90th percentile of how far still points move in the stabilised output, in pixels. */
export function drift(result, truth, rotations) {
  const distances = rotations.flatMap((rotation, frame) =>
    result.rotations[frame] === null
      ? []
      : gridOver(truth, 20).map((pixel) => {
          const seen = truth.rayToPixel(truth.pixelToRay(pixel), { rotation });
          const ray = result.lens.pixelToRay(seen, { rotation: result.rotations[frame] });
          const [x, y] = result.lens.rayToPixel(ray);
          return Math.hypot(x - pixel[0], y - pixel[1]);
        }),
  );
  return ninetieth(distances.filter(Number.isFinite));
}
