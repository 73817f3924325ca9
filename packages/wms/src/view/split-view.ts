import { isGeographic, worldEdge } from "../crs/units.js";
import { refuse, WmsError } from "../error.js";
import { checkCount } from "../request/checks.js";
import type { View } from "../types.js";
import { unwrapView } from "./geometry.js";

export interface SplitOptions {
  /** The largest image a request may ask for, in pixels. Default: no limit. */
  maxWidth?: number;
  maxHeight?: number;
  /** Degrees. 180 suits a server whose longitudes run from 0 to 360. Default 0. */
  centralMeridian?: number;
}

export interface ViewPart extends View {
  /** Where the part's top left pixel lies in the whole view. */
  left: number;
  top: number;
}

/** A run of pixels along one axis, and the ground coordinates of its two outer edges. */
interface Span {
  offset: number;
  size: number;
  from: number;
  to: number;
}

const MAX_PARTS = 4096;

function checkParts(count: number): void {
  if (count <= MAX_PARTS) return;
  throw new WmsError("limit-exceeded", `The view needs over ${MAX_PARTS} requests. Ask for a smaller one.`);
}

/** The cut moves to the nearest pixel edge: half a pixel of stretch leaves no seam and no invalid coordinate. */
function clip(whole: Span, from: number, to: number, shift = 0): Span[] {
  const pixelAt = (ground: number) =>
    Math.round(((ground - whole.from) / (whole.to - whole.from)) * whole.size);
  const offset = pixelAt(from + shift);
  const size = pixelAt(to + shift) - offset;
  return size > 0 ? [{ offset, size, from, to }] : [];
}

function wrap(whole: Span, edge: number, centre: number): Span[] {
  const world = (x: number) => Math.floor((x - centre + edge) / (2 * edge));
  const first = world(whole.from);
  const count = world(whole.to) - first + 1;
  checkParts(count);
  return Array.from({ length: count }, (_, index) => {
    const shift = (first + index) * 2 * edge;
    const from = Math.max(whole.from - shift, centre - edge);
    return clip(whole, from, Math.min(whole.to - shift, centre + edge), shift);
  }).flat();
}

/** Equal parts, since a sliver would cost a request and cut more labels. */
function divide({ offset, size, from, to }: Span, limit: number): Span[] {
  const count = Math.max(1, Math.ceil(size / limit));
  checkParts(count);
  const ground = (pixel: number) => (pixel === size ? to : from + ((to - from) * pixel) / size);
  return Array.from({ length: count }, (_, index) => {
    const start = Math.floor((index * size) / count);
    const end = Math.floor(((index + 1) * size) / count);
    return { offset: offset + start, size: end - start, from: ground(start), to: ground(end) };
  });
}

/**
 * Cuts a view into parts that a server accepts: at the antimeridian, at the poles and at a size limit.
 * A box crosses the antimeridian with `east < west` or by reaching past it. Rows beyond a pole get no part.
 *
 * @example
 * splitView({ crs: "EPSG:4326", bbox: [170, -20, -170, -10], width: 200, height: 100 }); // two parts
 */
export function splitView(view: View, options: SplitOptions = {}): ViewPart[] {
  const { crs, bbox, width, height } = unwrapView(view);
  const limit = (name: "maxWidth" | "maxHeight") =>
    options[name] === undefined ? Infinity : checkCount(name, options[name]);
  const across: Span = { offset: 0, size: width, from: bbox[0], to: bbox[2] };
  const down: Span = { offset: 0, size: height, from: bbox[3], to: bbox[1] };
  const { centralMeridian = 0 } = options;
  if (!Number.isFinite(centralMeridian)) refuse("centralMeridian", centralMeridian, "a number of degrees");
  const edge = worldEdge(crs);
  const columns = (edge ? wrap(across, edge, (centralMeridian / 180) * edge) : [across]).flatMap((span) =>
    divide(span, limit("maxWidth")),
  );
  const rows = (
    isGeographic(crs) ? clip(down, Math.min(down.from, 90), Math.max(down.to, -90)) : [down]
  ).flatMap((span) => divide(span, limit("maxHeight")));
  checkParts(columns.length * rows.length);
  return rows.flatMap((row) =>
    columns.map(
      (column): ViewPart => ({
        crs,
        bbox: [column.from, row.to, column.to, row.from],
        width: column.size,
        height: row.size,
        left: column.offset,
        top: row.offset,
      }),
    ),
  );
}
