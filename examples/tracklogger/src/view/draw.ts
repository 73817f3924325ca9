import type { Box } from "@ediza/track";
import type { View } from "../api.js";
import { Pen } from "./pen.js";
import { type Bounds, levelOf, MICRODEGREES, TURN } from "./shape.js";
import { LEVEL_STEP, type Sheet, sizeOf } from "./sheet.js";
import { overlaps, trace } from "./trace.js";

/** A view with more vertices than this is drawn coarser, so that its cost does not grow with the database. */
const VERTEX_BUDGET = 16_000;
const TOLERANCES_PIXELS = [1, 2, 4, 8, 16];
/** Beyond this many, older lines are left out. */
const MAX_VERTICES = 200_000;
/** How many sheets are drawn to estimate a view's vertices. */
const SAMPLE_SHEETS = 8;

export interface DrawnTrack {
  id: number;
  sheets: readonly Sheet[];
}

/** The lines of `tracks`, which are given newest first, in a Web Mercator view `width` pixels wide. */
export function drawView(tracks: readonly DrawnTrack[], bbox: Box, width: number): View {
  const [west, south, east, north] = bbox.map((degrees) => degrees * MICRODEGREES) as Box;
  const span = east > west ? east - west : east - west + TURN;
  const pixel = span / width;
  const margin = pixel * TOLERANCES_PIXELS.at(-1)!;
  const left = west - margin - TURN * Math.floor((west - margin) / TURN + 0.5);
  const window: Bounds = {
    west: Math.floor(left),
    south: Math.floor(south - margin),
    east: Math.ceil(left + span + 2 * margin),
    north: Math.ceil(north + margin),
  };
  const inView = tracks
    .map(({ id, sheets }) => ({ id, sheets: sheets.filter((sheet) => overlaps(window, sheet)) }))
    .filter(({ sheets }) => sheets.length > 0);

  const pen = new Pen();
  // Half of the tolerance goes to the level of detail, and half to the pen's shortest step.
  const startPen = (tolerance: number) =>
    pen.start(LEVEL_STEP * Math.ceil(levelOf((tolerance * pixel) / 2) / LEVEL_STEP));
  const overviewOf = (sheet: Sheet) =>
    sizeOf(sheet) <= 1.5 * span ? sheet.overviews[pen.level / LEVEL_STEP] : undefined;

  function drawSheet(sheet: Sheet): void {
    const overview = overviewOf(sheet);
    if (overview) pen.paste(overview.lines, overview.vertices);
    else for (const shape of sheet.shapes) if (overlaps(window, shape)) trace(pen, shape, window);
  }

  const sheets = inView.flatMap((track) => track.sheets);
  function estimateVertices(tolerance: number): number {
    startPen(tolerance);
    const undrawn = sheets.filter((sheet) => !overviewOf(sheet));
    const stride = Math.ceil(undrawn.length / SAMPLE_SHEETS);
    for (let index = 0; index < undrawn.length; index += stride) drawSheet(undrawn[index]!);
    return sheets.reduce((sum, sheet) => sum + (overviewOf(sheet)?.vertices ?? 0), pen.vertices * stride);
  }

  const tolerancePixels = TOLERANCES_PIXELS.find(
    (tolerance) => tolerance === TOLERANCES_PIXELS.at(-1) || estimateVertices(tolerance) <= VERTEX_BUDGET,
  )!;
  startPen(tolerancePixels);
  const view: View = { tracks: [], tolerancePixels, complete: true };
  for (const { id, sheets } of inView) {
    for (const sheet of sheets.toReversed()) {
      view.complete = pen.vertices < MAX_VERTICES;
      if (view.complete) drawSheet(sheet);
    }
    const lines = pen.takeLines();
    if (lines.length > 0) view.tracks.push({ id, lines });
  }
  return view;
}
