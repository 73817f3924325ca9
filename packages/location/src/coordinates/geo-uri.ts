import { checkAtLeast, checkFinite, checkObject, checkText, show } from "../check.js";
import { checkPosition, type Position } from "../fix.js";
import { unreadable } from "./tokens.js";

/** What a `geo:` URI holds: RFC 5870 and Android's query. A search such as `geo:0,0?q=Bern` has no position. */
export interface GeoUri extends Partial<Position> {
  /** Metres. */
  altitude?: number;
  /** Metres: the `u` parameter. */
  accuracy?: number;
  zoom?: number;
  /** Text to search for. */
  query?: string;
  /** The name of the marked position. */
  label?: string;
}

const MAX_URI_LENGTH = 8192;
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)$/;
/** Android's marker: `46.5,8(Hut)`. */
const MARKER = /^([+-]?[\d.]+) ?, ?([+-]?[\d.]+) ?(?:\((.*)\))?$/s;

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
 * @example
 * parseGeoUri("geo:48.2,16.3,183;u=40"); // { latitude: 48.2, longitude: 16.3, altitude: 183, accuracy: 40 }
 */
export function parseGeoUri(uri: string): GeoUri {
  if (checkText("The URI", uri).length > MAX_URI_LENGTH)
    throw unreadable(uri, `it is longer than ${MAX_URI_LENGTH} characters`);
  const [scheme, rest] = splitOnce(uri.trim(), ":");
  if (scheme.toLowerCase() !== "geo") throw unreadable(uri, "it does not begin with geo:");
  const number = (text: string) => {
    if (!NUMBER.test(text.trim())) throw unreadable(uri, `${show(text)} is not a number`);
    return Number(text) || 0;
  };

  const [path, search] = splitOnce(rest, "?");
  const [coordinates = "", ...pathPairs] = path.split(";");
  const options = parameters(pathPairs);
  const extras = parameters(search.replaceAll("+", " ").split("&"));
  const crs = options.get("crs") ?? "wgs84";
  if (crs.toLowerCase() !== "wgs84")
    throw unreadable(uri, `its reference system is ${show(crs)}, and only wgs84 is defined`);

  const query = extras.get("q");
  const numbers = coordinates === "" && query ? [0, 0] : decode(coordinates).split(",").map(number);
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
  if (options.has("u")) result.accuracy = checkAtLeast("The URI's u", number(options.get("u")!), 0);
  if (extras.get("z")) result.zoom = number(extras.get("z")!);
  if (marker?.[3]) result.label = marker[3];
  if (query && !marker) result.query = query;
  return result;
}

/** Never with an exponent, which the grammar lacks. */
function decimal(name: string, value: number, decimals: number): string {
  return checkFinite(name, value)
    .toFixed(decimals)
    .replace(/\.?0+$/, "")
    .replace(/^-0$/, "0");
}

function encode(text: string): string {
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
  const { latitude = 0, longitude = 0, altitude, accuracy, zoom, query, label } = place;
  if (!query || (place.latitude ?? place.longitude) !== undefined)
    checkPosition("The place", place as Position);
  // RFC 5870 gives the poles longitude 0.
  const point = `${decimal("latitude", latitude, 8)},${Math.abs(latitude) === 90 ? 0 : decimal("longitude", longitude, 8)}`;

  let uri = `geo:${point}`;
  if (altitude != null) uri += `,${decimal("altitude", altitude, 3)}`;
  if (accuracy != null) uri += `;u=${decimal("accuracy", checkAtLeast("accuracy", accuracy, 0), 3)}`;
  const search: string[] = [];
  if (query) search.push(`q=${encode(query)}`);
  else if (label) search.push(`q=${point}(${encode(label)})`);
  if (zoom != null) search.push(`z=${decimal("zoom", zoom, 3)}`);
  return search.length > 0 ? `${uri}?${search.join("&")}` : uri;
}
