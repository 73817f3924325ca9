import { quote } from "../error.js";
import { createFeatureEmitter } from "../features/emit.js";
import { createFeature, type Feature, Shape, wordsOf } from "../features/feature.js";
import { checkFeatureSize, checkLineCount, checkPropertyCount } from "../read/options.js";
import { emitDocument, type Sink, type TrackXmlHandler } from "../read/sink.js";
import { toTime } from "../values/time.js";
import { pushCoord, pushTuples } from "./coordinates.js";

/** Reads placemarks: points as waypoints, and lines, rings and tracks as the segments of one track each. */
export function createKmlHandler(sink: Sink): TrackXmlHandler {
  const emitFeature = createFeatureEmitter(sink);
  const path: string[] = [];
  let text = "";
  /** Inside a description, which may hold HTML that nobody escaped. */
  let descriptionDepth = 0;
  let header: Record<string, string> | undefined = {};
  let feature: Feature | undefined;
  let shape: Shape | undefined;
  let column: unknown[] | undefined;
  let dataName = "";
  /** Google My Maps exports no coordinates for a place that it found by its address. */
  let address = "";
  /** Of the placemark's times and arrays. */
  let heldWords = 0;
  /** Indexes of a track's empty `<coord>` elements, each of which still has a time and sensor values. */
  let gaps: number[] = [];

  function endHeader(): void {
    if (header) emitDocument(sink, header.name, header.description);
    header = undefined;
  }

  function hold(list: unknown[], value: unknown): void {
    list.push(value);
    heldWords += wordsOf(value);
    checkFeatureSize(heldWords, sink.limits);
  }

  function openInPlacemark(placemark: Feature, name: string, nameAttribute: string): void {
    switch (name) {
      case "point":
      case "linestring":
      case "linearring":
      case "track":
        shape = new Shape(placemark.positions.count, 0);
        gaps = [];
        checkLineCount((name === "point" ? placemark.points : placemark.lines).push(shape), sink.limits);
        break;
      case "simplearraydata":
        column = [];
        shape?.columns.set(nameAttribute, column);
        break;
      case "data":
      case "simpledata":
        dataName = nameAttribute;
    }
  }

  function endShape(placemark: Feature): void {
    if (!shape) return;
    shape.count = placemark.positions.count - shape.start;
    if (gaps.length > 0) {
      const skipped = new Set(gaps);
      const withoutGaps = (values: unknown[]) => values.filter((_, index) => !skipped.has(index));
      shape.times &&= withoutGaps(shape.times);
      for (const [name, values] of shape.columns) shape.columns.set(name, withoutGaps(values));
    }
    shape = undefined;
  }

  function closeInPlacemark(placemark: Feature, name: string, parent: string | undefined): void {
    const { positions, properties } = placemark;
    const value = text.trim();
    switch (name) {
      case "coord":
        if (!shape) break;
        if (value === "") sink.checkPointCount(gaps.push(positions.count - shape.start + gaps.length));
        else pushCoord(positions, value);
        break;
      case "coordinates":
        if (shape) pushTuples(positions, value, true);
        break;
      case "when":
        if (shape) {
          const time = toTime(value);
          shape.times ??= [];
          hold(shape.times, Number.isNaN(time) ? value || null : time);
        } else if (parent === "timestamp" && path.at(-2) === "placemark") properties.set("time", value);
        break;
      case "value":
        if (parent === "data") properties.set(dataName, value);
        else if (column)
          hold(column, value === "" ? null : String(Number(value)) === value ? Number(value) : value);
        break;
      case "simpledata":
        properties.set(dataName, value);
        break;
      case "simplearraydata":
        column = undefined;
        break;
      case "name":
      case "description":
        if (parent === "placemark") properties.set(name, value);
        break;
      case "point":
      case "linestring":
      case "linearring":
      case "track":
        endShape(placemark);
        break;
      case "address":
        if (parent === "placemark") address = value;
        break;
      case "placemark":
        if (address && positions.count === 0)
          sink.warn(
            "invalid-point",
            `Skipped a place that has an address, ${quote(address)}, but no coordinates.`,
          );
        emitFeature(placemark);
        feature = undefined;
    }
    sink.checkPointCount(positions.count);
    checkPropertyCount(properties.size + (shape?.columns.size ?? 0));
  }

  function closeOutsidePlacemark(name: string, parent: string | undefined): void {
    if (name === "name" || name === "description") {
      if (header && path.length <= 2 && (parent === "document" || parent === "folder")) header[name] = text;
    } else if (name === "href" && path.at(-2) === "networklink") {
      const isInArchive = sink.inZip && /^(?!\.\.|\/)[^:]*\.kml$/i.test(text.trim());
      if (!isInArchive)
        sink.warnOnce("unsupported", "The file links to other KML files, which are not fetched.");
    }
  }

  return {
    open(anyCaseName, attributes) {
      if (descriptionDepth > 0) {
        descriptionDepth++;
        return;
      }
      const name = anyCaseName.toLowerCase();
      path.push(name);
      text = "";
      if (name === "description") descriptionDepth = 1;
      else if (name === "placemark") {
        endHeader();
        feature = createFeature();
        heldWords = 0;
        address = "";
      } else if (feature) openInPlacemark(feature, name, attributes.name ?? "");
      else if (name === "schema") sink.noteLayoutVersion(/^ediza-(\d+)$/.exec(attributes.id ?? "")?.[1]);
    },
    text(more) {
      text += more;
      if (feature && shape && path.at(-1) === "coordinates") {
        text = pushTuples(feature.positions, text, false);
        sink.checkPointCount(feature.positions.count);
      }
      sink.checkTextLength(text.length);
    },
    close() {
      if (descriptionDepth > 0 && --descriptionDepth > 0) return;
      const name = path.pop()!;
      const parent = path.at(-1);
      if (feature) closeInPlacemark(feature, name, parent);
      else closeOutsidePlacemark(name, parent);
      if (path.length === 0) endHeader();
      text = "";
    },
    salvage() {
      if (!feature) return;
      endShape(feature);
      emitFeature({ ...feature, isCut: true });
    },
  };
}
