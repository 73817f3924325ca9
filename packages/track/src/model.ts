import type { CsvColumn, CsvOptions } from "./csv/options.js";
import type { TrackLimits } from "./read/options.js";

/** A position. What is unknown is absent, never 0. */
export interface Fix {
  /** Degrees north, WGS 84. */
  latitude: number;
  /** Degrees east, WGS 84. */
  longitude: number;
  /** Epoch milliseconds. */
  time?: number;
  /** Metres. */
  altitude?: number;
  /** m/s. */
  speed?: number;
  /** Degrees clockwise from true north. */
  bearing?: number;
  /** Metres, horizontal. */
  accuracy?: number;
}

/** The text that a document, track, route or point can carry. Readers trim it and leave out what is empty. */
export interface Labels {
  name?: string;
  description?: string;
  comment?: string;
  /** A category, such as `"hiking"`. */
  type?: string;
  /** A URL, as the file gave it. Check its scheme before you make a link of it. */
  link?: string;
  /** Values that have no field here, such as a vendor's GPX extensions, by name. */
  extras?: Record<string, string>;
}

/** A point of a track or route, or a waypoint. */
export interface TrackPoint extends Fix, Labels {
  /** The name of a map icon. */
  symbol?: string;
  /** Metres, vertical. */
  altitudeAccuracy?: number;
  /** Beats a minute. */
  heartRate?: number;
  /** Revolutions or strides a minute. */
  cadence?: number;
  /** Watts. */
  power?: number;
  /** Of the air, in degrees Celsius. */
  temperature?: number;
  /** Degrees Celsius. */
  waterTemperature?: number;
  /** Metres. */
  depth?: number;
  /** How many are in use. */
  satellites?: number;
  /** Horizontal dilution of precision: a factor without a unit. */
  hdop?: number;
  /** Vertical dilution of precision. */
  vdop?: number;
  /** Dilution of precision in three dimensions. */
  pdop?: number;
  /** Metres. Add it to `altitude` for the height above the ellipsoid. */
  geoidSeparation?: number;
}

/** Where someone went. Recording stopped between one segment and the next. */
export interface Track extends Labels {
  segments: TrackPoint[][];
}

/** Where someone plans to go. */
export interface Route extends Labels {
  points: TrackPoint[];
}

export interface TrackDocument {
  name?: string;
  description?: string;
  tracks: Track[];
  routes: Route[];
  waypoints: TrackPoint[];
}

export type TextFormat = "gpx" | "kml" | "geojson" | "csv" | "nmea";
export type TrackFormat = TextFormat | "kmz";

export type TrackWarningCode =
  | "invalid-point"
  | "invalid-value"
  | "no-date"
  | "no-fix"
  | "local-time"
  | "guessed-unit"
  | "guessed-date-order"
  | "guessed-encoding"
  | "damaged"
  | "unsupported"
  | "unsupported-version"
  | "more-warnings";

/** A read option that could settle an error or a warning. */
export interface TrackRemedy {
  /** Its path in the read options. */
  option: "recover" | "encoding" | `csv.${keyof CsvOptions}` | `limits.${keyof TrackLimits}`;
  /** For `csv.columns`, the field whose column is wanted. */
  field?: CsvColumn;
  /** The values to choose from, where they can be listed. For `csv.columns` they are the table's headers. */
  values?: readonly (string | boolean)[];
}

/** Something that a reader skipped or had to assume. */
export interface TrackWarning {
  code: TrackWarningCode;
  message: string;
  /** The message without its advice about options, for an app that words its own from `remedies`. */
  reason: string;
  /** The read options that could settle it. */
  remedies: readonly TrackRemedy[];
  /** Counted from 1, where it is known. */
  line?: number;
}

/**
 * A document as a sequence. `points` belong to the last `track` or `route`, and `segment` starts a new segment of
 * that track. Writers ignore `format` and `warning`, so a reader's events can be passed straight to one.
 */
export type TrackStreamEvent =
  | { type: "format"; format: TrackFormat }
  | { type: "document"; labels: Pick<Labels, "name" | "description"> }
  | { type: "waypoint"; point: TrackPoint }
  | { type: "route"; labels?: Labels }
  | { type: "track"; labels?: Labels }
  | { type: "segment" }
  | { type: "points"; points: TrackPoint[] }
  | { type: "warning"; warning: TrackWarning };

/** `[west, south, east, north]` in degrees. A west greater than the east means that it crosses the antimeridian. */
export type Box = [west: number, south: number, east: number, north: number];

/** A track, or its segments as any iterables, such as a database's cursors. */
export type Segments = { segments: Iterable<Iterable<Fix>> } | Iterable<Iterable<Fix>>;
