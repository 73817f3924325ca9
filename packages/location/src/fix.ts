import { checkObject, show } from "./check.js";
import { LocationError } from "./error.js";

/** A place on WGS 84. */
export interface Position {
  /** Degrees north. */
  latitude: number;
  /** Degrees east. */
  longitude: number;
}

/** A measured position. What is unknown is absent, never 0. */
export interface Fix extends Position {
  /** Epoch ms. */
  time?: number;
  /** Metres. Receivers and gpsd give it above mean sea level; browsers give what the platform does. */
  altitude?: number;
  /** m/s. */
  speed?: number;
  /** Degrees from true north, from 0 up to 360. */
  bearing?: number;
  /** Horizontal, in metres. */
  accuracy?: number;
  /** Metres. */
  altitudeAccuracy?: number;
  /** How many are in use. */
  satellites?: number;
  /** Horizontal dilution of precision, which has no unit. */
  hdop?: number;
}

/** A fix as a manager hands it out. It is frozen, since all listeners share it. */
export interface ProviderFix extends Readonly<Fix> {
  /** The name of the provider that measured it. */
  readonly provider: string;
  /** Epoch ms: the source's own time, or else the time of arrival. */
  readonly time: number;
}

export type Axis = "latitude" | "longitude";

export function checkCoordinate(value: number, axis: Axis, owner = "The"): number {
  const limit = axis === "latitude" ? 90 : 180;
  if (typeof value !== "number" || !(Math.abs(value) <= limit)) {
    throw new LocationError(
      "invalid-coordinate",
      `${owner} ${axis} must be a number from -${limit} to ${limit}, not ${show(value)}.`,
    );
  }
  return value;
}

/** `name` begins the message, as in "The fix". */
export function checkPosition(name: string, position: Position): void {
  checkObject(name, position);
  checkCoordinate(position.latitude, "latitude", `${name}'s`);
  checkCoordinate(position.longitude, "longitude", `${name}'s`);
}

export function wrapBearing(degrees: number): number {
  return degrees > 0 && degrees < 360 ? degrees : ((degrees % 360) + 360) % 360;
}

const SIGNED = ["time", "altitude"] as const;
const UNSIGNED = ["speed", "bearing", "accuracy", "altitudeAccuracy", "satellites", "hdop"] as const;

/** A checked copy. Platforms say "unknown" with null, NaN or a negative number; those fields are left out. */
export function cleanFix(name: string, fix: Fix): Fix {
  checkPosition(name, fix);
  const clean = { ...fix, latitude: fix.latitude, longitude: fix.longitude };
  const keep = (field: keyof Fix, least: number) => {
    const value = fix[field];
    if (value != null && typeof value !== "number") {
      throw new LocationError("invalid-fix", `${name}'s ${field} must be a number, not ${show(value)}.`);
    }
    if (value != null && Number.isFinite(value) && value >= least) clean[field] = value;
    else if (field in clean) delete clean[field];
  };
  for (const field of SIGNED) keep(field, -Infinity);
  for (const field of UNSIGNED) keep(field, 0);
  if (clean.bearing !== undefined) clean.bearing = wrapBearing(clean.bearing);
  return clean;
}
