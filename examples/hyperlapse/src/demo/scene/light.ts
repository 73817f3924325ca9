import type { Colour } from "./layer.js";

/** Unit vector to a low sun on the left: x right, y up, z away from the camera. */
export const SUN = { x: -0.9, y: 0.39, z: -0.2 };
const SUNLIGHT: Colour = [2, 1.48, 0.98];
const SKYLIGHT: Colour = [0.17, 0.25, 0.42];

/** The light from a matte surface with normal (x, y, z), of any length. `sunlit` is 0 in shadow and 1 in the open. */
export function shade(surface: Colour, x: number, y: number, z: number, sunlit: number): Colour {
  const length = Math.sqrt(x * x + y * y + z * z);
  const direct = (sunlit * Math.max(0, x * SUN.x + y * SUN.y + z * SUN.z)) / length;
  const ambient = 0.65 + (0.35 * y) / length;
  return [
    surface[0] * (SUNLIGHT[0] * direct + SKYLIGHT[0] * ambient),
    surface[1] * (SUNLIGHT[1] * direct + SKYLIGHT[1] * ambient),
    surface[2] * (SUNLIGHT[2] * direct + SKYLIGHT[2] * ambient),
  ];
}
