import { escapeXml } from "@ediza/xml";
import {
  type Block,
  blockProperties,
  collectBlocks,
  coordinateProperties,
  fieldsOf,
  flatProperties,
  padded,
} from "../features/blocks.js";
import { isTextField, type PointField } from "../fields.js";
import { LAYOUT_VERSION } from "../layout-version.js";
import type { TrackPoint } from "../model.js";
import { formatDecimal } from "../values/number.js";
import { formatTime } from "../values/time.js";
import type { FormatWriter, WriterSettings } from "../write/writer.js";

const SCHEMA_ID = `ediza-${LAYOUT_VERSION}`;

/** Google Earth's own examples and GPSBabel spell the heart rate in lower case. */
const arrayName = (field: PointField) => (field === "heartRate" ? "heartrate" : field);

const element = (name: string, text: unknown) =>
  text === undefined ? "" : `<${name}>${escapeXml(String(text))}</${name}>`;

function valueText(value: unknown): string {
  if (typeof value === "number") return formatDecimal(value);
  return value === undefined ? "" : escapeXml(typeof value === "string" ? value : JSON.stringify(value));
}

function tuple({ longitude, latitude, altitude }: TrackPoint, separator: string): string {
  const pair = formatDecimal(longitude) + separator + formatDecimal(latitude);
  return altitude === undefined ? pair : pair + separator + formatDecimal(altitude);
}

function placemarkStart({ name, description, time, ...data }: Record<string, unknown>): string {
  const entries = Object.entries(data)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `<Data name="${escapeXml(key)}"><value>${valueText(value)}</value></Data>`);
  return (
    `<Placemark>${element("name", name)}${element("description", description)}` +
    (time === undefined ? "" : `<TimeStamp>${element("when", time)}</TimeStamp>`) +
    (entries.length === 0 ? "" : `<ExtendedData>${entries.join("")}</ExtendedData>`)
  );
}

function schema(fields: PointField[]): string {
  const arrays = fields
    .filter((field) => field !== "time" && field !== "altitude")
    .map(
      (field) =>
        `<gx:SimpleArrayField name="${arrayName(field)}" type="${isTextField(field) || field === "extras" ? "string" : "double"}"/>`,
    );
  return `<Schema id="${SCHEMA_ID}">${arrays.join("")}</Schema>\n`;
}

export function createKmlWriter(out: (text: string) => void, settings: WriterSettings): FormatWriter {
  function writeTrack(points: TrackPoint[]): void {
    out("\n<gx:Track>\n");
    for (const { time } of points)
      out(time === undefined ? "<when/>\n" : `<when>${formatTime(time)}</when>\n`);
    for (const point of points) out(`<gx:coord>${tuple(point, " ")}</gx:coord>\n`);
    const fields = fieldsOf([points]).filter((field) => field !== "time");
    if (fields.length > 0) {
      out(`<ExtendedData><SchemaData schemaUrl="#${SCHEMA_ID}">\n`);
      for (const field of fields) {
        out(`<gx:SimpleArrayData name="${arrayName(field)}">\n`);
        for (const point of points) out(`<gx:value>${valueText(point[field])}</gx:value>\n`);
        out("</gx:SimpleArrayData>\n");
      }
      out("</SchemaData></ExtendedData>\n");
    }
    out("</gx:Track>");
  }

  function writeLineString(points: TrackPoint[]): void {
    out("\n<LineString><tessellate>1</tessellate><coordinates>\n");
    for (const point of padded(points)) out(`${tuple(point, ",")}\n`);
    out("</coordinates></LineString>");
  }

  /** Only a track holds times, but every program draws a LineString, so a track is used only where there are times. */
  function writeBlock(block: Block): void {
    const { kind, segments } = block;
    const isTimed =
      kind === "track" && segments.some((points) => points.some(({ time }) => time !== undefined));
    const columns = isTimed ? undefined : coordinateProperties(segments, true);
    out(placemarkStart({ ...blockProperties(block), coordinateProperties: columns }));
    const group = isTimed ? "gx:MultiTrack" : "MultiGeometry";
    if (segments.length > 1) out(`<${group}>`);
    for (const points of segments) (isTimed ? writeTrack : writeLineString)(points);
    out(segments.length > 1 ? `</${group}></Placemark>\n` : "</Placemark>\n");
  }

  return {
    begin({ name, description }) {
      out(
        '<?xml version="1.0" encoding="UTF-8"?>\n' +
          '<kml xmlns="http://www.opengis.net/kml/2.2" xmlns:gx="http://www.google.com/kml/ext/2.2">\n' +
          `<Document>${element("name", name)}${element("description", description)}\n${schema(settings.fields())}`,
      );
    },
    waypoint(point) {
      out(
        `${placemarkStart(flatProperties(point))}<Point><coordinates>${tuple(point, ",")}</coordinates></Point></Placemark>\n`,
      );
    },
    ...collectBlocks(settings.maxHeldPoints, writeBlock),
    end: () => out("</Document>\n</kml>\n"),
  };
}
