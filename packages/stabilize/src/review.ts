import type { CropArea } from "@ediza/lens";
import { type Footage, type LightMap, pointAt } from "./footage.js";
import { plan, type Viewer } from "./framing/crop.js";
import type { FrameView } from "./framing/framing.js";
import { CELL_VALUES, meanOf, sampleLight } from "./light/light-map.js";
import { luminance, toLinear } from "./light/srgb.js";
import { type FrameTone, neutralTone, tonedLevels } from "./light/tone.js";
import { IDENTITY, type Matrix } from "./math/rotation.js";
import { quantile } from "./math/statistics.js";
import type { FrameSolution, Solution } from "./solution.js";

/** `miss` is what the frame's rotation leaves unexplained, in pixels of the frame. */
export function driftOf(
  viewer: Viewer,
  crop: CropArea,
  view: FrameView,
  miss: number,
): FrameSolution["drift"] {
  const places = lattice(crop, 4);
  const wanted = places.map(plan(viewer, view.wanted).toSource);
  const offBy = (correction: Matrix) => {
    const taken = places.map(plan(viewer, correction).toSource);
    const distances = taken.map(([x, y], i) => Math.hypot(x - wanted[i]![0], y - wanted[i]![1]));
    return Math.hypot(miss, quantile(distances.filter(Number.isFinite), 0.9) || 0);
  };
  return { before: offBy(IDENTITY), after: offBy(view.correction) };
}

export function brightnessOf(
  viewer: Viewer,
  crop: CropArea,
  correction: Matrix,
  light: LightMap,
  tone: FrameTone,
) {
  const { width, height } = viewer.lens;
  const { toSource } = plan(viewer, correction);
  const cell = new Float32Array(CELL_VALUES);
  const shown = new Float32Array(CELL_VALUES);
  const places = lattice(crop, 20);
  for (const [x, y] of places.map(toSource)) {
    const across = clampInside((x + 0.5) / width, light.width);
    sampleLight(light, across, clampInside((y + 0.5) / height, light.height), cell, 0);
    for (let i = 0; i < CELL_VALUES; i++) shown[i]! += (cell[i] || 0) / places.length;
  }
  const brightnessUnder = (levels: number[][]) =>
    toLinear(
      luminance(meanOf(shown, 0, levels[0]!), meanOf(shown, 1, levels[1]!), meanOf(shown, 2, levels[2]!)),
    );
  return { before: brightnessUnder(tonedLevels(neutralTone())), after: brightnessUnder(tonedLevels(tone)) };
}

/** The points of the first frame that has about as many still ones as any. */
export function pointsToShow(
  { tracks }: Footage,
  seenIn: number[][],
  still: ReadonlySet<number>,
): Solution["points"] {
  const counts = seenIn.map((seen) => seen.filter((track) => still.has(track)).length);
  const plenty = Math.max(1, 0.6 * quantile(counts, 1));
  const frame = counts.findIndex((count) => count >= plenty);
  if (frame < 0) return undefined;
  const placesOf = (isStill: boolean) =>
    seenIn[frame]!.filter((track) => still.has(track) === isStill).map(
      (track) => pointAt(tracks[track]!, frame)!,
    );
  return { frame, still: placesOf(true), rejected: placesOf(false) };
}

/** Keeps a share of the frame between the centres of its outer cells. */
function clampInside(share: number, cells: number): number {
  return Math.min(1 - 0.501 / cells, Math.max(0.501 / cells, share));
}

function lattice({ left, top, width, height }: CropArea, side: number): [number, number][] {
  return Array.from({ length: side * side }, (_, i) => [
    left + (width * ((i % side) + 0.5)) / side,
    top + (height * (Math.floor(i / side) + 0.5)) / side,
  ]);
}
