// The HTTP interface, as types for the service and the page. Units are degrees, metres, m/s and epoch ms.
// All text in a reply is a user's, a file's or a server's own: show it as text, never as markup.
//
// A service with a token wants it on every route below, as `Authorization: Bearer TOKEN` or, for EventSource, links
// and images, as `?token=TOKEN`; without it the reply is 401. The page's own files need none, and there are no
// cookies. The service prints the page's address as `/#token=TOKEN`, percent-encoded, for the page to keep.

import type { Place as FoundPlace } from "@ediza/geocode";
import type { Criteria, ProviderProperties, ProviderStatus, Rejection, Step } from "@ediza/location";
import type {
  Box,
  CsvOptions,
  Fix,
  TrackErrorCode,
  TrackFormat,
  TrackStatistics,
  TrackWarningCode,
} from "@ediza/track";

/** The codes of @ediza/track are for a file that cannot be imported or exported. */
export type FailureCode =
  | TrackErrorCode
  | "invalid-argument"
  | "limit-exceeded"
  | "unauthorized"
  | "forbidden"
  | "not-found"
  | "busy"
  | "disk-full"
  | "storage-error"
  | "network-error"
  | "timeout"
  | "invalid-reply"
  | "internal";

/** The body of every reply with a status of 400 or more. After a 5xx nothing was stored, so send it again. */
export interface Failure {
  /** The message is for people. `line` and `remedies` are about an imported file. */
  error: { code: FailureCode; message: string; line?: number; remedies?: Remedy[] };
}

/** A parameter of an import that could settle a refusal or a warning. */
export interface Remedy {
  option: Exclude<keyof ImportQuery, "name">;
  /** For `column`, the field whose column is wanted. */
  field?: string;
  /** The choices, where they can be listed. For `column` they are the table's headers. */
  values?: readonly (string | boolean)[];
}

/** Bodies and replies are JSON unless noted. A route without a `reply` answers 204. An unknown name is refused. */
export interface Routes {
  "GET /api/status": { reply: Status };
  /** Server-sent events, named and shaped as in `LiveEvents`. */
  "GET /api/events": { reply: string };

  "GET /api/settings": { reply: Settings };
  /** Each given key replaces the stored one whole. */
  "PATCH /api/settings": { body: Partial<Settings>; reply: Settings };

  /** The latest position of each device whose track is not finished. */
  "GET /api/positions": { reply: { positions: DevicePosition[] } };
  /** Answers once the batch is on disk. Sending it again, whole or in part and in any order, adds nothing. */
  "POST /api/positions": { body: PositionBatch; reply: BatchReceipt };

  /** Newest first. */
  "GET /api/tracks": { reply: { tracks: TrackSummary[] } };
  "GET /api/tracks/:id": { query: RangeQuery; reply: TrackDetails };
  /** `recording: false` finishes a device's track, so that its later positions start a new one. */
  "PATCH /api/tracks/:id": { body: { name?: string; recording?: false }; reply: TrackSummary };
  "DELETE /api/tracks/:id": Record<never, never>;
  "GET /api/view": { query: ViewQuery; reply: View };

  /** The body is the file's bytes, under any content type. All of it is stored, or none. */
  "POST /api/import": { query: ImportQuery; body: Uint8Array; reply: ImportReport };
  /** A download. */
  "GET /api/export": { query: ExportQuery; reply: Uint8Array };

  "GET /api/places": { reply: { places: Place[] } };
  "POST /api/places": { body: NewPlace; reply: Place };
  "PATCH /api/places/:id": { body: Partial<NewPlace>; reply: Place };
  "DELETE /api/places/:id": Record<never, never>;
  /** The latest 100, newest first. `after` is an alert's id, to catch up after a lost connection. */
  "GET /api/alerts": { query: { after?: number }; reply: { alerts: Alert[] } };

