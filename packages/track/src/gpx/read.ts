import { findAttribute, type XmlAttributes } from "@ediza/xml";
import { addExtra, fieldNamed, isTextField } from "../fields.js";
import type { Labels, TrackPoint } from "../model.js";
import { checkPropertyCount } from "../read/options.js";
import { emitDocument, type Sink, setLabel, type TrackXmlHandler } from "../read/sink.js";
import { parseShortDecimal, toNumber } from "../values/number.js";
import { parseUtcTime } from "../values/time.js";
import { OWN_NAMESPACE } from "./elements.js";

const isPointElement = (name: string) => name === "trkpt" || name === "wpt" || name === "rtept";

/** Sets a time or an elevation in the form that nearly every point has, and returns false for all else. */
function setUsualField(point: TrackPoint, name: string, value: string): boolean {
  const number =
    name === "time" ? parseUtcTime(value) : name === "ele" ? parseShortDecimal(value) : Number.NaN;
  if (Number.isNaN(number)) return false;
  if (name === "time") point.time = number;
  else point.altitude = number;
  return true;
}

/** Reads GPX 1.0 and 1.1. `rootPrefix` is the root's namespace prefix with its colon, or empty. */
export function createGpxHandler(
  sink: Sink,
  rootPrefix: string,
  rootAttributes: XmlAttributes,
): TrackXmlHandler {
  // A program that saves the file again may choose another prefix.
  const [declaration = "xmlns:ediza", namespace] =
    Object.entries(rootAttributes).find(
      ([key, value]) => key.startsWith("xmlns:") && value.startsWith(OWN_NAMESPACE),
    ) ?? [];
  const ownPrefix = `${declaration.slice("xmlns:".length)}:`;
  sink.noteLayoutVersion(namespace?.slice(OWN_NAMESPACE.length));
  let depth = 0;
  // The innermost element, until it closes or a child opens.
  let isLeaf = false;
  let leafName = "";
  let leafAttributes: XmlAttributes = {};
  let text = "";

  let header: Record<string, string> | undefined = {};
  let inMetadata = false;
  let line: { type: "track" | "route"; labels: Labels; depth: number; begun: boolean } | undefined;
  let point: TrackPoint | undefined;
  let pointDepth = 0;
  let pointExtras = 0;
  let lineExtras = 0;

  function endHeader(): void {
    if (header) emitDocument(sink, header.name, header.desc);
    header = undefined;
  }

  /** A line is reported at its first point, when its labels have been read. */
  function beginLine(): void {
    if (!line || line.begun) return;
    line.begun = true;
    sink.beginLine(line.type, line.labels);
  }

  /** Whether the leaf is one of GPX's own children of the element at `ownerDepth`, and no vendor's. */
  const isOwnChild = (name: string, ownerDepth: number) =>
    depth === ownerDepth + 1 && leafName.length === rootPrefix.length + name.length;

  function closeInPoint(target: TrackPoint, name: string, value: string): void {
    if (depth === pointDepth + 1 && setUsualField(target, leafName, value)) return;
    const field = fieldNamed(name);
    if (isOwnChild(name, pointDepth)) {
      if (field) sink.setField(target, field, value);
    } else if (field && field !== "time" && !isTextField(field) && target[field] === undefined) {
      sink.setField(target, field, value);
    } else closeExtension(target, name, value);
  }

  function closeExtension(target: Labels, name: string, value: string): void {
    // <text> and <type> describe a link, and a vendor has no use for those names alone.
    if (leafName === `${rootPrefix}text` || leafName === `${rootPrefix}type`) return;
    if (value === "") return;
    const isOwn = leafName.startsWith(ownPrefix);
    const key = isOwn && name === "extra" ? (leafAttributes.name ?? name) : name;
    if (target.extras?.[key] === undefined)
      checkPropertyCount(target === point ? ++pointExtras : ++lineExtras);
    if (isOwn && name !== "extra") setLabel(target, name, value);
    else addExtra(target, key, value);
  }

  function closeLeaf(name: string, value: string): void {
    if (pointDepth > 0) {
      if (point) closeInPoint(point, name, value);
    } else if (line) {
      if (!isOwnChild(name, line.depth)) closeExtension(line.labels, name, value);
      else if (fieldNamed(name)) setLabel(line.labels, name, value);
    } else if (header && depth === (inMetadata ? 3 : 2) && /^(name|desc)$/i.test(name))
      header[name.toLowerCase()] = value;
  }

  function openPoint(name: string, attributes: XmlAttributes): void {
    endHeader();
    pointDepth = depth;
    pointExtras = 0;
    const latitude = attributes.lat ?? findAttribute({ attributes }, "lat");
    const longitude = attributes.lon ?? findAttribute({ attributes }, "lon");
    point = sink.position(toNumber(latitude), toNumber(longitude), latitude ?? "", longitude ?? "");
    // Some loggers leave out the <trk> around their points.
    if (name !== "wpt")
      line ??= { type: name === "rtept" ? "route" : "track", labels: {}, depth: 1, begun: false };
  }

  function openOutsidePoint(name: string, attributes: XmlAttributes): void {
    if (isPointElement(name)) openPoint(name, attributes);
    else if (name === "trkseg") sink.endSegment();
    else if (name === "metadata") inMetadata = true;
    else if (name === "trk" || name === "rte") {
      endHeader();
      lineExtras = 0;
      line = { type: name === "trk" ? "track" : "route", labels: {}, depth, begun: false };
    }
  }

  function closePoint(name: string): void {
    pointDepth = 0;
    if (!point) return;
    if (name === "wpt" || name.toLowerCase() === "wpt") sink.addWaypoint(point);
    else {
      beginLine();
      sink.addPoint(point);
    }
    point = undefined;
  }

  return {
    open(name, attributes, qualifiedName) {
      depth++;
      isLeaf = true;
      leafName = qualifiedName;
      leafAttributes = attributes;
      text = "";
      if (pointDepth === 0) openOutsidePoint(name === "trkpt" ? name : name.toLowerCase(), attributes);
      if (name === "link") {
        const owner = pointDepth > 0 ? point : line?.labels;
        if (owner && !owner.link) setLabel(owner, "link", attributes.href);
      }
    },
    text(more) {
      if (!isLeaf) return;
      text += more;
      sink.checkTextLength(text.length);
    },
    close(name) {
      if (depth === pointDepth) closePoint(name);
      else if (depth === line?.depth) {
        beginLine();
        line = undefined;
      } else if (isLeaf) closeLeaf(name, text.trim());
      else if (depth === 2) inMetadata = false;
      isLeaf = false;
      if (--depth === 0) endHeader();
    },
  };
}
