import { countBandsRenderedHere } from "./count-bands.js";

const BANDS = 24;

/**
 * Corrects a frame with the built package, in whatever host loads this file. If a worker is expected, it repeats
 * the call until one has taken a band, since a call does not wait for workers to start.
 */
export async function probe({ correctImage, createLens }, expectsWorker) {
  const counter = countBandsRenderedHere();
  const [width, height] = [700, 64 * BANDS];
  const lens = createLens({ model: "brown", width, height, fx: 1000, coefficients: [-0.1, 0.01, 0, 0] });
  const data = new Uint8ClampedArray(width * height * 4).map(
    (_, index) => Math.imul(index, 2654435761) >>> 24,
  );
  const options = { interpolation: "cubic", fit: "fill", threads: 2 };
  const hashes = new Set();
  do {
    counter.bands = 0;
    const result = await correctImage({ data, shape: [height, width, 4] }, lens, options);
    hashes.add(result.data.reduce((hash, value) => (Math.imul(hash, 31) + value) | 0, 0));
    await new Promise((resolve) => setTimeout(resolve));
  } while (expectsWorker && counter.bands === BANDS);
  return { hashes: [...hashes], partRenderedHere: counter.bands / BANDS };
}
