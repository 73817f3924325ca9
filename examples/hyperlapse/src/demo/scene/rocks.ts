import { blend, type Colour, Layer } from "./layer.js";
import { shade } from "./light.js";
import { fractal, noise, ramp, seededRandom } from "./noise.js";

const LICHEN: Colour = [0.2, 0.2, 0.045];
const FACETS = 22;

export interface RockRow {
  seed: number;
  count: number;
  /** The v at which the farthest and the nearest rock meet the water. */
  waterline: [far: number, near: number];
  /** The largest half-width, in units of u. */
  size: number;
}

/** A boulder is the space behind some planes at random tilts. Gives how far its face stands out, or less than 0. */
function createBoulder(random: () => number): (x: number, y: number) => number {
  const planes = Array.from({ length: FACETS }, (_, index) => {
    const turn = 2.4 * index + random();
    const facing = 0.12 + (0.85 * (index + random())) / FACETS;
    const sideways = Math.sqrt(1 - facing * facing);
    return {
      x: sideways * Math.cos(turn),
      y: sideways * Math.sin(turn),
      facing,
      offset: 0.72 + 0.2 * random(),
    };
  });
  const grain = 200 * random();
  return (x, y) => {
    let face = 1;
    for (const plane of planes)
      face = Math.min(face, (plane.offset - plane.x * x - plane.y * y) / plane.facing);
    return face < -0.2 ? face : face + 0.11 * fractal(2.4 * x + grain, 2.8 * y, 5);
  };
}

function paintBoulder(
  layer: Layer,
  random: () => number,
  centre: number,
  waterline: number,
  size: number,
): void {
  const face = createBoulder(random);
  const height = size * (0.6 + 0.25 * random());
  const tone = 0.13 + 0.1 * random();
  const texel = 1 / (size * layer.texelsPerUnit);
  const area = {
    left: centre - 1.3 * size,
    right: centre + 1.3 * size,
    top: waterline - 1.3 * height,
    bottom: waterline + 1.5 * height,
  };
  layer.each(area, (column, row, u, v) => {
    // The waterline bows towards the camera, and the lake mirrors what stands above it.
    const bow = 0.14 * Math.max(0, 1 - ((u - centre) / size) ** 2);
    const above = (waterline - v) / height + bow;
    const mirrored = above < 0;
    const x = (u - centre) / size + (mirrored ? 0.05 * noise(14 * u, 260 * v) : 0);
    const y = Math.abs(above) - bow;
    const depth = face(x, y);
    if (depth <= 0) return;
    const speckle =
      tone * (1 + 0.7 * fractal(150 * u, 150 * v, 3) + 0.5 * fractal(2 * x + 90 * tone, 7 * y + 2 * x, 3));
    const wet = 0.3 + 0.7 * ramp(0.03, 0.16, Math.abs(above));
    const stone: Colour = [1.08 * speckle * wet, speckle * wet, 0.9 * speckle * wet];
    const surface = blend(
      stone,
      LICHEN,
      0.75 * ramp(0.16, 0.26, fractal(38 * u, 52 * v, 4)) * ramp(0.15, 0.4, y),
    );
    const lit = shade(surface, depth - face(x + texel, y), depth - face(x, y + texel), -texel, 1);
    const edge = ramp(0, 5 * texel, depth);
    if (mirrored)
      layer.paint(column, row, blend(lit, [0.004, 0.022, 0.028], 0.7), edge * 0.9 * ramp(-1.6, 0, above));
    else layer.paint(column, row, lit, edge);
  });
}

/** Boulders standing in the shallows, painted from far to near. */
export function paintRocks(
  { seed, count, waterline: [far, near], size }: RockRow,
  texelsPerUnit: number,
): Layer {
  const layer = new Layer(
    { left: -1.1, right: 1.1, top: far - 1.2 * size, bottom: near + 1.3 * size },
    texelsPerUnit,
  );
  const random = seededRandom(seed);
  for (let index = 0; index < count; index++) {
    // Golden-ratio steps spread the rocks without a pattern.
    const centre = -1.05 + 2.1 * ((index * 0.618 + 0.12 * random()) % 1);
    paintBoulder(
      layer,
      random,
      centre,
      far + ((near - far) * index) / count,
      size * (0.25 + 0.75 * random() ** 2),
    );
  }
  return layer;
}
