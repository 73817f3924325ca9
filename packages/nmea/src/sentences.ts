/** How a position was found. `estimated` is dead reckoning. */
export type FixQuality =
  "none" | "gps" | "dgps" | "pps" | "rtk-fixed" | "rtk-float" | "estimated" | "manual" | "simulated" | "sbas";

/** GGA's quality digit indexes this list. */
export const QUALITIES: readonly FixQuality[] = [
  "none",
  "gps",
  "dgps",
  "pps",
  "rtk-fixed",
  "rtk-float",
  "estimated",
  "manual",
  "simulated",
  "sbas",
];

export type FixType = "none" | "2d" | "3d";

/** GSA's fix digit, less one, indexes this list. */
export const FIX_TYPES: readonly FixType[] = ["none", "2d", "3d"];

interface Addressed {
  /** Two characters, such as `GP` or `GN`. */
  talker: string;
}

interface Timed {
  /** Milliseconds since UTC midnight. */
  timeOfDayMs?: number;
}

interface Positioned {
  /** Degrees north. A receiver with no fix may send a placeholder. */
  latitude?: number;
  /** Degrees east. */
  longitude?: number;
}

interface Moded {
  /** The mode letter of NMEA 2.3: `A` autonomous, `D` differential, `E` estimated, `N` not valid, and others. */
  mode?: string;
}

/** Position, velocity and date. */
export interface RmcSentence extends Addressed, Timed, Positioned, Moded {
  type: "RMC";
  /** Status `A`. */
  valid: boolean;
  /** m/s. */
  speed?: number;
  /** Degrees from true north. */
  bearing?: number;
  /** Epoch ms of the day's UTC midnight, between 1980 and 2079. */
  date?: number;
  /** Degrees, east positive. */
  magneticVariation?: number;
  /** The status letter of NMEA 4.10. */
  navigationStatus?: string;
}

/** Position, altitude and quality. */
export interface GgaSentence extends Addressed, Timed, Positioned {
  type: "GGA";
  quality?: FixQuality;
  /** How many are in use. */
  satellites?: number;
  /** Horizontal dilution of precision, which has no unit. */
  hdop?: number;
  /** Metres above mean sea level. */
  altitude?: number;
  /** Metres. Add it to `altitude` for the height above the ellipsoid. */
  geoidSeparation?: number;
  /** Age of the differential corrections. */
  correctionAgeMs?: number;
  stationId?: string;
}

/** Position alone. */
export interface GllSentence extends Addressed, Timed, Positioned, Moded {
  type: "GLL";
  /** Status `A`, or no status field, as before NMEA 2.0. */
  valid: boolean;
}

/** Satellites in use and dilutions of precision, which have no unit. */
export interface GsaSentence extends Addressed {
  type: "GSA";
  /** `A` when the receiver picks 2D or 3D itself, `M` when it is forced. */
  selection?: string;
  fixType?: FixType;
  satelliteIds: number[];
  pdop?: number;
  hdop?: number;
  vdop?: number;
  /** The constellation, from NMEA 4.10: 1 GPS, 2 GLONASS, 3 Galileo, 4 BeiDou. */
  systemId?: number;
}

export interface Satellite {
  id: number;
  /** Degrees above the horizon. */
  elevation?: number;
  /** Degrees from true north. */
  azimuth?: number;
  /** dB-Hz. Absent when the satellite is not tracked. */
  snr?: number;
}

/** One part of the list of satellites in view. */
export interface GsvSentence extends Addressed {
  type: "GSV";
  parts: number;
  /** Counts from 1. */
  part: number;
  satellitesInView?: number;
  satellites: Satellite[];
  /** The band, from NMEA 4.10. Its meaning depends on the constellation. */
  signalId?: number;
}

/** Velocity over the ground. */
export interface VtgSentence extends Addressed, Moded {
  type: "VTG";
  /** Degrees from true north. */
  bearing?: number;
  /** Degrees from magnetic north. */
  magneticBearing?: number;
  /** m/s. */
  speed?: number;
}

/** Date and time. */
export interface ZdaSentence extends Addressed, Timed {
  type: "ZDA";
  /** Epoch ms of the day's UTC midnight. */
  date?: number;
  /** The local zone in minutes, with the sign the receiver gave them. */
  zoneMinutes?: number;
}

/** Position errors, each one standard deviation in metres. */
export interface GstSentence extends Addressed, Timed {
  type: "GST";
  rangeRms?: number;
  semiMajorError?: number;
  semiMinorError?: number;
  /** Of the major axis, in degrees from true north. */
  orientation?: number;
  latitudeError?: number;
  longitudeError?: number;
  altitudeError?: number;
}

/** Any other sentence, proprietary ones included, as its raw fields. */
export interface OtherSentence {
  type: "other";
  /** What stands between `$` and the first comma, such as `PGRME` or `SDDPT`. */
  address: string;
  fields: string[];
}

/** An empty field is `undefined`. */
export type Sentence =
  | RmcSentence
  | GgaSentence
  | GllSentence
  | GsaSentence
  | GsvSentence
  | VtgSentence
  | ZdaSentence
  | GstSentence
  | OtherSentence;
