import { fieldNamed, type PointField, pointFields } from "../fields.js";
import type { Labels, TrackPoint } from "../model.js";
import { formatTime } from "../values/time.js";
import type { FormatWriter, LineKind } from "../write/writer.js";
import { STRUCTURE_PROPERTIES } from "./feature.js";

/** What becomes one placemark or feature: a whole line, or as much of one as may be held in memory. */
export interface Block {
  kind: LineKind;
  labels: Labels;
  /** Set on each later block of a line: whether it goes on with the last segment or starts another. */
  continues?: "segment" | "track";
  segments: TrackPoint[][];
}

/** The line methods of a writer whose format needs a line's points in hand to write their times and sensors. */
export function collectBlocks(
  maxHeldPoints: number,
  writeBlock: (block: Block) => void,
): Pick<FormatWriter, "beginLine" | "beginSegment" | "point" | "endLine"> {
  let block: Block;
  let count = 0;

  function continueIn(continues: "segment" | "track"): void {
    writeBlock(block);
    block = { ...block, continues, segments: [[]] };
    count = 0;
  }

  return {
    beginLine(kind, labels) {
      block = { kind, labels, segments: [] };
      count = 0;
    },
    beginSegment() {
      if (count >= maxHeldPoints) continueIn("track");
      else block.segments.push([]);
    },
    point(point) {
      if (count >= maxHeldPoints) continueIn("segment");
      block.segments.at(-1)!.push(point);
      count++;
    },
    endLine: () => writeBlock(block),
  };
}

/** The fields, other than the three of a position, that any of the points has. */
export function fieldsOf(segments: TrackPoint[][]): PointField[] {
  const seen = new Set<string>();
  for (const points of segments) for (const point of points) for (const key in point) seen.add(key);
  return pointFields().filter((field) => field !== "altitude" && seen.has(field));
}

/** A line needs two positions, so a lone point is given twice. `coordinateProperties` marks the copy. */
export const padded = (points: TrackPoint[]): TrackPoint[] =>
  points.length === 1 ? [points[0]!, points[0]!] : points;

/** One list of values for each field, with null where a point lacks it; nested by segment if `isNested`. */
export function coordinateProperties(
  segments: TrackPoint[][],
  isNested: boolean,
): Record<string, unknown> | undefined {
  const columns: Record<string, unknown> = {};
  const add = (name: string, valuesOf: (points: TrackPoint[]) => unknown[]) => {
    columns[name] = isNested ? segments.map(valuesOf) : valuesOf(segments[0]!);
  };
  for (const field of fieldsOf(segments)) {
    if (field === "time")
      add("times", (points) =>
        padded(points).map(({ time }) => (time === undefined ? null : formatTime(time))),
      );
    else add(field, (points) => padded(points).map((point) => point[field] ?? null));
  }
  if (segments.some((points) => points.length === 1)) {
    add("padding", (points) => (points.length === 1 ? [false, true] : points.map(() => false)));
  }
  return Object.keys(columns).length > 0 ? columns : undefined;
}

/** Labels and sensor values by name. Extras stand beside them, unless a reader would take their name for a field. */
export function flatProperties(source: Labels | TrackPoint): Record<string, unknown> {
  const {
    latitude: _latitude,
    longitude: _longitude,
    altitude: _altitude,
    extras,
    ...fields
  } = source as TrackPoint;
  const properties: Record<string, unknown> = fields;
  if (fields.time !== undefined) properties.time = formatTime(fields.time);
  const clashing: Record<string, string> = {};
  for (const [name, value] of Object.entries(extras ?? {})) {
    const clashes = fieldNamed(name) || name === "extras" || STRUCTURE_PROPERTIES.includes(name);
    (clashes ? clashing : properties)[name] = value;
  }
  if (Object.keys(clashing).length > 0) properties.extras = clashing;
  return properties;
}

export function blockProperties({ kind, labels, continues, segments }: Block): Record<string, unknown> {
  // A line without points has no geometry to show what it is.
  const needsKind = kind === "route" || segments.length === 0;
  return { ...flatProperties(labels), ...(needsKind && { kind }), ...(continues && { continues }) };
}
