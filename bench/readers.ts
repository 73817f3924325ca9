import { parseUri } from "@ediza/content-uri";
import { readLensfun } from "@ediza/lens/formats";
import { createDecoder } from "@ediza/motor/grbl";
import { readFixes } from "@ediza/nmea";
import { readTrack, type TrackFormat, writeTrack } from "@ediza/track";
import { parseCapabilities, parseFeatureInfo, parseTimeExtent } from "@ediza/wms";
import { parseXml } from "@ediza/xml";

export interface Reader {
  /** Items in a large ordinary input. */
  usual: number;
  unit: string;
  /** Makes an input of `count` items, and gives the function that reads it and returns what it found. */
  prepare(count: number): () => { length: number };
}

const list = <Item>(count: number, item: (index: number) => Item) =>
  Array.from({ length: count }, (_, index) => item(index));
const bytes = (text: string | Uint8Array) =>
  typeof text === "string" ? new TextEncoder().encode(text) : text;

function reader<Input>(
  usual: number,
  unit: string,
  make: (count: number) => Input,
  read: (input: Input) => { length: number },
): Reader {
  return {
    usual,
    unit,
    prepare(count) {
      const input = make(count);
      return () => read(input);
    },
  };
}

const markup = (start: string, item: (index: number) => string, end: string) => (count: number) =>
  bytes(start + list(count, item).join("\n") + end);

function walk(count: number, format: TrackFormat) {
  const points = list(count, (index) => ({
    latitude: 46 + index * 1e-6,
    longitude: 8 + Math.sin(index / 50) / 100,
    altitude: 1000 + (index % 700),
    time: Date.UTC(2024, 6, 1) + 1000 * index,
  }));
  return bytes(writeTrack({ tracks: [{ segments: [points] }] }, format));
}

const trackReader = (format: TrackFormat) =>
  reader(
    20_000,
    "points",
    (count) => walk(count, format),
    (input) => readTrack(input).tracks[0]!.segments.flat(),
  );

export const readers: Record<string, Reader> = {
  "wms capabilities": reader(
    2000,
    "layers",
    markup(
      '<WMS_Capabilities version="1.3.0"><Capability><Layer><CRS>EPSG:4326</CRS>',
      (index) =>
        `<Layer><Name>layer${index}</Name><Title>Städte ${index}</Title><CRS>EPSG:${25828 + (index % 10)}</CRS>
        <BoundingBox CRS="EPSG:4326" minx="45" miny="5" maxx="55" maxy="15"/><Style><Name>plain</Name></Style></Layer>`,
      "</Layer></Capability></WMS_Capabilities>",
    ),
    (input) => parseCapabilities(input).layers,
  ),
  "wms feature info, GML": reader(
    2000,
    "features",
    markup(
      "<msGMLOutput><a_layer>",
      (index) => `<a_feature><id>${index}</id><name>Hut</name></a_feature>`,
      "</a_layer></msGMLOutput>",
    ),
    (input) => parseFeatureInfo(input).features,
  ),
  "wms feature info, JSON": reader(
    2000,
    "features",
    (count) =>
      bytes(JSON.stringify({ features: list(count, (id) => ({ id, properties: { name: `Hut ${id}` } })) })),
    (input) => parseFeatureInfo(input).features,
  ),
  "wms time extent": reader(
    10_000,
    "times",
    (count) => list(count, (hour) => new Date(hour * 3_600_000).toISOString()).join(),
    (input) => parseTimeExtent(input).values(),
  ),
  "content-uri": reader(
    10_000,
    "segments",
    (count) => `content://a/${list(count, (index) => `St%C3%A4dte${index}`).join("/")}`,
    (input) => parseUri(input).pathSegments,
  ),
  Lensfun: reader(
    1500,
    "lenses",
    markup(
      '<lensdatabase version="1">',
      (index) =>
        `<lens><maker>Acme</maker><model>50mm ${index}</model><mount>Acme</mount><cropfactor>1</cropfactor>
        <calibration><distortion model="poly3" focal="50" k1="-0.005"/></calibration></lens>`,
      "</lensdatabase>",
    ),
    (input) => readLensfun(input).lenses,
  ),
  "GRBL replies": reader(
    10_000,
    "lines",
    markup("", (index) => `<Run|MPos:${index}.000,0.000,0.000|FS:500,0>\r`, "\n"),
    (input) => createDecoder().push(input),
  ),
  xml: reader(
    20_000,
    "elements",
    markup("<a>", (index) => `<b c="${index}">d &amp; e</b>`, "</a>"),
    (input) => parseXml(input).children,
  ),
  nmea: reader(
    20_000,
    "fixes",
    (count) => walk(count, "nmea"),
    (input) => readFixes(input).fixes,
  ),
  "track GPX": trackReader("gpx"),
  "track KML": trackReader("kml"),
  "track KMZ": trackReader("kmz"),
  "track GeoJSON": trackReader("geojson"),
  "track CSV": trackReader("csv"),
  "track NMEA": trackReader("nmea"),
};
