import { blend, type Colour, Layer } from "./layer.js";
import { SUN, shade } from "./light.js";
import { fractal, mix, noise, ramp, ridges } from "./noise.js";

// Lengths in this file are kilometres.
const SHORE = 2.2;
const BACK = 10;
const STEPS = 420;
const FOREST: Colour = [0.022, 0.05, 0.02];
const MEADOW: Colour = [0.14, 0.16, 0.045];
const GRAVEL: Colour = [0.4, 0.36, 0.28];
const SNOW: Colour = [0.8, 0.82, 0.86];
const HAZE: Colour = [0.3, 0.42, 0.62];

/** A high ridge at the back, and lower flanks that come forward on both sides. */
function altitude(x: number, z: number, octaves: number): number {
  const relief = 2.05 * ramp(3.2, 7.6, z) + 0.62 * ramp(0.3, 2.6, Math.abs(x - 0.2)) * ramp(SHORE, 3.6, z);
  return (
    0.06 * Math.min(1, z - SHORE) + relief * (0.16 + 0.8 * ridges(0.29 * x + 3.35, 0.29 * z + 7.7, octaves))
  );
}

function sunlit(x: number, y: number, z: number): number {
  let clearance = 1;
  for (let reach = 0.12; reach < 3; reach *= 1.9) {
    const gap = y + SUN.y * reach - altitude(x + SUN.x * reach, z + SUN.z * reach, 4);
    clearance = Math.min(clearance, gap / reach);
  }
  return ramp(-0.06, 0.1, clearance);
}

function colourAt(x: number, z: number): Colour {
  const step = 0.006;
  const y = altitude(x, z, 9);
  const slopeX = (altitude(x + step, z, 9) - y) / step;
  const slopeZ = (altitude(x, z + step, 9) - y) / step;
  const steepness = Math.hypot(slopeX, slopeZ);
  const patches = fractal(4 * x, 4 * z + 9 * y, 4);
  const strata = 0.2 + 0.11 * fractal(5 * x, 14 * y + 4 * x, 5);
  const crowns = 1 + 0.9 * noise(130 * x, 170 * y + 6 * z);

  let surface: Colour = [1.1 * strata, 0.95 * strata, 0.84 * strata];
  surface = blend(surface, MEADOW, ramp(0.7, 0.42, y + 0.4 * patches) * ramp(1.7, 1, steepness));
  surface = blend(
    surface,
    [FOREST[0] * crowns, FOREST[1] * crowns, FOREST[2] * crowns],
    ramp(0.28, 0.24, y + 0.45 * patches) * ramp(2, 1.4, steepness),
  );
  surface = blend(surface, SNOW, ramp(0.6, 0.7, y + 0.5 * patches - 0.42 * steepness));
  surface = blend(surface, GRAVEL, ramp(0.006, 0.002, y + 0.005 * patches));
  const lit = shade(surface, -slopeX, 1, -slopeZ, sunlit(x, y, z));
  return blend(lit, HAZE, 1 - Math.exp(-(z - 1.6) * (0.022 + 0.03 * Math.exp(-2 * y))));
}

/** Paints each column from the shore outwards, adding whatever rises above the ground in front of it. */
export function paintMountains(texelsPerUnit: number): Layer {
  const layer = new Layer({ left: -0.9, right: 0.9, top: -0.5, bottom: 2 / texelsPerUnit }, texelsPerUnit);
  for (let column = 0; column < layer.width; column++) {
    const u = layer.u(column);
    let row = layer.height - 1;
    let [lastZ, lastV] = [SHORE, layer.extent.bottom];
    let skyline = { v: lastV, colour: HAZE };
    for (let step = 1; step <= STEPS; step++) {
      const z = SHORE * (BACK / SHORE) ** (step / STEPS);
      const v = -altitude(u * z, z, 7) / z;
      if (v < skyline.v) {
        let { colour } = skyline;
        for (; row > 0 && layer.v(row) >= v; row--) {
          const depth = mix(lastZ, z, (lastV - layer.v(row)) / (lastV - v));
          colour = colourAt(u * depth, depth);
          layer.paint(column, row, colour, 1);
        }
        skyline = { v, colour };
      }
      [lastZ, lastV] = [z, v];
    }
    layer.paint(column, row, skyline.colour, Math.min(1, (layer.v(row + 1) - skyline.v) * texelsPerUnit));
  }
  return layer;
}