  /** `q` is a name, typed coordinates or a `geo:` URI. `near` is `longitude,latitude`. */
  "GET /api/search": { query: { q: string; near?: string; locale?: string }; reply: Lookup };
  "GET /api/reverse": { query: { latitude: number; longitude: number; locale?: string }; reply: Lookup };
  /** The 60 largest towns in a box, as in `ViewQuery`, from the offline gazetteer. */
  "GET /api/towns": { query: { bbox: string }; reply: Towns };

  /**
   * Fetches a whole WMS request URL for the page, which cannot read a server that sends no CORS headers, or plain
   * HTTP from HTTPS. The reply has the server's status, type and bytes, and the header `X-Relayed: true`; without
   * that header it is this service's own `Failure`.
   */
  "GET /api/wms": { query: { url: string }; reply: Uint8Array };
}

/** `status` and `settings` come first on every connection. Load the rest again after a reconnection. */
export interface LiveEvents {
  status: Status;
  settings: Settings;
  /** A device has a newer position. */
  position: DevicePosition;
  /** Tracks that are new or have changed, and the ids of those that are gone. The view may be out of date. */
  tracks: { changed: TrackSummary[]; removed: number[] };
  /** The list of places has changed. */
  places: Record<never, never>;
  alert: Alert;
  /** Every 15 s, so that a listener can tell a dead connection from a quiet one. */
  ping: Record<never, never>;
}

export interface Status {
  /** The receivers that the service was started with. */
  providers: Provider[];
  /** Null while the receivers are not running, or if there are none. */
  choice: ProviderChoice | null;
  /** Why positions cannot be stored at the moment, such as a full disk. */
  storageProblem: string | null;
}

export interface Provider extends Required<ProviderProperties> {
  status: ProviderStatus;
  /** Why it is unavailable. */
  problem?: string;
}

export interface ProviderChoice {
  /** The name of the one in use, or null if none works. */
  provider: string | null;
  /** The latest change of provider and its cause, as a sentence. */
  message: string;
  /** What was loosened, in order. Each has a `message`. */
  relaxed: Step[];
  /** Why each of the others lost. Each has a `message`. */
  rejected: Rejection[];
}

/** The first four govern the service's own receivers. What a phone or browser sends is always stored. */
export interface Settings {
  logging: boolean;
  criteria: Criteria;
  /** From 0 to 1,800,000. */
  minTimeMs: number;
  /** From 0 to 100,000. */
  minDistance: number;
  /** `url` is a server of your own, in place of the public one. */
  geocoder: { service: "offline" | "nominatim" | "photon"; url?: string };
  /** The unit of `speed` at /osmand, by device. The default is knots. */
  speedUnits: Record<string, SpeedUnit>;
}

export type SpeedUnit = "knots" | "m/s" | "km/h" | "mph";

export interface TimedFix extends Fix {
  time: number;
  altitudeAccuracy?: number;
}

export interface DevicePosition {
  /** The service's own receivers are the device `receiver`. */
  device: string;
  /** Absent while logging is off. The receivers then run only as long as someone listens to events. */
  trackId?: number;
  fix: TimedFix;
  /** Percent. */
  battery?: number;
}

export interface PositionBatch {
  /** Up to 200 characters, the same in every batch from one sender. It names the track. */
  device: string;
  /** Up to 1,000. */
  positions: SentPosition[];
}

/** `null` counts as absent, and other fields are passed over. */
export interface SentPosition extends TimedFix {
  hdop?: number;
  satellites?: number;
  /** It is the first after a pause in recording, so no line leads to it. */
  startsSegment?: boolean;
}

/** Every position is accounted for, so the sender can forget the whole batch. */
export interface BatchReceipt {
  added: number;
  duplicates: number;
  /** Those that are no position, by their index in the batch. */
  rejected: { index: number; message: string }[];
}

export interface TrackSummary {
  id: number;
  kind: "track" | "route";
  /** Never empty: the user's name for it, or else its own, its device's or its file's. */
  name: string;
  description?: string;
  /** Absent if it was imported. */
  device?: string;
  /** Its device's next positions go here. */
  recording: boolean;
  points: number;
  distance: number;
  /** Across the antimeridian its west is greater than its east. */
  bbox?: Box;
  startTime?: number;
  endTime?: number;
}

