import { quote } from "../error.js";
import { asRecord, fieldNamed } from "../fields.js";
import type { TrackPoint } from "../model.js";
import { labelsFrom, type Sink } from "../read/sink.js";
import { type Feature, isTimesColumn, type Positions, type Shape, STRUCTURE_PROPERTIES } from "./feature.js";

/** Gives each line its share of the per-point lists, which are nested by line or run on from one to the next. */
function shareColumns({ properties, lines, isCut }: Feature, sink: Sink): void {
  // A list of another length has lost values somewhere, and every value after that would go to the wrong point.
  function fits(name: string, { length }: unknown[], count: number): boolean {
    if (isCut || length === count) return true;
    if (length > 0)
      sink.warn("invalid-value", `Left out ${quote(name)}: there are ${length} values for ${count} points.`);
    return false;
  }

  function give(line: Shape, name: string, values: unknown[]): void {
    if (isTimesColumn(name)) line.times = values;
    else line.columns.set(name, values);
  }

  const columns = {
    times: properties.get("coordTimes") ?? properties.get("times"),
    ...asRecord(properties.get("coordinateProperties")),
  };
  const filled = lines.filter(({ count }) => count > 0);
  const total = filled.reduce((sum, { count }) => sum + count, 0);
  for (const [name, values] of Object.entries(columns)) {
    if (!Array.isArray(values)) continue;
    if (values.some(Array.isArray)) {
      for (const [index, share] of values.entries())
        if (lines[index] && Array.isArray(share)) give(lines[index], name, share);
    } else if (fits(name, values, total)) {
      let offset = 0;
      for (const line of filled) {
        if (offset >= values.length) break;
        give(line, name, filled.length === 1 ? values : values.slice(offset, offset + line.count));
        offset += line.count;
      }
    }
  }
  for (const line of lines) {
    if (line.times && !fits("times", line.times, line.count)) line.times = undefined;
    for (const [name, values] of line.columns) if (!fits(name, values, line.count)) line.columns.delete(name);
  }
}

function pointOf(shape: Shape, index: number, positions: Positions, sink: Sink): TrackPoint | undefined {
  const point = positions.pointAt(shape.start + index, sink);
  if (!point) return undefined;
  const time = shape.times?.[index];
  if (typeof time === "number") point.time = time;
  else sink.setField(point, "time", time);
  for (const [name, values] of shape.columns) {
    if (index < values.length) sink.setProperty(point, name, values[index]);
    else shape.columns.delete(name);
  }
  return point;
}

const isLineKind = (value: unknown) => value === "route" || value === "track";

const isContinuation = (value: unknown) => value === "track" || value === "segment";

function isStructure(name: string, value: unknown, { lines, points }: Feature): boolean {
  if (name === "kind") return isLineKind(value) && (lines.length > 0 || points.length === 0);
  return name === "continues" ? isContinuation(value) : STRUCTURE_PROPERTIES.includes(name);
}

/**
 * The properties that are the user's. Where several claim one field, as `name` and `title` do, a value in `known`
 * has it, or else the field's own name, or else the first. The others become extras.
 */
function ownProperties(feature: Feature, known: Partial<TrackPoint> = {}): [string, unknown][] {
  const entries = [...feature.properties].filter(
    ([name, value]) =>
      (typeof value !== "object" || name === "extras") && value !== "" && !isStructure(name, value, feature),
  );
  const claims = new Map<unknown, unknown>(Object.entries(known));
  for (const [name, value] of entries)
    if (fieldNamed(name) === name && !claims.has(name)) claims.set(name, value);
  return entries.map(([name, value]) => {
    const field = fieldNamed(name);
    if (!field) return [name, value];
    if (!claims.has(field)) claims.set(field, value);
    return String(claims.get(field)) === String(value) ? [name, value] : ["extras", { [name]: value }];
  });
}

const POINTS_PER_PAUSE = 4096;

/** Returns the function that reports a finished feature to `sink`. */
export function createFeatureEmitter(sink: Sink): (feature: Feature) => void {
  let hasLine = false;

  function* emitWaypoints(feature: Feature): Generator<void> {
    // Read once, so that many points with many properties cost their sum and not their product.
    const shared = {} as TrackPoint;
    // A third number is in metres, where a property may be in feet. But 0 is what programs write when they have none.
    const altitude = feature.positions.altitudeAt(feature.points[0]!.start);
    for (const [name, value] of ownProperties(feature, altitude ? { altitude } : {}))
      sink.setProperty(shared, name, value);
    if (altitude) delete shared.altitude;
    for (const shape of feature.points) {
      for (let index = 0; index < shape.count; index++) {
        const point = pointOf(shape, index, feature.positions, sink);
        if (!point) continue;
        sink.addWaypoint(Object.assign(point, shared));
        if ((index + 1) % POINTS_PER_PAUSE === 0) yield;
      }
    }
  }

  function* emitLines(feature: Feature): Generator<void> {
    const { properties, lines, positions } = feature;
    const continues = hasLine ? properties.get("continues") : undefined;
    if (!isContinuation(continues)) {
      const isRoute = properties.get("kind") === "route" || properties.get("_gpxType") === "rte";
      sink.beginLine(isRoute ? "route" : "track", labelsFrom(ownProperties(feature)));
    }
    hasLine = true;
    shareColumns(feature, sink);
    for (const line of lines) {
      if (line !== lines[0] || continues !== "segment") sink.endSegment();
      const padding = line.columns.get("padding");
      line.columns.delete("padding");
      for (let index = 0; index < line.count; index++) {
        const point = padding?.[index] === true ? undefined : pointOf(line, index, positions, sink);
        if (point) sink.addPoint(point);
        if ((index + 1) % POINTS_PER_PAUSE === 0) yield;
      }
    }
  }

  return (feature) => {
    if (feature.points.length > 0) sink.defer(emitWaypoints(feature));
    const isEmptyLine = feature.points.length === 0 && isLineKind(feature.properties.get("kind"));
    if (feature.lines.length > 0 || isEmptyLine) sink.defer(emitLines(feature));
  };
}
