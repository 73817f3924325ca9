import { angleBetween, between, blend, IDENTITY, type Matrix, multiply } from "../math/rotation.js";
import { lineFitShares, median } from "../math/statistics.js";

/** The solved frames of one scene, in order. */
export interface Run {
  frames: number[];
  rotations: Matrix[];
}

/** One direction for every frame: the mean of where the camera pointed, jolts aside. */
export function lockedViews({ rotations }: Run): Matrix[] {
  const meanOf = (some: Matrix[], near: Matrix) =>
    blend(
      near,
      some,
      some.map(() => 1 / some.length),
    );
  const rough = meanOf(rotations, rotations[rotations.length >> 1]!);
  const angles = rotations.map((rotation) => angleBetween(rough, rotation));
  const limit = 3 * median(angles);
  const centre = meanOf(
    rotations.filter((_, i) => angles[i]! <= limit),
    rough,
  );
  return rotations.map(() => centre);
}

/** A Gaussian of `radius` frames that follows a steady pan right up to both ends. */
export function smoothViews({ frames, rotations }: Run, radius: number): Matrix[] {
  let first = 0;
  let end = 0;
  return frames.map((frame, i) => {
    while (frames[first]! < frame - 3 * radius) first++;
    while (end < frames.length && frames[end]! <= frame + 3 * radius) end++;
    const offsets = frames.slice(first, end).map((other) => other - frame);
    const weights = offsets.map((offset) => Math.exp(-0.5 * (offset / radius) ** 2));
    return blend(rotations[i]!, rotations.slice(first, end), lineFitShares(offsets, weights, 0.01));
  });
}

/** The view nearest to `wanted`, on the way to the camera's own, whose correction is allowed. */
export function pullBack(camera: Matrix, wanted: Matrix, allows: (correction: Matrix) => boolean): Matrix {
  if (allows(between(wanted, camera))) return wanted;
  let reached = 0;
  for (let step = 0.5; step > 0.002; step /= 2) {
    if (allows(between(blend(camera, [wanted], [reached + step]), camera))) reached += step;
  }
  return blend(camera, [wanted], [reached]);
}

/**
 * Bends a smooth path until every correction is allowed. Pulling frames back one by one would bring their shake
 * back, so the pull is spread over the neighbours, at ever finer scales. Calm parts stay as they were.
 */
export function relax(
  run: Run,
  wanted: Matrix[],
  radius: number,
  allows: (correction: Matrix) => boolean,
): Matrix[] {
  const confine = (views: Matrix[]) => views.map((view, i) => pullBack(run.rotations[i]!, view, allows));
  let views = wanted;
  for (let scale = radius / 2; scale > 0.6; scale /= 1.25) {
    const confined = confine(views);
    if (confined.every((view, i) => view === views[i])) break;
    const pulls = confined.map((view, i) => between(views[i]!, view));
    const spread = smoothViews({ frames: run.frames, rotations: pulls }, scale);
    // Spreading flattens the pull, so it is applied with some excess.
    views = views.map((view, i) => multiply(blend(IDENTITY, [spread[i]!], [1.6]), view));
  }
  return confine(views);
}
