import { invalidArgument } from "../check.js";
import { DAY_MS, FIRST_RMC_YEAR } from "../units.js";

/** A millionth of a minute is under 2 mm. */
const MINUTE_STEPS = 1e6;

function pad(value: number, width: number): string {
  return String(value).padStart(width, "0");
}

export function checkRange(name: string, value: number, least: number, most: number): void {
  if (typeof value !== "number" || !(value >= least && value <= most)) {
    throw invalidArgument(name, `a number from ${least} to ${most}`, value);
  }
}

export function checksumText(checksum: number): string {
  return checksum.toString(16).toUpperCase().padStart(2, "0");
}

/** Text that cannot end its field or its sentence early. */
export function text(name: string, value: string | undefined): string {
  if (value == null) return "";
  if (typeof value !== "string" || /[^ -~]|[$*,]/.test(value)) {
    throw invalidArgument(name, "printable ASCII without $, * or a comma", value);
  }
  return value;
}

export function letter(name: string, value: string | undefined): string {
  if (value == null) return "";
  if (typeof value !== "string" || !/^[A-Z]$/.test(value))
    throw invalidArgument(name, "one capital letter", value);
  return value;
}

export function status(valid: boolean): string {
  if (typeof valid !== "boolean") throw invalidArgument("valid", "true or false", valid);
  return valid ? "A" : "V";
}

/** Two fields. */
export function variation(degrees: number | undefined): string {
  if (degrees == null) return ",";
  checkRange("magneticVariation", degrees, -360, 360);
  return `${decimal("magneticVariation", Math.abs(degrees))},${degrees < 0 ? "W" : "E"}`;
}

/** Two fields. */
export function zone(minutes: number | undefined): string {
  if (minutes == null) return ",";
  checkRange("zoneMinutes", minutes, -24 * 60, 24 * 60);
  const size = Math.round(Math.abs(minutes));
  return `${minutes < 0 ? "-" : ""}${pad(Math.floor(size / 60), 2)},${pad(size % 60, 2)}`;
}

/** One to three decimals, and never an exponent. */
export function decimal(name: string, value: number | undefined, unit = 1): string {
  if (value == null) return "";
  checkRange(name, value, -1e9, 1e9);
  const rounded = Math.round((value / unit) * 1000) / 1000;
  return Number.isInteger(rounded) ? `${rounded}.0` : String(rounded);
}

export function magnitude(name: string, value: number | undefined, unit = 1): string {
  if (value != null) checkRange(name, value, 0, 1e9);
  return decimal(name, value, unit);
}

export function integer(name: string, value: number | undefined, width: number, least = 0): string {
  if (value == null) return "";
  checkRange(name, value, least, 9999);
  const rounded = Math.round(value);
  return rounded < 0 ? `-${pad(-rounded, width)}` : pad(rounded, width);
}

export function hexDigit(name: string, value: number): string {
  checkRange(name, value, 0, 15);
  return Math.round(value).toString(16).toUpperCase();
}

export function named<Name>(
  name: string,
  value: Name | undefined,
  names: readonly Name[],
  first: number,
): string {
  if (value == null) return "";
  if (!names.includes(value)) throw invalidArgument(name, `one of ${names.join(", ")}`, value);
  return String(names.indexOf(value) + first);
}

function coordinate(name: string, value: number | undefined, limit: number, hemispheres: string): string {
  if (value == null) return ",";
  checkRange(name, value, -limit, limit);
  // Rounding before splitting carries 59.9999999 minutes into the next degree.
  const steps = Math.round(Math.abs(value) * 60 * MINUTE_STEPS);
  const minutes = Math.floor(steps / MINUTE_STEPS);
  const degrees = pad(Math.floor(minutes / 60), String(limit).length);
  return `${degrees}${pad(minutes % 60, 2)}.${pad(steps % MINUTE_STEPS, 6)},${hemispheres[value < 0 && steps > 0 ? 1 : 0]}`;
}

/** Four fields. */
export function position({ latitude, longitude }: { latitude?: number; longitude?: number }): string {
  return `${coordinate("latitude", latitude, 90, "NS")},${coordinate("longitude", longitude, 180, "EW")}`;
}

export function timeOfDay(value: number | undefined): string {
  if (value == null) return "";
  checkRange("timeOfDayMs", value, 0, DAY_MS + 999);
  const milliseconds = Math.round(value);
  // A leap second stays in the day's last minute.
  const minutes = Math.min(Math.floor(milliseconds / 60_000), 24 * 60 - 1);
  const seconds = Math.floor(milliseconds / 1000) - minutes * 60;
  return `${pad(Math.floor(minutes / 60), 2)}${pad(minutes % 60, 2)}${pad(seconds, 2)}.${pad(milliseconds % 1000, 3)}`;
}

/** Day, month and year. */
function dateParts(value: number): [string, string, string] {
  const date = new Date(typeof value === "number" ? value : Number.NaN);
  const year = date.getUTCFullYear();
  if (!(year >= 100 && year <= 9999))
    throw invalidArgument("date", "epoch ms in the years 100 to 9999", value);
  return [pad(date.getUTCDate(), 2), pad(date.getUTCMonth() + 1, 2), pad(year, 4)];
}

export function shortDate(value: number | undefined): string {
  if (value == null) return "";
  const [day, month, year] = dateParts(value);
  return day + month + year.slice(2);
}

/** Three fields. */
export function longDate(value: number | undefined): string {
  return value == null ? ",," : dateParts(value).join(",");
}

export function fitsShortDate(date: number): boolean {
  return date >= Date.UTC(FIRST_RMC_YEAR, 0) && date < Date.UTC(FIRST_RMC_YEAR + 100, 0);
}
