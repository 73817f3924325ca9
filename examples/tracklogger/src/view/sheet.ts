import { Pen } from "./pen.js";
import { type Bounds, levelOf, type Shape, TURN } from "./shape.js";
import { trace } from "./trace.js";

const SHAPES_PER_SHEET = 32;
/** Fewer are drawn as fast from the shapes themselves. */
const MIN_SHAPES_FOR_OVERVIEWS = 4;
/** Overviews go down to this share of a sheet's size, at which it about fills a screen. */
const FINEST_SHARE = 1 / 4096;
/** Views use every second level, which halves the overviews. */
export const LEVEL_STEP = 2;

interface Overview {
  lines: string[];
  vertices: number;
}

/** Consecutive shapes of a track. From afar it is drawn already, so a view of many points only copies text. */
export interface Sheet extends Bounds {
  shapes: readonly Shape[];
  /** By level, over `LEVEL_STEP`. */
  overviews: Overview[];
}

export const sizeOf = ({ west, south, east, north }: Bounds) => Math.max(east - west, north - south);

function createSheet(shapes: readonly Shape[]): Sheet {
  const sheet: Sheet = {
    west: Math.min(...shapes.map(({ west }) => west)),
    south: Math.min(...shapes.map(({ south }) => south)),
    east: Math.max(...shapes.map(({ east }) => east)),
    north: Math.max(...shapes.map(({ north }) => north)),
    shapes,
    overviews: [],
  };
  if (shapes.length < MIN_SHAPES_FOR_OVERVIEWS) return sheet;
  const pen = new Pen();
  const finest = levelOf(Math.min(TURN, sizeOf(sheet) * FINEST_SHARE));
  for (let level = 0; level <= finest; level += LEVEL_STEP) {
    pen.start(level);
    for (const shape of shapes) trace(pen, shape, sheet);
    sheet.overviews.push({ lines: pen.takeLines(), vertices: pen.vertices });
  }
  return sheet;
}

/** Groups a track's shapes, keeping those of its earlier sheets that still hold the same ones. */
export function toSheets(shapes: readonly Shape[], earlier: readonly Sheet[] = []): Sheet[] {
  return Array.from({ length: Math.ceil(shapes.length / SHAPES_PER_SHEET) }, (_, index) => {
    const own = shapes.slice(index * SHAPES_PER_SHEET, (index + 1) * SHAPES_PER_SHEET);
    const old = earlier[index];
    return old && own.every((shape, place) => shape === old.shapes[place]) ? old : createSheet(own);
  });
}
