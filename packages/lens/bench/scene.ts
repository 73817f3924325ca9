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
