import type { Box } from "@ediza/track";
import type { View } from "../api.js";
import { Pen } from "./pen.js";
import { levelOf, MICRODEGREES, type Shape } from "./shape.js";

/** A view with more vertices than this is drawn coarser, so that its cost does not grow with the database. */
const VERTEX_BUDGET = 20_000;
const TOLERANCES_PIXELS = [1, 2, 4, 8];
/** At the coarsest tolerance, older lines are left out beyond this many. */
const MAX_VERTICES = 200_000;
const TURN = 360 * MICRODEGREES;

export interface DrawnTrack {
  id: number;
  /** In order. */
  shapes: readonly Shape[];
}

/** Millionths of a degree. `west` is within ±180, and `east` may lie past 180. */
interface Window {
  west: number;
  south: number;
  east: number;
  north: number;
}

function overlaps(window: Window, west: number, south: number, east: number, north: number): boolean {
  if (north < window.south || south > window.north) return false;
  return (east >= window.west && west <= window.east) || west + TURN <= window.east;
}

function drawShape(pen: Pen, shape: Shape, window: Window, level: number): void {
  const { coordinates, levels, startsLine, nextCoarser } = shape;
  let fromX = 0;
  let fromY = 0;
  for (let index = 0; index < levels.length; index++) {
    while (levels[index]! > level) index = nextCoarser[index]!;
    const x = coordinates[2 * index]!;
    const y = coordinates[2 * index + 1]!;
    const starts = startsLine[index] !== 0;
    if (starts) {
      // A piece's first line goes on from the last piece's.
      if (index > 0 || x !== pen.x || y !== pen.y) pen.lift();
      fromX = x;
      fromY = y;
    }
    if (overlaps(window, Math.min(x, fromX), Math.min(y, fromY), Math.max(x, fromX), Math.max(y, fromY))) {
      if (fromX !== pen.x || fromY !== pen.y) pen.lineTo(fromX, fromY);
      pen.lineTo(x, y);
    } else {
      pen.lift();
    }
    fromX = x;
    fromY = y;
  }
}

/** The lines of `tracks`, which are given newest first, in a Web Mercator view `width` pixels wide. */
export function drawView(tracks: readonly DrawnTrack[], bbox: Box, width: number): View {
  const [west, south, east, north] = bbox.map((degrees) => degrees * MICRODEGREES) as Box;
  const span = east > west ? east - west : east - west + TURN;
  const pixel = span / width;
  const margin = pixel * TOLERANCES_PIXELS.at(-1)!;
  const left = west - margin - TURN * Math.floor((west - margin) / TURN + 0.5);
  const window = { west: left, south: south - margin, east: left + span + 2 * margin, north: north + margin };
  const inView = tracks.map(({ id, shapes }) => ({
    id,
    shapes: shapes.filter((shape) => overlaps(window, shape.west, shape.south, shape.east, shape.north)),
  }));

  function draw(tolerancePixels: number, maxVertices: number): View {
    // Half of the tolerance goes to the level of detail, and half to the pen.
    const pen = new Pen();
    pen.minStep = (tolerancePixels * pixel) / 2;
    const level = levelOf(pen.minStep / MICRODEGREES);
    const view: View = { tracks: [], tolerancePixels, complete: true };
    for (const { id, shapes } of inView) {
      for (const shape of shapes) {
        view.complete = pen.vertices < maxVertices;
        if (!view.complete) break;
        pen.yScale = 1 / Math.cos((Math.max(shape.north, -shape.south) / TURN) * 2 * Math.PI);
        drawShape(pen, shape, window, level);
      }
      const lines = pen.takeLines();
      if (lines.length > 0) view.tracks.push({ id, lines });
      if (!view.complete) break;
    }
    return view;
  }

  for (const tolerance of TOLERANCES_PIXELS.slice(0, -1)) {
    const view = draw(tolerance, VERTEX_BUDGET);
    if (view.complete) return view;
  }
  return draw(TOLERANCES_PIXELS.at(-1)!, MAX_VERTICES);
}
