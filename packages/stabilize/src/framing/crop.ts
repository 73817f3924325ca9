import { type CropArea, type Lens, planCorrection } from "@ediza/lens";
import { IDENTITY, type Matrix } from "../math/rotation.js";

/** How frames are turned into the film's view, apart from each frame's rotation. */
export interface Viewer {
  lens: Lens;
  keepDistortion: number;
}

const POINTS_PER_SIDE = 20;
/** In pixels: what rounding may put beyond the border. */
const SLACK = 1e-4;

/** The largest rectangle of a given width to height that every rotated frame fills. */
export function largestCrop(viewer: Viewer, rotations: readonly Matrix[], aspect: number): CropArea {
  const outlines = rotations.map((rotation) => outlineOf(viewer, rotation));
  // Dividing x by the aspect makes the rectangle a square, whose half side is a Chebyshev distance.
  for (const outline of outlines) for (let i = 0; i < outline.length; i += 2) outline[i]! /= aspect;
  let [x, y] = middleOfCommonPart(outlines);
  let half = clearance(outlines, x, y);
  for (let step = half / 8; step > 0.02; ) {
    const before = half;
    const [fromX, fromY] = [x, y];
    for (let turn = 0; turn < 16; turn++) {
      const [tryX, tryY] = [
        fromX + step * Math.cos((turn * Math.PI) / 8),
        fromY + step * Math.sin((turn * Math.PI) / 8),
      ];
      const reached = clearance(outlines, tryX, tryY, half + step / 100);
      if (reached > half + step / 100) [x, y, half] = [tryX, tryY, reached];
    }
    if (half === before) step /= 2;
  }
  const crop = around(x * aspect, y, 2 * half * aspect, 2 * half);
  return rotations.every((rotation) => fills(viewer, rotation, crop, 1)) ? crop : around(x * aspect, y, 0, 0);
}

export function shrink(crop: CropArea, zoom: number): CropArea {
  const { left, top, width, height } = crop;
  return around(left - 0.5 + width / 2, top - 0.5 + height / 2, width / zoom, height / zoom);
}

/** Whether a frame, so rotated, leaves no part of the crop empty. */
export function fills(viewer: Viewer, rotation: Matrix, crop: CropArea, slack = SLACK): boolean {
  const { width, height } = viewer.lens;
  const { toSource } = plan(viewer, rotation);
  return border(crop, 6).every((point) => {
    const [x, y] = toSource(point);
    return (
      Math.abs(x - (width - 1) / 2) <= width / 2 + slack &&
      Math.abs(y - (height - 1) / 2) <= height / 2 + slack
    );
  });
}

/** The share of a frame's area that the crop shows. */
export function keptShare(viewer: Viewer, crop: CropArea, rotation = IDENTITY): number {
  // A crop may pass the rim of a fisheye's image circle, beyond which there are no positions.
  const points = border(crop, POINTS_PER_SIDE)
    .map(plan(viewer, rotation).toSource)
    .filter(([x]) => !Number.isNaN(x));
  const twice = points.reduce((sum, [x, y], i) => {
    const [nextX, nextY] = points[(i + 1) % points.length]!;
    return sum + x * nextY - nextX * y;
  }, 0);
  return Math.min(1, twice / 2 / (viewer.lens.width * viewer.lens.height));
}

export function plan({ lens, keepDistortion }: Viewer, rotation: Matrix) {
  return planCorrection(lens, { rotation, keepDistortion });
}

function around(x: number, y: number, width: number, height: number): CropArea {
  return { left: x + 0.5 - width / 2, top: y + 0.5 - height / 2, width, height };
}

/** Points along the outer edge of an area's pixels, clockwise from the top left. */
function border({ left, top, width, height }: CropArea, perSide: number): [number, number][] {
  return Array.from({ length: 4 * perSide }, (_, i) => {
    const along = (i % perSide) / perSide;
    const side = Math.floor(i / perSide);
    return [
      left - 0.5 + width * [along, 1, 1 - along, 0][side]!,
      top - 0.5 + height * [0, along, 1, 1 - along][side]!,
    ];
  });
}

/** A frame's border in the view, as `[x, y, ...]` with the first point repeated at the end. */
function outlineOf(viewer: Viewer, rotation: Matrix): Float64Array {
  const { width, height, cx, cy } = viewer.lens;
  const { fromSource } = plan(viewer, rotation);
  const points = border({ left: 0, top: 0, width, height }, POINTS_PER_SIDE).map(([x, y]) => {
    // Where the lens folds over or sees behind the view, the usable border lies further in.
    for (let reach = 1; reach > 0; reach -= 0.01) {
      const point = fromSource([cx + reach * (x - cx), cy + reach * (y - cy)]);
      if (Number.isFinite(point[0] + point[1])) return point;
    }
    return [cx, cy];
  });
  return Float64Array.from([...points, points[0]!].flat());
}

function middleOfCommonPart(outlines: Float64Array[]): [x: number, y: number] {
  const sideAt = (side: number, axis: number, innermost: (a: number, b: number) => number) =>
    outlines
      .map((outline) => outline[(2 * side + 1) * POINTS_PER_SIDE + axis]!)
      .reduce((a, b) => innermost(a, b));
  return [
    (sideAt(3, 0, Math.max) + sideAt(1, 0, Math.min)) / 2,
    (sideAt(0, 1, Math.max) + sideAt(2, 1, Math.min)) / 2,
  ];
}

/** The Chebyshev distance from (x, y) to the nearest outline. It gives up once that is below `floor`. */
function clearance(outlines: Float64Array[], x: number, y: number, floor = 0): number {
  let least = Number.POSITIVE_INFINITY;
  for (let n = 0; n < outlines.length && least > floor; n++) {
    const outline = outlines[n]!;
    for (let i = 0; i + 2 < outline.length; i += 2) {
      const u = outline[i]! - x;
      const v = outline[i + 1]! - y;
      const du = outline[i + 2]! - outline[i]!;
      const dv = outline[i + 3]! - outline[i + 1]!;
      least = Math.min(least, Math.max(Math.abs(u), Math.abs(v)));
      // Between its ends, a segment is nearest where it crosses a diagonal of the square.
      const rising = (v - u) / (du - dv);
      const falling = -(v + u) / (du + dv);
      if (rising > 0 && rising < 1) least = Math.min(least, Math.abs(u + rising * du));
      if (falling > 0 && falling < 1) least = Math.min(least, Math.abs(u + falling * du));
    }
  }
  return least;
}
