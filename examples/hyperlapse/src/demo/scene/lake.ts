import type { Colour } from "./layer.js";
import { paintMountains } from "./mountains.js";
import { mix, noise } from "./noise.js";
import { paintRocks } from "./rocks.js";
import { paintSky } from "./sky.js";

const DEEP_WATER: Colour = [0.004, 0.045, 0.06];
/** In units of u each hour. */
const CLOUD_SPEED = 0.3;

export interface Moment {
  /** Metres to the right of the middle of the cable. */
  offset: number;
  hours: number;
}

/** Writes the linear light seen in direction (u, v) into `light`. */
export type Scene = (light: Float64Array, u: number, v: number, moment: Moment) => void;

/** A mountain lake in which only the far ridge keeps still: clouds drift, water ripples and rocks slide past. */
export function createLakeScene(texelsPerUnit: number): Scene {
  const sky = paintSky(texelsPerUnit / 2);
  const mountains = paintMountains(texelsPerUnit);
  const rockRows = [
    {
      metresAway: 32,
      layer: paintRocks({ seed: 5, count: 9, waterline: [0.2, 0.26], size: 0.07 }, texelsPerUnit),
    },
    {
      metresAway: 16,
      layer: paintRocks({ seed: 8, count: 17, waterline: [0.33, 0.45], size: 0.2 }, texelsPerUnit),
    },
  ];

  return (light, u, v, { offset, hours }) => {
    const drift = CLOUD_SPEED * hours;
    if (v < 0) {
      sky.cover(light, u - drift, v);
      mountains.cover(light, u, v);
    } else {
      const distance = 1 / (v + 0.07);
      const ripple = noise(4 * u * distance + 31 * hours, 22 * distance + 90 * hours) * (0.002 + 0.035 * v);
      const mirroredV = -Math.abs(v + ripple);
      sky.cover(light, u + 0.3 * ripple - drift, mirroredV);
      mountains.cover(light, u + 0.3 * ripple, mirroredV);
      const reflectance = 0.85 / (1 + 3 * v);
      for (let channel = 0; channel < 3; channel++) {
        light[channel] = mix(DEEP_WATER[channel]!, light[channel]!, reflectance);
      }
    }
    for (const { layer, metresAway } of rockRows) layer.cover(light, u + offset / metresAway, v);
  };
}
