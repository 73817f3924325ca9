import { escapeXml } from "@ediza/xml";
import { LAYOUT_VERSION } from "../layout-version.js";
import type { Labels, TrackPoint } from "../model.js";
import { formatDecimal } from "../values/number.js";
import { formatTime } from "../values/time.js";

export type GpxVersion = "1.0" | "1.1";

/** The version of the layout follows it. */
export const OWN_NAMESPACE = "urn:ediza:track:";

export const NAMESPACES =
  'xmlns:gpxtpx="http://www.garmin.com/xmlschemas/TrackPointExtension/v2" ' +
  `xmlns:gpxpx="http://www.garmin.com/xmlschemas/PowerExtension/v1" xmlns:ediza="${OWN_NAMESPACE}${LAYOUT_VERSION}"`;

export const textElement = (name: string, text: string | undefined): string =>
  text === undefined ? "" : `<${name}>${escapeXml(text)}</${name}>`;

const numberElement = (name: string, value: number | undefined) =>
  value === undefined ? "" : `<${name}>${formatDecimal(value)}</${name}>`;

/** Whether the schema's `anyURI` takes it. Other links are kept in an extension. */
function isUri(link: string): boolean {
  const hasStrayMark = /[[\]]|%(?![\da-f]{2})|#.*#/is.test(link);
  return (
    !hasStrayMark &&
    /^(https?:\/\/[\w.-]+(:\d{1,5})?([/?#]|$)|(?!\/\/)[^:]*$|(mailto|tel|geo):\w|file:\/\/\/)/i.test(link)
  );
}

function linkElement(link: string | undefined, version: GpxVersion): string {
  if (link === undefined || !isUri(link)) return "";
  return version === "1.0" ? textElement("url", link) : `<link href="${escapeXml(link)}"/>`;
}

const describingElements = ({ name, comment, description, link }: Labels, version: GpxVersion) =>
  textElement("name", name) +
  textElement("cmt", comment) +
  textElement("desc", description) +
  linkElement(link, version);

/** GPX 1.0 has no wrapper: other namespaces simply come last. */
function extensions({ link, extras }: Labels, version: GpxVersion, elements: string): string {
  let all = elements;
  if (link !== undefined && !isUri(link)) all += textElement("ediza:link", link);
  for (const name in extras)
    all += `<ediza:extra name="${escapeXml(name)}">${escapeXml(extras[name]!)}</ediza:extra>`;
  return all === "" || version === "1.0" ? all : `<extensions>${all}</extensions>`;
}

/** The children of a `<trk>` or `<rte>` that precede its points. */
export function labelElements(labels: Labels, version: GpxVersion): string {
  const [own, foreign] =
    version === "1.0" ? ["", textElement("ediza:type", labels.type)] : [textElement("type", labels.type), ""];
  return describingElements(labels, version) + own + extensions(labels, version, foreign);
}

/** A whole point, with its children in the schema's order. */
export function pointElement(tag: "wpt" | "rtept" | "trkpt", point: TrackPoint, version: GpxVersion): string {
  const { satellites, time } = point;
  const hasMotionElements = version === "1.0" && tag === "trkpt";
  const isCount = satellites !== undefined && Number.isInteger(satellites) && satellites >= 0;
  const garmin =
    numberElement("gpxtpx:atemp", point.temperature) +
    numberElement("gpxtpx:wtemp", point.waterTemperature) +
    numberElement("gpxtpx:depth", point.depth) +
    numberElement("gpxtpx:hr", point.heartRate) +
    numberElement("gpxtpx:cad", point.cadence) +
    (hasMotionElements
      ? ""
      : numberElement("gpxtpx:speed", point.speed) + numberElement("gpxtpx:course", point.bearing));
  const foreign =
    (garmin && `<gpxtpx:TrackPointExtension>${garmin}</gpxtpx:TrackPointExtension>`) +
    numberElement("gpxpx:PowerInWatts", point.power) +
    numberElement("ediza:accuracy", point.accuracy) +
    numberElement("ediza:altitudeAccuracy", point.altitudeAccuracy) +
    (isCount ? "" : numberElement("ediza:satellites", satellites));
  const children =
    numberElement("ele", point.altitude) +
    (time === undefined ? "" : `<time>${formatTime(time)}</time>`) +
    (hasMotionElements ? numberElement("course", point.bearing) + numberElement("speed", point.speed) : "") +
    numberElement("geoidheight", point.geoidSeparation) +
    describingElements(point, version) +
    textElement("sym", point.symbol) +
    textElement("type", point.type) +
    (isCount ? numberElement("sat", satellites) : "") +
    numberElement("hdop", point.hdop) +
    numberElement("vdop", point.vdop) +
    numberElement("pdop", point.pdop) +
    extensions(point, version, foreign);
  // The 1.1 schema allows -180 but not 180.
  const longitude = point.longitude === 180 ? -180 : point.longitude;
  return `<${tag} lat="${formatDecimal(point.latitude)}" lon="${formatDecimal(longitude)}">${children}</${tag}>`;
}
