import { isGeographic, worldEdge } from "../crs/units.js";
import type { Point, View } from "../types.js";
import { pixelToGround } from "../view/geometry.js";
import { type Block, buildMesh, type Cell, halves, type Locate } from "./mesh.js";
import { type Reprojection, wrapAround } from "./projection.js";

/** One source image and the output pixels drawn from it. */
export interface WarpPiece {
  source: View;
  cells: Cell[];
}

/**
 * One source image must be as fine as its most stretched part needs, which shrinks lines and labels elsewhere.
 * Beyond this ratio of scales a view is cut in two, at most `MAX_CUTS` times over.
 */
const MAX_SCALE_RATIO = 2.5;
const MAX_CUTS = 3;
/** Source pixels fetched for each output pixel, at most. */
const MAX_OVERSAMPLING = 8;

function range(values: Iterable<number>): [min: number, max: number] {
  let [min, max] = [Infinity, -Infinity];
  for (const value of values) [min, max] = [Math.min(min, value), Math.max(max, value)];
  return [min, max];
}

const pitches = (cells: Cell[], axis: 0 | 1) => range(cells.flatMap(({ pitch }) => pitch?.[axis] || []));

function scaleRatio(cells: Cell[]): number {
  const ratios = ([0, 1] as const).map((axis) => pitches(cells, axis)).map(([min, max]) => max / min || 1);
  return Math.max(...ratios);
}

/** Keeps source eastings continuous around the block's centre, so a view across the antimeridian has one box. */
function locator(view: View, block: Block, { sourceCrs, toSource }: Reprojection): Locate {
  const edge = worldEdge(sourceCrs);
  const middle = pixelToGround(view, block.left + (block.width - 1) / 2, block.top + (block.height - 1) / 2);
  const centre = toSource(middle)?.[0] ?? 0;
  return (column, row) => {
    const point = toSource(pixelToGround(view, column, row));
    return point && [wrapAround(point[0], centre, edge), point[1]];
  };
}

/** For a block one pixel thick, whose cells cannot tell. */
function pitchAt(locate: Locate, { left, top }: Cell, axis: 0 | 1): number {
  const here = locate(left, top)![axis];
  const step = (right: number, down: number) =>
    Math.min(
      ...[1, -1].map((sign) =>
        Math.abs((locate(left + sign * right, top + sign * down)?.[axis] ?? Infinity) - here),
      ),
    );
  const pitch = Math.hypot(step(1, 0), step(0, 1));
  return Number.isFinite(pitch) && pitch > 0 ? pitch : 1;
}

function sourceView(crs: string, block: Block, cells: Cell[], locate: Locate): View {
  const limits: Point = [worldEdge(crs) ?? Infinity, isGeographic(crs) ? 90 : Infinity];
  const [x, y] = ([0, 1] as const).map((axis) => {
    const [finest] = pitches(cells, axis);
    const pitch = finest < Infinity ? finest : pitchAt(locate, cells[0]!, axis);
    const [min, max] = range(cells.flatMap(({ corners }) => corners.map((corner) => corner[axis])));
    // The margin feeds interpolation at the border, but is not worth a request of its own beyond the world's edge.
    const from = Math.max(min - 1.5 * pitch, min >= -limits[axis] ? -limits[axis] : -Infinity);
    const to = Math.min(max + 1.5 * pitch, max <= limits[axis] ? limits[axis] : Infinity);
    return { from, to, pixels: (to - from) / pitch };
  }) as [Axis, Axis];
  const budget = MAX_OVERSAMPLING * (block.width + 3) * (block.height + 3);
  const shrink = Math.min(1, Math.sqrt(budget / (x.pixels * y.pixels)));
  const size = ({ pixels }: Axis) => Math.max(2, Math.round(pixels * shrink));
  return { crs, bbox: [x.from, y.from, x.to, y.to], width: size(x), height: size(y) };
}

interface Axis {
  from: number;
  to: number;
  pixels: number;
}

/** The source images that a view needs. Its box must be unwrapped. */
export function planWarp(view: View, reprojection: Reprojection): WarpPiece[] {
  function survey(block: Block) {
    const locate = locator(view, block, reprojection);
    const cells = buildMesh(block, locate);
    return { block, locate, cells, ratio: scaleRatio(cells) };
  }
  function plan({ block, locate, cells, ratio }: ReturnType<typeof survey>, cuts: number): WarpPiece[] {
    if (!cells.length) return [];
    if (ratio <= MAX_SCALE_RATIO || cuts === MAX_CUTS) {
      return [{ source: sourceView(reprojection.sourceCrs, block, cells, locate), cells }];
    }
    // Mercator's scale depends on the row alone, so there a vertical cut gains nothing.
    const axis = worldEdge(view.crs) || block.height >= block.width ? "height" : "width";
    return halves(block, axis).flatMap((half) => plan(survey(half), cuts + 1));
  }
  return plan(survey({ left: 0, top: 0, width: view.width, height: view.height }), 0);
}
