import { blend, type Colour, Layer } from "./layer.js";
import { fractal, ramp } from "./noise.js";

const ZENITH: Colour = [0.045, 0.16, 0.5];
const HORIZON: Colour = [0.62, 0.68, 0.76];
const GLOW: Colour = [1, 0.8, 0.58];
const LIT_CLOUD: Colour = [1, 0.93, 0.84];
const SHADED_CLOUD: Colour = [0.42, 0.46, 0.58];

/** Blue sky with a deck of cloud in perspective. It is wider than the view, so that it can drift past. */
export function paintSky(texelsPerUnit: number): Layer {
  const layer = new Layer({ left: -1.2, right: 1, top: -0.75, bottom: 0.02 }, texelsPerUnit);
  layer.each(layer.extent, (column, row, u, v) => {
    const elevation = Math.max(0, -v);
    const clear = blend(
      blend(ZENITH, HORIZON, Math.exp(-4.2 * elevation)),
      GLOW,
      0.2 * ramp(0.2, -1.5, u + elevation),
    );
    const distance = 1.5 / (elevation + 0.22);
    const [x, z] = [1.15 * u * distance + 40.5, 1.5 * distance + 3];
    const density = fractal(x, z, 6);
    const towardsSun = density - fractal(x - 0.07, z - 0.12, 4);
    const cloud = blend(SHADED_CLOUD, LIT_CLOUD, ramp(-0.2, 0.12, towardsSun - 0.25 * density));
    layer.paint(column, row, blend(clear, cloud, ramp(-0.03, 0.27, density) * ramp(0.03, 0.2, elevation)), 1);
  });
  return layer;
}
