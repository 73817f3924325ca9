import type { Labels, TrackPoint } from "./model.js";

export const LABEL_FIELDS = ["name", "description", "comment", "type", "link"] as const;
export const TEXT_FIELDS = ["name", "description", "comment", "type", "link", "symbol"] as const;
export const NUMBER_FIELDS = [
  "altitude",
  "speed",
  "bearing",
  "accuracy",
  "altitudeAccuracy",
  "heartRate",
  "cadence",
  "power",
  "temperature",
  "waterTemperature",
  "depth",
  "satellites",
  "hdop",
  "vdop",
  "pdop",
  "geoidSeparation",
] as const;

export type LabelField = (typeof LABEL_FIELDS)[number];
export type TextField = (typeof TEXT_FIELDS)[number];
export type NumberField = (typeof NUMBER_FIELDS)[number];
export type ValueField = "time" | NumberField | TextField;
/** Each field that a point may lack. */
export type PointField = Exclude<keyof TrackPoint, "latitude" | "longitude">;

export const pointFields = (): PointField[] => ["time", ...NUMBER_FIELDS, ...TEXT_FIELDS, "extras"];

export const isLabelField = (field: string): field is LabelField =>
  (LABEL_FIELDS as readonly string[]).includes(field);
export const isTextField = (field: string): field is TextField => field === "symbol" || isLabelField(field);

/** What devices and programs call each field, in lower case and without separators. The most specific comes first. */
export const FIELD_NAMES: Readonly<Record<ValueField, string>> = {
  time: "isotime datetime timestamp time times coordtimes timestamps",
  altitude: "altitude elevation ele alt elev",
  speed: "speed speeds velocity",
  bearing: "bearing course heading courses",
  accuracy: "accuracy horizontalaccuracy hacc haccs",
  altitudeAccuracy: "altitudeaccuracy verticalaccuracy vacc vaccs",
  heartRate: "heartrate hr heart heartrates pulse",
  cadence: "cadence cad cads",
  power: "power powerinwatts powers watts",
  temperature: "temperature atemp atemps temp",
  waterTemperature: "watertemperature wtemp wtemps",
  depth: "depth",
  satellites: "satellites sat sats",
  hdop: "hdop",
  vdop: "vdop",
  pdop: "pdop",
  geoidSeparation: "geoidseparation geoidheight",
  name: "name title",
  description: "description desc",
  comment: "comment cmt",
  type: "type",
  link: "link url",
  symbol: "symbol sym",
};

let fieldsByName: Map<string, ValueField> | undefined;

/** The field that a GPX element, KML array or GeoJSON property called `name` holds. */
export function fieldNamed(name: string): ValueField | undefined {
  fieldsByName ??= new Map(
    Object.entries(FIELD_NAMES).flatMap(([field, names]) =>
      names.split(" ").map((alias) => [alias, field as ValueField] as const),
    ),
  );
  return fieldsByName.get(name) ?? fieldsByName.get(name.toLowerCase().replace(/[\s_-]/g, ""));
}

/** A value as trimmed text. A list or an object has none. */
const textOf = (value: unknown) =>
  value === undefined || typeof value === "object" ? "" : String(value).trim();

export function setText<Field extends string>(
  target: { [Key in Field]?: string },
  field: Field,
  value: unknown,
): void {
  const text = textOf(value);
  if (text !== "") target[field] = text;
}

export function addExtra(target: Labels, name: string, value: unknown): void {
  const text = textOf(value);
  if (text === "") return;
  target.extras ??= {};
  target.extras[name] = text;
}

/** Adds each entry of an object, or of its JSON. False when `value` is neither. */
export function addExtras(target: Labels, value: unknown): boolean {
  const entries = asRecord(value);
  for (const name in entries) addExtra(target, name, entries[name]);
  return entries !== undefined;
}

/** `value` if it is an object, or the object that it holds as JSON text. */
export function asRecord(value: unknown): Record<string, unknown> | undefined {
  if (typeof value === "string") {
    if (!value.startsWith("{")) return undefined;
    try {
      return JSON.parse(value);
    } catch {
      return undefined;
    }
  }
  return typeof value === "object" && value !== null && !Array.isArray(value)
    ? (value as Record<string, unknown>)
    : undefined;
}
