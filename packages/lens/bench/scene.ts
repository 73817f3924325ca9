import { createLens } from "@ediza/lens";

/** A 14 mm lens on a full-frame camera. */
export function wideLens(width: number, height: number) {
  return createLens({
    model: "brown",
    width,
    height,
    fx: 0.547 * width,
    coefficients: [-0.075, 0.012, 0, 0],
  });
}

/** Lenses that cost more: a fisheye needs a finer grid, and each colour with its own positions needs its own pass. */
export function costlyLenses(width: number, height: number) {
  const tca = { radius: height / 2, red: [1.0003], blue: [0.9998] };
  const vignetting = { radius: width / 2, coefficients: [-0.3] };
  const coefficients = [0.03, -0.004, 0, 0];
  return {
    fisheye: createLens({ model: "fisheye", width, height, fx: 0.44 * width, coefficients }),
    TCA: createLens({ ...wideLens(width, height), tca }),
    "TCA and vignetting": createLens({ ...wideLens(width, height), tca, vignetting }),
  };
}

/** Fine ripples, different in each channel. Neither side's speed depends on the content. */
export function ripples(width: number, height: number, channels: number, bits: number) {
  const data = new (bits === 8 ? Uint8Array : Uint16Array)(width * height * channels);
  const across = Float32Array.from({ length: width * channels }, (_, index) =>
    Math.sin(Math.floor(index / channels) / 3 + (index % channels)),
  );
  for (let y = 0, index = 0; y < height; y++) {
    const down = Math.sin(y / 4);
    for (let x = 0; x < across.length; x++) data[index++] = 2 ** bits * (0.5 + 0.2 * (across[x]! + down));
  }
  return { data, shape: [height, width, channels] };
}
