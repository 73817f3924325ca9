export { GeocodeError, type GeocodeErrorCode } from "./error.js";
export type {
  Address,
  Box,
  Geocoder,
  LookupOptions,
  Place,
  Position,
  ReverseOptions,
  SearchOptions,
} from "./model.js";
export type { GazetteerEntry } from "./offline/entry.js";
export { createGazetteer, type Gazetteer, type GazetteerOptions } from "./offline/gazetteer.js";
export type { Clock } from "./online/clock.js";
export { createNominatim, type NominatimOptions } from "./online/nominatim.js";
export type { CacheOptions, Fetch, ServerLimits, ServerOptions } from "./online/options.js";
export { createPhoton } from "./online/photon.js";
