// The OsmAnd protocol, as Traccar's clients, OsmAnd, GPSLogger and the apps that imitate them speak it.

import * as z from "zod";
import type { SpeedUnit } from "../api.js";
import { check, quote, TrackloggerError } from "../failure.js";
import type { TimedPoint } from "../store/tracks.js";
import { plainText, present, speedUnit } from "../values.js";
import { checkDevice, checkPosition } from "./position.js";
import { parseTime } from "./time.js";

const METRES_PER_SECOND: Record<SpeedUnit, number> = {
  knots: 1852 / 3600,
  "m/s": 1,
  "km/h": 1 / 3.6,
  mph: 0.44704,
};
const MAX_ATTRIBUTES = 64;
const MAX_LOCATIONS = 1000;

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

type Parameters = [name: string, value: string][];

export interface OsmandMessage {
  device: string;
  /** Without those that the sender marks as no fix. */
  points: TimedPoint[];
}

const invalid = (message: string) => new TrackloggerError("invalid-argument", message);

function parseNumber(name: string, text: string): number {
  if (/^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i.test(text)) return Number(text.replace(",", "."));
  throw invalid(`${name} is ${quote(text)}, which is not a number.`);
}

function attributesOf(parameters: Parameters): Record<string, string> {
  const attributes = parameters.filter(
    ([name]) => !KNOWN.has(name.toLowerCase()) && /^[a-z][\w.-]{0,63}$/i.test(name),
  );
  if (attributes.length > MAX_ATTRIBUTES)
    throw invalid(`A position may have up to ${MAX_ATTRIBUTES} attributes.`);
  return Object.fromEntries(attributes);
}

function readPosition(given: Parameters, unitOf: (device: string) => SpeedUnit): OsmandMessage {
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
  if (/^(false|0)$/i.test(text("valid") ?? "")) return { device, points: [] };

  const location = text("location")?.split(",") ?? [];
  if (location.length > 2) throw invalid(`location is ${quote(text("location")!)}, not latitude,longitude.`);
  const latitude = number("latitude", text("latitude") ?? location[0]);
  const longitude = number("longitude", text("longitude") ?? location[1]);
  if (latitude === undefined || longitude === undefined) {
    throw invalid(
      `${latitude === undefined ? "lat" : "lon"} is missing. Send lat and lon, or location=lat,lon.`,
    );
  }

  const unit = check(z.object({ speedUnit }), { speedUnit: text("speedUnit") ?? unitOf(device) }).speedUnit;
  const [time, speed, battery] = [text("time"), number("speed"), number("battery")];
  const point = checkPosition({
    latitude,
    longitude,
    time: time === undefined ? Date.now() : parseTime("timestamp", time),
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

const record = z.record(z.string(), z.unknown());
const locationSchema = z.looseObject({
  coords: record,
  battery: z.object({ level: z.number().nullish(), is_charging: z.boolean().nullish() }).nullish(),
  activity: z.object({ type: z.string().nullish() }).nullish(),
  extras: record.nullish(),
});

function scalarsOf(object: object): Parameters {
  return Object.entries(present(object))
    .filter(([, value]) => typeof value !== "object")
    .map(([name, value]) => [name, String(value)]);
}

function parseJson(body: string): Record<string, unknown> {
  let json: unknown;
  try {
    json = JSON.parse(body);
  } catch (error) {
    throw invalid(`The body is not JSON. ${(error as Error).message}`);
  }
  return check(record, json);
}

/** The parameters of each position in a JSON body, which has nested locations or else the names of a query. */
function readJson(body: string): Parameters[] {
  const json = parseJson(body);
  if (typeof json.location !== "object" || json.location === null) return [scalarsOf(json)];
  const locations = check(z.array(locationSchema).min(1).max(MAX_LOCATIONS), [json.location].flat());
  return locations.map(({ coords, battery, activity, extras, ...location }) => {
    const batt = typeof battery?.level === "number" ? Math.round(battery.level * 100) : null;
    const derived = { speedUnit: "m/s", batt, charge: battery?.is_charging, activity: activity?.type };
    return [json, coords, location, derived, extras ?? {}].flatMap(scalarsOf);
  });
}

/** Reads a request from its query string and its form or JSON body. A name in the body outranks the query's. */
export function readOsmand(
  { query, body = "" }: { query: string; body?: string },
  speedUnits: Record<string, SpeedUnit>,
): OsmandMessage {
  const content = body.trim();
  const lists = /^[{[]/.test(content) ? readJson(content) : [[...new URLSearchParams(content)]];
  const unitOf = (device: string) => (Object.hasOwn(speedUnits, device) ? speedUnits[device]! : "knots");
  const messages = lists.map((list) => readPosition([...list, ...new URLSearchParams(query)], unitOf));
  return { device: messages[0]!.device, points: messages.flatMap(({ points }) => points) };
}