/** Both ends count. A point without a time is in no range. */
export interface TimeRange {
  from?: number;
  to?: number;
}

/** A `TimeRange` whose ends may be ISO 8601 too. A date alone takes in that whole day, in the service's zone. */
export interface RangeQuery {
  from?: number | string;
  to?: number | string;
}

export interface TrackDetails {
  track: TrackSummary;
  statistics: TrackStatistics;
  /** Up to 1,000 points in order, with the peaks and valleys kept. Empty without altitudes. */
  profile: ProfilePoint[];
}

export interface ProfilePoint {
  /** From the start. */
  distance: number;
  altitude: number;
  latitude: number;
  longitude: number;
  time?: number;
}

export interface ViewQuery {
  /** `west,south,east,north` of a Web Mercator view. It may run past ±180, or have its west greater than its east. */
  bbox: string;
  /** In pixels, up to 16,384. */
  width: number;
  /** Ids with commas between. Default: all. */
  tracks?: string;
}

export interface View {
  /**
   * Each line is an encoded polyline of six decimals: `new Polyline({ factor: 1e6 })` in OpenLayers. Longitudes are
   * within ±180, and a line that crosses there is cut in two. A line of one point is a lone position.
   * A long segment comes as several lines that meet end to end, in no particular order.
   */
  tracks: { id: number; lines: string[] }[];
  /** How far a line may stray from its track. It is above 1 where a view is too crowded for full detail. */
  tolerancePixels: number;
  /** False if even coarse lines were too many, and the oldest were left out. */
  complete: boolean;
}

export interface ImportQuery extends Omit<CsvOptions, "columns"> {
  /** The file's name, shown for tracks that have none. */
  name?: string;
  /** Keeps what precedes the damage in a cut-off file. */
  recover?: boolean;
  encoding?: string;
  /** Each is `FIELD=HEADER`, or `FIELD=POSITION` counted from 0, in a parameter of its own. */
  column?: string[];
}

export interface ImportReport {
  format: TrackFormat;
  added: ImportCounts;
  /** What was stored already. */
  duplicates: ImportCounts;
  /** The stored tracks and routes that hold the file's, whether new or not. */
  trackIds: number[];
  /** Around everything in the file. */
  bbox?: Box;
  warnings: ImportWarning[];
}

/** Something in a file that was skipped or had to be assumed. */
export interface ImportWarning {
  code: TrackWarningCode;
  message: string;
  line?: number;
  remedies: Remedy[];
}

export interface ImportCounts {
  tracks: number;
  routes: number;
  points: number;
  places: number;
}

export interface ExportQuery extends RangeQuery {
  /** Default: GPX. */
  format?: TrackFormat;
  /** Ids with commas between. With none of `tracks`, `from` and `to`, places are exported too. */
  tracks?: string;
}

export interface NewPlace {
  /** Up to 200 characters. An imported waypoint's may be longer, or empty. */
  name: string;
  latitude: number;
  longitude: number;
  description?: string;
  /** Alerts when a device comes within this many metres, up to 100,000, and when it leaves. Null for no alerts. */
  radius?: number | null;
}

export interface Place extends NewPlace {
  id: number;
  radius: number | null;
  altitude?: number;
}

export interface Alert {
  id: number;
  kind: "arrive" | "leave";
  placeId: number;
  placeName: string;
  device: string;
  /** Of the position that caused it. */
  time: number;
}

export interface Lookup {
  /** Best or nearest first. Each has a one-line `label`; the user's own places have a `placeId`. */
  results: (FoundPlace & { placeId?: number })[];
  /** Show it beside the results. */
  attribution: string;
  /** Why the offline gazetteer answered in place of the chosen server. */
  notice?: string;
}

export interface Towns {
  /** Largest first. */
  towns: { name: string; latitude: number; longitude: number; population: number }[];
  attribution: string;
}
