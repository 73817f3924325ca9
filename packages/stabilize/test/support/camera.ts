import { createLens } from "@ediza/lens";

export function createRandom(seed) {
  let state = seed * 7919;
  const uniform = () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  const normal = () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform());
  return { uniform, normal };
}

/** The wide lens of the accuracy targets, at any size. */
export function barrelLens(width = 1920, height = 1280, coefficients = [-0.075, 0.012, 0, 0]) {
  return createLens({ model: "brown", width, height, fx: (1050 * width) / 1920, coefficients });
}

/** Pan first, then tilt, then roll, in degrees. */
export function rotationOf([tilt, pan, roll]) {
  const [[sx, cx], [sy, cy], [sz, cz]] = [tilt, pan, roll].map((degrees) => [
    Math.sin((degrees * Math.PI) / 180),
    Math.cos((degrees * Math.PI) / 180),
  ]);
  // biome-ignore format: one row of the matrix on each line
  return [
    cz * cy - sz * sx * sy, -sz * cx, cz * sy + sz * sx * cy,
    sz * cy + cz * sx * sy, cz * cx, sz * sy - cz * sx * cy,
    -cx * sy, sx, cx * cy,
  ];
}

/** Tilt, pan and roll for each frame, each up to `degrees` off. */
export function sway(frames, degrees, seed = 1) {
  const { uniform } = createRandom(seed);
  return Array.from({ length: frames }, () => [0, 1, 2].map(() => degrees * (2 * uniform() - 1)));
}

export function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];
}

export const distance = ([x, y], [otherX, otherY]) => Math.hypot(x - otherX, y - otherY);
