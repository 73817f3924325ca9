import type { Lens } from "@ediza/lens";
import type { LightMap } from "../footage.js";
import { blend, IDENTITY, type Matrix, transpose } from "../math/rotation.js";
import { CELL_VALUES, sampleLight } from "./light-map.js";

/** Histograms of red, green and blue at the same places of the scene in two frames. NaN where one does not show it. */
export interface Comparison {
  own: Float32Array;
  other: Float32Array;
}

/** `turn` takes a ray of the frame to the other's. The result is overwritten by the next call. */
export type Compare = (frame: number, other: number, turn: Matrix) => Comparison;

export function createComparer(light: readonly (LightMap | null)[], lens: Lens): Compare {
  const { width, height } = light.find(Boolean)!;
  const places = Array.from({ length: width * height }, (_, i) => [
    (((i % width) + 0.5) / width) * lens.width,
    ((Math.floor(i / width) + 0.5) / height) * lens.height,
  ]);
  const rays = lens.pixelsToRays(places.flat());
  const pixels = new Float64Array(2 * places.length);
  const length = CELL_VALUES * places.length;
  const comparison = { own: new Float32Array(length), other: new Float32Array(length) };
  const sample = (frame: number, rotation: Matrix, values: Float32Array) => {
    lens.raysToPixels(rays, { rotation, output: pixels });
    for (let i = 0; i < places.length; i++) {
      sampleLight(
        light[frame]!,
        pixels[2 * i]! / lens.width,
        pixels[2 * i + 1]! / lens.height,
        values,
        CELL_VALUES * i,
      );
    }
  };
  // Meeting halfway blurs both frames alike.
  return (frame, other, turn) => {
    const half = blend(IDENTITY, [turn], [0.5]);
    sample(frame, transpose(half), comparison.own);
    sample(other, half, comparison.other);
    return comparison;
  };
}
