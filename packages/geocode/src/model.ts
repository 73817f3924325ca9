/** Degrees, WGS 84. Any fix will do. */
export interface Position {
  latitude: number;
  longitude: number;
}

/** `[west, south, east, north]` in degrees. A west greater than the east means that it crosses the antimeridian. */
export type Box = [west: number, south: number, east: number, north: number];

/** Each part is absent when the source does not give it. */
export interface Address {
  houseNumber?: string;
  street?: string;
  district?: string;
  /** A city, town, village or hamlet. */
  city?: string;
  county?: string;
  state?: string;
  postcode?: string;
  country?: string;
  /** ISO 3166-1 alpha-2, in capitals. */
  countryCode?: string;
}

/** A result. Its text is the source's own, so escape it in a page. */
export interface Place extends Position {
  /** One line for a list of results. */
  label: string;
  name?: string;
  address: Address;
  /** The same from one request to the next: `"osm:way/62194430"` or `"geonames:2988507"`. */
  id?: string;
  /** An OpenStreetMap key, such as `"tourism"`. */
  category?: string;
  /** That key's value, such as `"museum"`. */
  type?: string;
  /** Its extent. */
  bbox?: Box;
  population?: number;
  /** Metres on a sphere from the position of a reverse look-up, or from a search's `near`. */
  distance?: number;
}

export interface LookupOptions {
  /** A language tag such as `"de-CH"`. */
  locale?: string;
  /** The most places to return. Default 10, or 1 for a reverse look-up. */
  limit?: number;
  /** Only places in this box. */
  bbox?: Readonly<Box>;
  signal?: AbortSignal;
}

export interface SearchOptions extends LookupOptions {
  /** Prefers places around this position. */
  near?: Position;
}

export interface ReverseOptions extends LookupOptions {
  /** Only places within this many metres. */
  maxDistance?: number;
}

export interface Geocoder {
  /** Places that match a name or address, best first. */
  search(query: string, options?: SearchOptions): Promise<Place[]>;
  /** Places at or around a position, nearest first. */
  reverse(position: Position, options?: ReverseOptions): Promise<Place[]>;
  /** The credit that the data's licence requires beside the results. */
  readonly attribution: string;
  /** Rejects look-ups that are waiting, and all later ones. */
  close(): void;
}
