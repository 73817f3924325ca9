import * as z from "zod";
import { checkOptions, optionalText } from "../check.js";
import { GeocodeError } from "../error.js";
import { createGeocoder } from "../geocoder.js";
import type { Address, Geocoder, Place, Position } from "../model.js";
import { withoutBlanks } from "../place.js";
import { SERVER_OPTIONS, type ServerOptions } from "./options.js";
import { connect, degrees, listOf, OSM_ATTRIBUTION, searchEachBox } from "./server.js";

export interface NominatimOptions extends ServerOptions {
  /** Where the server's operators can reach you before they block you. */
  email?: string;
}

const MAX_LIMIT = 40;
/** Degrees on each side of `near` that a search prefers. */
const NEAR_SPAN = 0.5;

function createSchemas() {
  const text = z.string().nullish();
  const number = z.union([z.number(), z.string().trim().min(1).transform(Number).pipe(z.number())]);
  const result = z.object({
    lat: number.pipe(z.number().min(-90).max(90)),
    lon: number.pipe(z.number().min(-180).max(180)),
    display_name: z.string(),
    name: text,
    osm_type: text,
    osm_id: z.union([z.number(), z.string()]).nullish(),
    category: text,
    class: text,
    type: text,
    boundingbox: z.tuple([number, number, number, number]).nullish(),
    // PHP servers write an empty address as a list.
    address: z.record(z.string(), z.string().optional().catch(undefined)).catch({}),
  });
  return { search: listOf(result, MAX_LIMIT), reverse: z.union([z.object({ error: z.string() }), result]) };
}

type Result = z.infer<ReturnType<typeof createSchemas>["search"]>[number];

function toPlace(result: Result): Place {
  const { address, boundingbox: box } = result;
  const category = result.category ?? result.class ?? undefined;
  const partNamed = (key: string | null | undefined) =>
    key && Object.hasOwn(address, key) ? address[key] : undefined;
  return withoutBlanks<Place>({
    latitude: result.lat,
    longitude: result.lon,
    label: result.display_name,
    // Older servers give a name only in the address, under the place's type or category.
    name: result.name === undefined ? (partNamed(result.type) ?? partNamed(category)) : result.name,
    address: withoutBlanks<Address>({
      houseNumber: address.house_number,
      street: address.road ?? address.pedestrian ?? address.footway ?? address.path,
      district:
        address.suburb ??
        address.city_district ??
        address.borough ??
        address.quarter ??
        address.neighbourhood,
      city: address.city ?? address.town ?? address.village ?? address.hamlet ?? address.municipality,
      county: address.county,
      state: address.state ?? address.province,
      postcode: address.postcode,
      country: address.country,
      countryCode: address.country_code?.toUpperCase(),
    }),
    id: result.osm_type && result.osm_id ? `osm:${result.osm_type}/${result.osm_id}` : undefined,
    category,
    type: result.type,
    bbox: box && [box[2], box[0], box[3], box[1]],
  });
}

const boxAround = ({ latitude, longitude }: Position) => [
  Math.max(-180, longitude - NEAR_SPAN),
  Math.max(-90, latitude - NEAR_SPAN),
  Math.min(180, longitude + NEAR_SPAN),
  Math.min(90, latitude + NEAR_SPAN),
];

/**
 * A geocoder over a Nominatim server. A search gives at most 40 places, and a reverse look-up one.
 *
 * @example
 * const [place] = await createNominatim({ appName: "TrailNotes/2.1" }).search("Zermatt");
 */
export function createNominatim(options: NominatimOptions): Geocoder {
  checkOptions("options", options, [...SERVER_OPTIONS, "email"]);
  const email = optionalText("email", options.email);
  const ask = connect(options, "https://nominatim.openstreetmap.org");
  const schemas = createSchemas();
  const common = (locale: string | undefined) => ({
    format: "jsonv2",
    addressdetails: 1,
    "accept-language": locale,
    email,
  });

  return createGeocoder(
    {
      attribution: OSM_ATTRIBUTION,
      search: (query, { locale, limit, boxes, signal }, near) =>
        searchEachBox(boxes, async (box) => {
          const viewbox = (box ?? (near && boxAround(near)))?.map(degrees).join();
          const parameters = {
            q: query,
            ...common(locale),
            limit: Math.min(limit, MAX_LIMIT),
            viewbox,
            bounded: box && 1,
          };
          return (await ask("/search", parameters, schemas.search, signal)).map(toPlace);
        }),
      async reverse({ latitude, longitude }, { locale, signal }) {
        const parameters = { lat: degrees(latitude), lon: degrees(longitude), ...common(locale) };
        const reply = await ask("/reverse", parameters, schemas.reverse, signal);
        if (!("error" in reply)) return [toPlace(reply)];
        if (/unable to geocode/i.test(reply.error)) return [];
        throw new GeocodeError(
          "invalid-reply",
          `Nominatim refused the look-up: ${JSON.stringify(reply.error.slice(0, 200))}.`,
        );
      },
    },
    options.locale,
  ).geocoder;
}
