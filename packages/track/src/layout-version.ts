/**
 * The version of all that this package adds to the standard formats. Each file that it writes carries it: GPX in a
 * namespace, KML in a schema's id, GeoJSON in a member, CSV in a header and NMEA in each note.
 */
export const LAYOUT_VERSION = 1;
