import { createLens } from "../../src/index.js";

/** Seeded noise, in which a wrong tap or weight shows at once. */
export function noise(width, height, channels, Samples = Uint8Array, seed = 1) {
  let state = seed;
  const data = new Samples(width * height * channels).map(() => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state >>> (32 - 8 * Samples.BYTES_PER_ELEMENT);
  });
  return { data, shape: [height, width, channels] };
}

export function paint(width, height, channels, Samples, valueAt) {
  const data = new Samples(width * height * channels).map((_, index) => {
    const pixel = Math.floor(index / channels);
    return Math.round(valueAt(pixel % width, Math.floor(pixel / width), index % channels));
  });
  return { data, shape: [height, width, channels] };
}

/** Red and green hold each pixel's own x and y, so a result tells where it was sampled. Blue marks the photo. */
export function ruler(width, height) {
  const unit = Math.floor(65535 / Math.max(width, height));
  const image = paint(width, height, 3, Uint16Array, (x, y, channel) => [x * unit, y * unit, 65535][channel]);
  const read = (result, x, y) =>
    result.get(y, x, 2) === 0 ? undefined : [result.get(y, x, 0) / unit, result.get(y, x, 1) / unit];
  return { image, read, unit };
}

export function largestDifference(one, other) {
  if (one.length !== other.length) return Infinity;
  return one.reduce((largest, value, index) => Math.max(largest, Math.abs(value - other[index])), 0);
}

export function brown(width, height, k1, more = {}) {
  return createLens({ model: "brown", width, height, fx: 0.6 * width, coefficients: [k1, 0, 0, 0], ...more });
}

export function panAndRoll(panDegrees, rollDegrees) {
  const [pan, roll] = [panDegrees, rollDegrees].map((degrees) => (degrees * Math.PI) / 180);
  const [cp, sp, cr, sr] = [Math.cos(pan), Math.sin(pan), Math.cos(roll), Math.sin(roll)];
  return [cp * cr, -cp * sr, sp, sr, cr, 0, -sp * cr, sp * sr, cp];
}
