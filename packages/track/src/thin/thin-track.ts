import { checkOptions, notNegative, oneOf, rule } from "../arguments.js";
import { distanceBetween } from "../measure/distance.js";
import type { Box, Fix, Segments } from "../model.js";
import { checkFix, segmentsOf } from "../segments.js";
import { wrapLongitude } from "../values/angle.js";
import { Simplifier, type Vertex } from "./simplifier.js";
import { clipStep, createView, type Piece, type Projection, type View } from "./view.js";

export interface ThinOptions {
  /** What the view shows, in degrees. Across the antimeridian it is `[170, -20, -170, 0]` or `[170, -20, 190, 0]`. */
  bbox: Readonly<Box>;
  /** The view's width in pixels. */
  width: number;
  /** How far a line may stray from the track. Default 1. */
  tolerancePixels?: number;
  /** Default `"web-mercator"`. */
  projection?: Projection;
  /** Fixes further apart in time than this are not joined. By default only the end of a segment is a gap. */
  maxGapMs?: number;
  /** Fixes further apart than this many metres are not joined. */
  maxGapDistance?: number;
}

const clamp = (value: number, low: number, high: number) => Math.max(low, Math.min(high, value));

/** The vertex a `fraction` of the way along a step, in the window's longitudes. */
function vertexAt(fraction: number, from: Vertex, to: Vertex, { shift, window }: Piece, view: View): Vertex {
  const x = clamp(
    fraction === 1 ? to.x + shift : from.x + fraction * (to.x - from.x) + shift,
    window.left,
    window.right,
  );
  if (fraction === 0 || fraction === 1) {
    const { y, fix } = fraction === 0 ? from : to;
    return { x, y, fix: Math.abs(x - fix.longitude) < 180 ? fix : { ...fix, longitude: x } };
  }
  const y = clamp(from.y + fraction * (to.y - from.y), window.bottom, window.top);
  const fix: Fix = { latitude: view.toLatitude(y), longitude: x };
  for (const field of ["time", "altitude"] as const) {
    const [start, end] = [from.fix[field], to.fix[field]];
    if (typeof start !== "number" || typeof end !== "number") continue;
    const value = start + fraction * (end - start);
    fix[field] = field === "time" ? Math.round(value) : value;
  }
  return { x, y, fix };
}

/**
 * The lines to draw for a track in one view: cut at the view's edges, broken at gaps, and without the points that
 * would not show. A fix with a gap on both sides is a line of one point.
 *
 * @example
 * const lines = thinTrack(track, { bbox: [10.9, 47.4, 11.1, 47.5], width: 1280 });
 */
export function thinTrack(track: Segments, options: ThinOptions): Fix[][] {
  const {
    bbox,
    width,
    projection = "web-mercator",
    tolerancePixels = 1,
    maxGapMs = Number.POSITIVE_INFINITY,
    maxGapDistance,
  } = checkOptions(options, {
    bbox: rule("[west, south, east, north]", Array.isArray),
    width: notNegative(),
    projection: oneOf("web-mercator", "equirectangular"),
    tolerancePixels: notNegative(),
    maxGapMs: notNegative(),
    maxGapDistance: notNegative(),
  });
  const view = createView(bbox, width, projection);
  const simplifier = new Simplifier(tolerancePixels * view.unitsPerPixel);
  let previous: Vertex | undefined;
  let isAlone = true;
  /** Where the open line ends, in a window's longitudes. NaN when no line reaches `previous`. */
  let openX = Number.NaN;

  const isGap = (from: Fix, to: Fix) =>
    Math.abs((to.time ?? Number.NaN) - (from.time ?? Number.NaN)) > maxGapMs ||
    (maxGapDistance !== undefined && distanceBetween(from, to) > maxGapDistance);

  function drawStep(from: Vertex, given: Vertex): void {
    // The shorter way round, which may pass 180.
    const to =
      Math.abs(given.x - from.x) <= 180 ? given : { ...given, x: given.x + (given.x < from.x ? 360 : -360) };
    let reachedX = openX;
    openX = Number.NaN;
    for (const piece of clipStep(view.windows, from.x, from.y, to.x - from.x, to.y - from.y)) {
      if (piece.enter > 0 || !(Math.abs(from.x + piece.shift - reachedX) < 180)) {
        simplifier.endLine();
        simplifier.add(vertexAt(piece.enter, from, to, piece, view));
      }
      const end = vertexAt(piece.leave, from, to, piece, view);
      simplifier.add(end);
      reachedX = Number.NaN;
      openX = piece.leave === 1 ? end.x : Number.NaN;
    }
  }

  function endRun(): void {
    simplifier.endLine();
    const [piece] = previous && isAlone ? clipStep(view.windows, previous.x, previous.y, 0, 0) : [];
    if (piece) simplifier.lines.push([vertexAt(0, previous!, previous!, piece, view).fix]);
    previous = undefined;
    isAlone = true;
    openX = Number.NaN;
  }

  for (const segment of segmentsOf(track)) {
    for (const fix of segment) {
      checkFix(fix);
      if (previous && isGap(previous.fix, fix)) endRun();
      const vertex = { x: wrapLongitude(fix.longitude), y: view.toY(fix.latitude), fix };
      if (previous) {
        drawStep(previous, vertex);
        isAlone = false;
      }
      previous = vertex;
    }
    endRun();
  }
  return simplifier.lines;
}
