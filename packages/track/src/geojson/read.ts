import { quote, TrackError } from "../error.js";
import { createFeatureEmitter } from "../features/emit.js";
import { createFeature, isTimesColumn, Shape, wordsOf } from "../features/feature.js";
import { asRecord } from "../fields.js";
import { checkFeatureSize, checkLineCount, checkPropertyCount } from "../read/options.js";
import { emitDocument, type FormatReader, type Sink } from "../read/sink.js";
import { toNumber } from "../values/number.js";
import { fromEpoch, toTime } from "../values/time.js";
import { createJsonStream, type JsonListener } from "./json-stream.js";

/** Stands in the tree for a position whose numbers have moved to the feature's compact store. */
const STORED = Symbol();

/** What a member of an object takes beside its value, in words of 8 bytes. */
const KEY_WORDS = 12;

const GEOMETRIES = /^(multi)?(point|linestring|polygon)$/;
const typeOf = (object: Record<string, unknown> | undefined) => String(object?.type).trim().toLowerCase();
const mapOf = (value: unknown) => new Map(Object.entries(asRecord(value) ?? {}));
const shapesIn = (coordinates: unknown): Shape[] =>
  [coordinates].flat(3).filter((shape) => shape instanceof Shape);

/** GeoJSON before RFC 7946 could name another system, and GDAL still does. Other datums lie up to 500 m away. */
function checkCrs(crs: unknown, sink: Sink): void {
  const name = asRecord(asRecord(crs)?.properties)?.name;
  if (typeof name !== "string" || /(CRS:?84h?|\b4326|\b4979|WGS ?84)$/i.test(name)) return;
  sink.warnOnce(
    "unsupported",
    `The file is in ${quote(name)}, but was read as WGS 84. Export it in EPSG:4326.`,
  );
}

/** Reads a feature collection, a feature, a geometry, or a list or sequence of those. */
export function createGeoJsonReader(sink: Sink): FormatReader {
  const emitFeature = createFeatureEmitter(sink);
  let feature = createFeature();
  /** Times given as a position's fourth number, by the position's index. */
  let positionTimes: unknown[] = [];
  let heldWords = 0;
  /** The lines that have ended, which are all there is of a feature that is cut off. */
  let shapes: Shape[] = [];
  let header: Record<string, unknown> | undefined = {};
  let properties: unknown;
  let sawGeoJson = false;
  let sawCrs = false;

  function storePosition([longitude, latitude, altitude, measure]: unknown[]): void {
    const time = fromEpoch(toNumber(measure));
    if (!Number.isNaN(time)) positionTimes[feature.positions.count] = time;
    feature.positions.push(toNumber(longitude), toNumber(latitude), toNumber(altitude));
    sink.checkPointCount(feature.positions.count);
  }

  function shapeOfLast(count: number): Shape {
    const shape = new Shape(feature.positions.count - count, count);
    const times = positionTimes.slice(shape.start);
    if (times.length > 0) shape.times = Object.assign(times, { length: count });
    checkLineCount(shapes.push(shape), sink.limits);
    return shape;
  }

  /** The compact form of an array inside `coordinates`. */
  function compact(array: unknown[], isOutermost: boolean): unknown {
    if (array.includes(STORED)) {
      if (array.every((item) => item === STORED)) return shapeOfLast(array.length);
      throw new TrackError("malformed", "A line's coordinates hold something that is not a position.");
    }
    if (array.length === 0) return shapeOfLast(0);
    if (array.some((item) => item instanceof Shape || Array.isArray(item))) return array;
    storePosition(array);
    heldWords -= array.length + wordsOf(array) - 1;
    return isOutermost ? shapeOfLast(1) : STORED;
  }

  function addGeometry(value: unknown): void {
    const geometry = asRecord(value);
    const type = typeOf(geometry);
    if (!geometry) return;
    if (Array.isArray(geometry.geometries)) for (const member of geometry.geometries) addGeometry(member);
    else if (!GEOMETRIES.test(type))
      sink.warn("invalid-point", `Skipped a geometry of type ${quote(geometry.type)}.`);
    else {
      const own = shapesIn(geometry.coordinates);
      if (own.length === 0) sink.warn("invalid-point", `Skipped a ${geometry.type} without coordinates.`);
      for (const shape of own) (type.endsWith("point") ? feature.points : feature.lines).push(shape);
    }
  }

  function endHeader(): void {
    if (header) emitDocument(sink, header.name, header.description);
    header = undefined;
  }

  function endItem(value: unknown): void {
    const item = asRecord(value);
    const type = typeOf(item);
    if (item && (type === "feature" || asRecord(item.geometry))) {
      addGeometry(item.geometry);
      feature.properties = mapOf(item.properties);
      checkPropertyCount(feature.properties.size);
    } else if (GEOMETRIES.test(type) || type === "geometrycollection") addGeometry(item);
    else if (type !== "featurecollection") return;
    sawGeoJson = true;
    if (type === "featurecollection") header = {};
    else endHeader();
    emitFeature(feature);
    feature = createFeature();
    positionTimes = [];
    heldWords = 0;
    shapes = [];
    properties = undefined;
  }

  const onValue: JsonListener = (value, key, parent, ancestors) => {
    const holder = parent as Record<string | number, unknown>;
    const parentKey = ancestors.at(-1)?.key;
    const depth = ancestors.length;
    heldWords += wordsOf(value) + (typeof key === "string" ? KEY_WORDS : 0);
    checkFeatureSize(heldWords, sink.limits);
    if (depth === 0) {
      // Names that follow the features, or a collection without any, are only known now.
      if (typeOf(asRecord(value)) === "featurecollection")
        emitDocument(sink, header?.name, header?.description);
      endItem(value);
    } else if (Array.isArray(parent) && (depth === 1 || (depth === 2 && parentKey === "features"))) {
      endItem(value);
      parent.length = 0;
    } else if (Array.isArray(value)) {
      if (key === "coordinates" || ancestors.some((ancestor) => ancestor.key === "coordinates")) {
        holder[key!] = compact(value, key === "coordinates");
      }
    } else if (typeof key === "number") {
      if (!isTimesColumn(parentKey) && !isTimesColumn(ancestors.at(-2)?.key)) return;
      const time = toTime(value);
      holder[key] = Number.isNaN(time) ? (typeof value === "number" ? String(value) : value) : time;
      heldWords += wordsOf(holder[key]) - wordsOf(value);
    } else if (key === "properties" && !ancestors.some((ancestor) => ancestor.key === key)) {
      properties = value;
    } else if (depth === 1 && (key === "name" || key === "description")) {
      header = { name: holder.name, description: holder.description };
    } else if (depth === 1 && key === "ediza") sink.noteLayoutVersion(value);
    else if (depth === 1 && key === "crs" && !sawCrs) {
      sawCrs = true;
      checkCrs(value, sink);
    }
  };

  /** A geometry's type may not have been read, so what has two positions or more is taken for a line. */
  function salvage(): void {
    const last = shapes.at(-1);
    const unshaped = feature.positions.count - (last ? last.start + last.count : 0);
    if (unshaped > 0) shapeOfLast(unshaped);
    if (feature.positions.count < 2) return;
    endHeader();
    emitFeature({ ...feature, lines: shapes, properties: mapOf(properties), isCut: true });
  }

  const stream = createJsonStream(sink, onValue);
  return {
    write: stream.write,
    salvage,
    end() {
      stream.end();
      if (sawGeoJson) return;
      throw new TrackError(
        "unknown-format",
        "The file is JSON but not GeoJSON: it holds no feature or geometry.",
      );
    },
  };
}
