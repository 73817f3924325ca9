// The OsmAnd protocol, as Traccar's clients, OsmAnd, GPSLogger and the apps that imitate them speak it.

import type { SpeedUnit } from "../api.js";
import { check } from "../check.js";
import { checkLimit, invalid, quote } from "../failure.js";
import type { TimedPoint } from "../store/tracks.js";
import { parseTimestamp } from "../time.js";
import { plainText, speedUnit } from "../values.js";
import { type Parameters, readBody } from "./osmand-body.js";
import { checkDevice, checkPosition } from "./position.js";

const METRES_PER_SECOND: Record<SpeedUnit, number> = {
  knots: 1852 / 3600,
  "m/s": 1,
  "km/h": 1 / 3.6,
  mph: 0.44704,
};
/** Of one position. What a request says once counts for each of its positions, since each would store it. */
const MAX_PARAMETERS = 100;
const MAX_CHARACTERS = 8192;

/** In lower case, the usual one first. */
const SPELLINGS = {
  device: ["id", "deviceid", "device_id"],
  latitude: ["lat", "latitude"],
  longitude: ["lon", "lng", "long", "longitude"],
  location: ["location"],
  time: ["timestamp", "time"],
  altitude: ["altitude", "alt"],
  speed: ["speed"],
  speedUnit: ["speedunit"],
  bearing: ["bearing", "heading", "course"],
  accuracy: ["accuracy", "acc"],
  altitudeAccuracy: ["altitude_accuracy"],
  hdop: ["hdop"],
  satellites: ["sat", "satellites"],
  battery: ["batt", "battery"],
  valid: ["valid"],
  /** Credentials, which must not end up in a track. */
  secret: ["token", "notificationtoken", "key", "password", "secret"],
};
const KNOWN = new Set(Object.values(SPELLINGS).flat());
/** What Traccar Client says when it has no position to report. */
const STATUS = new Set([...SPELLINGS.battery, "charge", "alarm", "notificationtoken"]);
const ENVELOPE = new Set([...SPELLINGS.device, ...SPELLINGS.time, ...SPELLINGS.secret]);

export interface OsmandMessage {
  device: string;
  /** Without those for which the sender has no fix. */
  points: TimedPoint[];
}

function parseNumber(name: string, text: string): number {
  if (/^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i.test(text)) return Number(text.replace(",", "."));
  throw invalid(`${name} is ${quote(text)}, which is not a number.`);
}

function attributesOf(parameters: Parameters): Record<string, string> {
  const attributes = parameters.filter(
    ([name]) => !KNOWN.has(name.toLowerCase()) && /^[a-z][\w.-]{0,63}$/i.test(name),
  );
  return Object.fromEntries(attributes);
}

/** An app sends a refused message again and again, while its positions wait behind it. */
function isStatusOnly(names: readonly string[]): boolean {
  return (
    names.some((name) => STATUS.has(name)) && names.every((name) => STATUS.has(name) || ENVELOPE.has(name))
  );
}

function checkSize(parameters: Parameters): void {
  checkLimit("A position", parameters.length, MAX_PARAMETERS, "parameters");
  const characters = parameters.reduce((sum, [name, value]) => sum + name.length + value.length, 0);
  checkLimit("A position", characters, MAX_CHARACTERS, "characters");
}

function readPosition(given: Parameters, unitOf: (device: string) => SpeedUnit): OsmandMessage {
  checkSize(given);
  const parameters = given
    .map(([name, value]): Parameters[number] => [name, plainText(value)])
    .filter(([, value]) => value !== "");
  const values = new Map(parameters.toReversed().map(([name, value]) => [name.toLowerCase(), value]));
  const text = (field: keyof typeof SPELLINGS) =>
    SPELLINGS[field].map((name) => values.get(name)).find(Boolean);
  const number = (field: keyof typeof SPELLINGS, value = text(field)) =>
    value === undefined || /^(null|nan|undefined)$/i.test(value)
      ? undefined
      : parseNumber(SPELLINGS[field][0]!, value.trim());

  if (!text("device")) throw invalid("id is missing. It names the device.");
  const device = checkDevice(text("device"));
  if (/^(false|0)$/i.test(text("valid") ?? "") || isStatusOnly([...values.keys()]))
    return { device, points: [] };

  const location = text("location")?.split(",") ?? [];
  if (location.length > 2) throw invalid(`location is ${quote(text("location")!)}, not latitude,longitude.`);
  const latitude = number("latitude", text("latitude") ?? location[0]);
  const longitude = number("longitude", text("longitude") ?? location[1]);
  if (latitude === undefined || longitude === undefined) {
    throw invalid(
      `${latitude === undefined ? "lat" : "lon"} is missing. Send lat and lon, or location=lat,lon.`,
    );
  }

  const unit = check(speedUnit, text("speedUnit") ?? unitOf(device), { subject: "speedUnit" });
  const [time, speed, battery] = [text("time"), number("speed"), number("battery")];
  const point = checkPosition({
    latitude,
    longitude,
    time: time === undefined ? Date.now() : parseTimestamp(time),
    altitude: number("altitude"),
    speed: speed && speed * METRES_PER_SECOND[unit],
    bearing: number("bearing"),
    accuracy: number("accuracy"),
    altitudeAccuracy: number("altitudeAccuracy"),
    hdop: number("hdop"),
    satellites: number("satellites"),
  });
  const extras = { ...attributesOf(parameters), ...(battery! >= 0 ? { battery: String(battery) } : {}) };
  return { device, points: [Object.keys(extras).length > 0 ? { ...point, extras } : point] };
}

/** Reads a request from its query string and its form or JSON body. A name in the body outranks the query's. */
export function readOsmand(
  { query, body = "" }: { query: string; body?: string },
  speedUnits: Record<string, SpeedUnit>,
): OsmandMessage {
  const inQuery = [...new URLSearchParams(query)];
  const unitOf = (device: string) => (Object.hasOwn(speedUnits, device) ? speedUnits[device]! : "knots");
  const messages = Array.from(readBody(body), (inBody) => readPosition([...inBody, ...inQuery], unitOf));
  const { device } = messages[0]!;
  if (messages.some((message) => message.device !== device)) throw invalid("A request is from one device.");
  return { device, points: messages.flatMap(({ points }) => points) };
}
