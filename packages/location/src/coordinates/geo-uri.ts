import {
  checkAtLeast,
  checkLength,
  checkObject,
  checkRange,
  checkText,
  invalidArgument,
  show,
} from "../check.js";
import { checkPosition, type Position } from "../fix.js";
import { unreadable } from "./tokens.js";

/** What a `geo:` URI holds: RFC 5870 and Android's query. A search such as `geo:0,0?q=Bern` has no position. */
export interface GeoUri extends Partial<Position> {
  /** Metres. */
  altitude?: number;
  /** Metres: the `u` parameter. */
  accuracy?: number;
  /** The map's zoom level, where 0 is the whole world. */
  zoom?: number;
  /** Text to search for. */
  query?: string;
  /** The name of the marked position. */
  label?: string;
}

const MAX_URI_LENGTH = 8192;
/** Java prints a small number with an exponent, which the grammar lacks. */
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e-\d+)?$/i;
/** Android's marker: `46.5,8(Hut)`. Some apps put `loc:` before it. */
const MARKER = /^(?:loc: ?)?([+-]?[\d.]+(?:e-\d+)?) ?, ?([+-]?[\d.]+(?:e-\d+)?) ?(?:\((.*)\))?$/is;
/** Metres or zoom levels. Far larger numbers would be printed with an exponent. */
const MAX_NUMBER = 1e9;

function splitOnce(text: string, mark: string): [string, string] {
  const at = text.indexOf(mark);
  return at < 0 ? [text, ""] : [text.slice(0, at), text.slice(at + 1)];
}

/** A `%` that begins no valid escape stays as it is. */
function decode(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}

function parameters(pairs: string[]): Map<string, string> {
  const entries = pairs.map((pair) => splitOnce(pair, "="));
  return new Map(entries.map(([name, value]) => [name.trim().toLowerCase(), decode(value).trim()]));
}

/**
 * Also reads what apps send beside the standard: `geo://`, a label after the coordinates, and exponents.
 *
 * @example
 * parseGeoUri("geo:48.2,16.3,183;u=40"); // { latitude: 48.2, longitude: 16.3, altitude: 183, accuracy: 40 }
 */
export function parseGeoUri(uri: string): GeoUri {
  checkLength("The URI", checkText("The URI", uri), MAX_URI_LENGTH);
  const [scheme, rest] = splitOnce(uri.trim(), ":");
  if (scheme.toLowerCase() !== "geo") throw unreadable(uri, "it does not begin with geo:");
  const number = (text: string) => {
    if (!NUMBER.test(text.trim()) || Math.abs(Number(text)) > MAX_NUMBER)
      throw unreadable(uri, `${show(text)} is not a number`);
    return Number(text) || 0;
  };

  const [path, search] = splitOnce(rest.replace(/^\/\//, ""), "?");
  const [point = "", ...pathPairs] = path.split(";");
  const [coordinates, pathLabel] = splitOnce(decode(point), "(");
  if (pathLabel !== "" && !pathLabel.endsWith(")")) throw unreadable(uri, "its label has no closing bracket");
  const options = parameters(pathPairs);
  const extras = parameters(search.replaceAll("+", " ").split("&"));
  const crs = options.get("crs") ?? "wgs84";
  if (crs.toLowerCase() !== "wgs84")
    throw unreadable(uri, `its reference system is ${show(crs)}, and only wgs84 is defined`);

  const query = extras.get("q");
  const numbers =
    query && (coordinates === "" || coordinates === "0:0") ? [0, 0] : coordinates.split(",").map(number);
  if (numbers.length < 2 || numbers.length > 3)
    throw unreadable(uri, "it needs a latitude, a longitude and at most an altitude");
  const [latitude, longitude, altitude] = numbers as [number, number, number?];
  const marker = query ? MARKER.exec(query) : null;

  const result: GeoUri = {};
  if (marker || !query || latitude !== 0 || longitude !== 0) {
    const position = marker
      ? { latitude: number(marker[1]!), longitude: number(marker[2]!) }
      : { latitude, longitude };
    checkPosition("The URI", position);
    Object.assign(result, position);
  }
  if (altitude !== undefined) result.altitude = altitude;
  if (options.has("u")) result.accuracy = number(options.get("u")!);
  if ((result.accuracy ?? 0) < 0) throw unreadable(uri, "its uncertainty is negative");
  if (extras.get("z")) result.zoom = number(extras.get("z")!);
  const label = marker?.[3] || pathLabel.slice(0, -1);
  if (label) result.label = label;
  if (query && !marker) result.query = query;
  return result;
}

/** Never with an exponent, which the grammar lacks. */
function decimal(name: string, value: number, decimals: number): string {
  return checkRange(name, value, -MAX_NUMBER, MAX_NUMBER)
    .toFixed(decimals)
    .replace(/\.?0+$/, "")
    .replace(/^-0$/, "0");
}

function encode(name: string, text: string): string {
  if (typeof text !== "string") throw invalidArgument(name, "text", text);
  checkLength(`The ${name}`, text, MAX_URI_LENGTH);
  const wellFormed = text.replace(/\p{Surrogate}/gu, "\ufffd");
  return encodeURIComponent(wellFormed).replaceAll("(", "%28").replaceAll(")", "%29");
}

/**
 * Takes any fix. A `query` takes the place of a `label`, since both use `q`.
 *
 * @example
 * formatGeoUri({ latitude: 46.5, longitude: 8, label: "Hut" }); // "geo:46.5,8?q=46.5,8(Hut)"
 */
export function formatGeoUri(place: GeoUri): string {
  checkObject("The place", place);
  const { altitude, accuracy, zoom, query, label } = place;
  if (!query || (place.latitude ?? place.longitude) != null) checkPosition("The place", place as Position);
  const [latitude, longitude] = [place.latitude ?? 0, place.longitude ?? 0];
  // RFC 5870 gives the poles longitude 0.
  const point = `${decimal("latitude", latitude, 8)},${Math.abs(latitude) === 90 ? 0 : decimal("longitude", longitude, 8)}`;

  let uri = `geo:${point}`;
  if (altitude != null) uri += `,${decimal("altitude", altitude, 3)}`;
  if (accuracy != null) uri += `;u=${decimal("accuracy", checkAtLeast("accuracy", accuracy, 0), 3)}`;
  const search: string[] = [];
  if (query) search.push(`q=${encode("query", query)}`);
  else if (label) search.push(`q=${point}(${encode("label", label)})`);
  if (zoom != null) search.push(`z=${decimal("zoom", zoom, 3)}`);
  if (search.length > 0) uri += `?${search.join("&")}`;
  checkLength("The URI", uri, MAX_URI_LENGTH);
  return uri;
}
