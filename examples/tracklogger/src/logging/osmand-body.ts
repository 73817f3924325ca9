import * as z from "zod";
import { check } from "../check.js";
import { checkLimit, invalid } from "../failure.js";
import { MAX_POSITIONS } from "./position.js";

/** Of one position. Where a name comes twice, the first counts. */
export type Parameters = [name: string, value: string][];

const record = z.record(z.string(), z.unknown());
const locationSchema = z.looseObject({
  coords: record,
  battery: z.object({ level: z.number().nullish(), is_charging: z.boolean().nullish() }).nullish(),
  activity: z.object({ type: z.string().nullish() }).nullish(),
  extras: record.nullish(),
});

const locationsSchema = z.object({ location: z.array(locationSchema).min(1) });

/** Whatever is nested deeper is passed over. */
function scalarsOf(object: object): Parameters {
  return Object.entries(object)
    .filter(([, value]) => value !== undefined && typeof value !== "object")
    .map(([name, value]) => [name, String(value)]);
}

function parseJson(body: string): Record<string, unknown> {
  let json: unknown;
  try {
    json = JSON.parse(body);
  } catch (error) {
    throw invalid(`The body is not JSON. ${(error as Error).message}`);
  }
  return check(record, json, { subject: "The body" });
}

/**
 * The parameters of each position in a body: a form, JSON with the names of a form, or Traccar's nested locations.
 * They come one at a time, so that the first to pass a limit ends the work.
 */
export function* readBody(body: string): Generator<Parameters> {
  const content = body.trim();
  if (!/^[{[]/.test(content)) return yield [...new URLSearchParams(content)];
  const json = parseJson(content);
  const common = scalarsOf(json);
  if (typeof json.location !== "object" || json.location === null) return yield common;

  const location = [json.location].flat();
  checkLimit("The request", location.length, MAX_POSITIONS, "positions");
  for (const { coords, battery, activity, extras, ...rest } of check(locationsSchema, { location })
    .location) {
    const batt = typeof battery?.level === "number" ? Math.round(battery.level * 100) : null;
    const derived = { speedUnit: "m/s", batt, charge: battery?.is_charging, activity: activity?.type };
    yield [...common, ...[coords, rest, derived, extras ?? {}].flatMap(scalarsOf)];
  }
}
