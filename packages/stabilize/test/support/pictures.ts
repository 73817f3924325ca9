import { remap } from "@ediza/lens";
import { barrelLens, createRandom, rotationOf, sway } from "./camera.js";

/** Random texture at several scales, in colour. `level` and `contrast` are in steps of 8 bits. */
export function paint(width, height, { seed = 1, level = 110, contrast = 60 } = {}) {
  const { uniform } = createRandom(seed);
  const sums = new Float32Array(width * height);
  for (const cell of [4, 9, 21, 55]) {
    const columns = Math.ceil(width / cell) + 2;
    const nodes = Float32Array.from(
      { length: columns * (Math.ceil(height / cell) + 2) },
      () => uniform() - 0.5,
    );
    const ease = Array.from({ length: cell }, (_, i) => (1 - Math.cos((Math.PI * i) / cell)) / 2);
    for (let y = 0, at = 0; y < height; y++) {
      for (let x = 0; x < width; x++, at++) {
        const node = Math.floor(y / cell) * columns + Math.floor(x / cell);
        const upper = nodes[node] + ease[x % cell] * (nodes[node + 1] - nodes[node]);
        const lower =
          nodes[node + columns] + ease[x % cell] * (nodes[node + columns + 1] - nodes[node + columns]);
        sums[at] += upper + ease[y % cell] * (lower - upper);
      }
    }
  }
  const data = new Uint8ClampedArray(3 * sums.length);
  for (let at = 0; at < sums.length; at++) {
    const value = level + contrast * sums[at];
    data[3 * at] = 1.1 * value;
    data[3 * at + 1] = value;
    data[3 * at + 2] = 0.8 * value;
  }
  return { data, shape: [height, width, 3] };
}

/** Photographs a flat painting through a barrel lens. `stops` gives a frame's exposure, or one for each colour. */
export async function photograph({
  angles = sway(8, 1),
  width = 480,
  height = 320,
  stops = () => 0,
  ...look
} = {}) {
  const lens = barrelLens(width, height);
  const world = paint(1.5 * width, 1.5 * height, look);
  const rotations = angles.map(rotationOf);
  const frames = [];
  for (const [frame, rotation] of rotations.entries()) {
    const toWorld = (pixel) => {
      const [x, y] = lens.undistort(pixel, { rotation });
      return [x + width / 4, y + height / 4];
    };
    const gain = [0, 1, 2].map((channel) => 2 ** (stops(frame)[channel] ?? stops(frame)));
    const options = { size: { width, height }, interpolation: "cubic", background: "edge", gain };
    frames.push(await remap(world, toWorld, options));
  }
  /** Where a frame shows what another shows at a pixel. */
  const carry = (pixel, from, to) =>
    lens.distort(lens.undistort(pixel, { rotation: rotations[from] }), { rotation: rotations[to] });
  return { frames, lens, width, height, carry };
}

export function meanOf({ data }, channel = 1) {
  let sum = 0;
  for (let at = channel; at < data.length; at += 3) sum += data[at];
  return (3 * sum) / data.length;
}

/** The RMS difference of two pictures' samples. */
export function difference(one, other) {
  let squares = 0;
  for (let at = 0; at < one.data.length; at++) squares += (one.data[at] - other.data[at]) ** 2;
  return Math.sqrt(squares / one.data.length);
}

export function follow(tracker, frames) {
  for (const frame of frames) tracker.add(frame);
  return tracker.end();
}
