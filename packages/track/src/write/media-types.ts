import type { TrackFormat } from "../model.js";

/** The `Content-Type` of each format. A format's name is also its file extension. */
export const trackMediaTypes: Readonly<Record<TrackFormat, string>> = {
  gpx: "application/gpx+xml",
  kml: "application/vnd.google-earth.kml+xml",
  kmz: "application/vnd.google-earth.kmz",
  geojson: "application/geo+json",
  csv: "text/csv; charset=utf-8",
  nmea: "text/plain; charset=us-ascii",
};
