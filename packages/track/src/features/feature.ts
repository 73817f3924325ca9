import { asRecord } from "../fields.js";
import type { TrackPoint } from "../model.js";
import { labelsFrom, type Sink } from "../read/sink.js";

/** Numbers per block of `Positions`: a multiple of 3. */
const BLOCK_LENGTH = 3 * 4096;

/** Longitude, latitude and altitude of many points, at 24 bytes each. NaN stands for a missing number. */
export class Positions {
  count = 0;
  private readonly blocks: number[][] = [];

  push(longitude: number, latitude: number, altitude: number): void {
    if ((this.count++ * 3) % BLOCK_LENGTH === 0) this.blocks.push([]);
    this.blocks.at(-1)!.push(longitude, latitude, altitude);
  }

  pointAt(index: number, sink: Sink): TrackPoint | undefined {
    const block = this.blocks[Math.floor((index * 3) / BLOCK_LENGTH)]!;
    const at = (index * 3) % BLOCK_LENGTH;
    const point = sink.position(block[at + 1]!, block[at]!);
    if (point && Number.isFinite(block[at + 2])) point.altitude = block[at + 2]!;
    return point;
  }
}

/** A run of consecutive `Positions`, with a list of values for each further field. */
export class Shape {
  /** Epoch milliseconds where a time was valid, and the file's own value where it was not. */
  times: unknown[] | undefined;
  readonly columns = new Map<string, unknown[]>();

  constructor(
    readonly start: number,
    public count: number,
  ) {}
}

/**
 * A KML placemark or a GeoJSON feature. Both may give names, times and sensor values after the coordinates, so a
 * feature is held in this compact form until it ends.
 */
export interface Feature {
  positions: Positions;
  properties: Map<string, unknown>;
  points: Shape[];
  lines: Shape[];
  /** The file ended inside it, so its lists may be of any length. Each still begins at the first point. */
  isCut?: boolean;
}

export const createFeature = (): Feature => ({
  positions: new Positions(),
  properties: new Map(),
  points: [],
  lines: [],
});

/** Properties that describe how a feature is stored, and not what it shows. */
export const STRUCTURE_PROPERTIES = ["kind", "continues", "coordinateProperties", "coordTimes", "_gpxType"];

export const isTimesColumn = (name: unknown) => name === "times" || name === "coordTimes";

/** Gives each line its share of the per-point lists, which are nested by line when there are several. */
function shareColumns({ properties, lines, isCut }: Feature, sink: Sink): void {
  const columns = {
    times: properties.get("coordTimes") ?? properties.get("times"),
    ...asRecord(properties.get("coordinateProperties")),
  };
  for (const [name, values] of Object.entries(columns)) {
    if (!Array.isArray(values)) continue;
    const nested = values.some(Array.isArray);
    let offset = 0;
    lines.forEach((line, index) => {
      const share = nested
        ? values[index]
        : lines.length === 1
          ? values
          : values.slice(offset, offset + line.count);
      offset += line.count;
      if (!Array.isArray(share)) return;
      if (isTimesColumn(name)) line.times = share;
      else line.columns.set(name, share);
    });
  }
  if (isCut) return;
  for (const line of lines) {
    // A list of another length has lost values somewhere, and every value after that would go to the wrong point.
    const fits = (name: string, values: unknown[]) => {
      if (values.length !== line.count && values.length > 0) {
        sink.warn(
          "invalid-value",
          `Left out ${name}: there are ${values.length} values for ${line.count} points.`,
        );
      }
      return values.length === line.count;
    };
    if (line.times && !fits("the times", line.times)) line.times = undefined;
    for (const [name, values] of line.columns)
      if (!fits(name.slice(0, 60), values)) line.columns.delete(name);
  }
}

function pointOf(shape: Shape, index: number, positions: Positions, sink: Sink): TrackPoint | undefined {
  const point = positions.pointAt(shape.start + index, sink);
  if (!point) return undefined;
  const time = shape.times?.[index];
  if (typeof time === "number") point.time = time;
  else sink.setField(point, "time", time);
  for (const [name, values] of shape.columns) sink.setProperty(point, name, values[index]);
  return point;
}

const isLineKind = (value: unknown) => value === "route" || value === "track";

function ownProperties({ properties }: Feature): [string, unknown][] {
  const isStructure = (name: string, value: unknown) =>
    name === "kind" ? isLineKind(value) : STRUCTURE_PROPERTIES.includes(name);
  return [...properties].filter(([name, value]) => !isStructure(name, value));
}

const POINTS_PER_PAUSE = 4096;

/** Returns the function that reports a finished feature to `sink`. */
export function createFeatureEmitter(sink: Sink): (feature: Feature) => void {
  let hasLine = false;

  function* emitWaypoints(feature: Feature): Generator<void> {
    const properties = ownProperties(feature);
    for (const shape of feature.points) {
      for (let index = 0; index < shape.count; index++) {
        const point = pointOf(shape, index, feature.positions, sink);
        if (!point) continue;
        for (const [name, value] of properties) sink.setProperty(point, name, value);
        sink.addWaypoint(point);
        if ((index + 1) % POINTS_PER_PAUSE === 0) yield;
      }
    }
  }

  function* emitLines(feature: Feature): Generator<void> {
    const { properties, lines, positions } = feature;
    const continues = hasLine ? properties.get("continues") : undefined;
    if (continues !== "track" && continues !== "segment") {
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
