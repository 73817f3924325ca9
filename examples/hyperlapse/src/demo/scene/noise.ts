/** A repeatable stream of numbers from 0 up to 1 (the minimal standard generator). */
export function seededRandom(seed: number): () => number {
  const modulus = 2 ** 31 - 1;
  let state = seed * 7919;
  return () => {
    state = (state * 48271) % modulus;
    return state / modulus;
  };
}

const PERIOD = 256;
const random = seededRandom(11);
const angles = Array.from({ length: PERIOD * PERIOD }, () => 2 * Math.PI * random());
const gradientX = Float32Array.from(angles, Math.cos);
const gradientY = Float32Array.from(angles, Math.sin);

function slope(column: number, row: number, dx: number, dy: number): number {
  const index = (row & (PERIOD - 1)) * PERIOD + (column & (PERIOD - 1));
  return gradientX[index]! * dx + gradientY[index]! * dy;
}

export const mix = (from: number, to: number, share: number): number => from + (to - from) * share;

/** Rises smoothly from 0 at `start` to 1 at `end`. */
export function ramp(start: number, end: number, value: number): number {
  const share = Math.min(1, Math.max(0, (value - start) / (end - start)));
  return share * share * (3 - 2 * share);
}

/** Gradient noise from about -1 to 1, with features one unit wide. */
export function noise(x: number, y: number): number {
  const column = Math.floor(x);
  const row = Math.floor(y);
  const dx = x - column;
  const dy = y - row;
  const across = dx * dx * (3 - 2 * dx);
  const top = mix(slope(column, row, dx, dy), slope(column + 1, row, dx - 1, dy), across);
  const bottom = mix(slope(column, row + 1, dx, dy - 1), slope(column + 1, row + 1, dx - 1, dy - 1), across);
  return 1.5 * mix(top, bottom, dy * dy * (3 - 2 * dy));
}

/** Noise with finer detail in each octave. */
export function fractal(x: number, y: number, octaves: number): number {
  let sum = 0;
  for (let octave = 0, scale = 1, weight = 0.5; octave < octaves; octave++, scale *= 2.03, weight *= 0.54) {
    sum += weight * noise(x * scale + 17.3 * octave, y * scale - 9.1 * octave);
  }
  return sum;
}

/** From 0 to about 1, with sharp crests and smooth valleys, like eroded rock. */
export function ridges(x: number, y: number, octaves: number): number {
  let sum = 0;
  let weight = 0.55;
  for (let octave = 0, east = x, north = y; octave < octaves; octave++) {
    const crest = (1 - Math.abs(noise(east, north))) ** 2;
    sum += weight * crest;
    weight *= 0.3 + 0.27 * crest;
    // Each octave is turned, so that the lattice does not show.
    const turned = 1.62 * east - 1.21 * north + 5.2;
    north = 1.21 * east + 1.62 * north + 1.3;
    east = turned;
  }
  return sum;
}
