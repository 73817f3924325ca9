import * as z from "zod";
import { checkOptions } from "../check.js";
import { GeocodeError } from "../error.js";
import { createGeocoder, type Lookup } from "../geocoder.js";
import type { Address, Geocoder, Place } from "../model.js";
import { joinLabel, withoutBlanks } from "../place.js";
import { SERVER_OPTIONS, type ServerOptions } from "./options.js";
import { connect, degrees, listOf, OSM_ATTRIBUTION, type QueryParameters, searchEachBox } from "./server.js";

const MAX_LIMIT = 50;
const MAX_RADIUS_KM = 5000;

function createSchema() {
  const text = z.string().nullish();
  const feature = z.object({
    geometry: z.object({
      coordinates: z.tuple([z.number().min(-180).max(180), z.number().min(-90).max(90)], z.unknown()),
    }),
    properties: z.object({
      name: text,
      housenumber: text,
      street: text,
      district: text,
      city: text,
      county: text,
      state: text,
      postcode: text,
      country: text,
      countrycode: text,
      osm_type: text,
      osm_id: z.number().nullish(),
      osm_key: text,
      osm_value: text,
      type: text,
      extent: z.tuple([z.number(), z.number(), z.number(), z.number()]).nullish(),
    }),
  });
  return z.object({ features: listOf(feature, MAX_LIMIT) });
}

type Feature = z.infer<ReturnType<typeof createSchema>>["features"][number];

function toPlace({ geometry, properties }: Feature): Place {
  const { name, housenumber, extent, osm_type, osm_id } = properties;
  // A street, city or country is named only as the place, and not again in its own address.
  const part = (type: "street" | "district" | "city" | "county" | "state" | "country") =>
    properties[type] ?? (properties.type === type ? name : undefined);
  const element = ["node", "way", "relation"].find((kind) => kind[0] === osm_type?.toLowerCase());
  return withoutBlanks<Place>({
    latitude: geometry.coordinates[1],
    longitude: geometry.coordinates[0],
    label:
      joinLabel(
        name,
        [housenumber, properties.street].filter(Boolean).join(" "),
        part("city"),
        part("state"),
        part("country"),
      ) || `${geometry.coordinates[1]}, ${geometry.coordinates[0]}`,
    name,
    address: withoutBlanks<Address>({
      houseNumber: housenumber,
      street: part("street"),
      district: part("district"),
      city: part("city"),
      county: part("county"),
      state: part("state"),
      postcode: properties.postcode,
      country: part("country"),
      countryCode: properties.countrycode?.toUpperCase(),
    }),
    id: element && osm_id ? `osm:${element}/${osm_id}` : undefined,
    category: properties.osm_key,
    type: properties.osm_value,
    bbox: extent && [extent[0], Math.min(extent[1], extent[3]), extent[2], Math.max(extent[1], extent[3])],
  });
}

/**
 * A geocoder over a Photon server, which unlike Nominatim allows search as you type. It gives at most 50 places.
 *
 * @example
 * const places = await createPhoton({ appName: "TrailNotes/2.1" }).search("Zerm", { limit: 5 });
 */
export function createPhoton(options: ServerOptions): Geocoder {
  checkOptions("options", options, SERVER_OPTIONS);
  const ask = connect(options, "https://photon.komoot.io");
  const schema = createSchema();
  const missingLanguages = new Set<string>();

  /** A server has few languages and refuses the others. Local names are better than no answer. */
  async function find(path: string, parameters: QueryParameters, lookup: Lookup): Promise<Place[]> {
    const language = lookup.locale?.toLowerCase().split("-")[0];
    const lang = language && !missingLanguages.has(language) ? language : undefined;
    try {
      const reply = await ask(
        path,
        { ...parameters, limit: Math.min(lookup.limit, MAX_LIMIT), lang },
        schema,
        lookup.signal,
      );
      return reply.features.map(toPlace);
    } catch (error) {
      if (!(lang && error instanceof GeocodeError && error.status === 400 && /lang/i.test(error.message)))
        throw error;
      missingLanguages.add(lang);
      return find(path, parameters, lookup);
    }
  }

  return createGeocoder(
    {
      attribution: OSM_ATTRIBUTION,
      search: (query, lookup, near) =>
        searchEachBox(lookup.boxes, (box) => {
          const bias = near && { lat: degrees(near.latitude), lon: degrees(near.longitude) };
          return find("/api", { q: query, ...bias, bbox: box?.map(degrees).join() }, lookup);
        }),
      reverse({ latitude, longitude }, lookup, maxDistance) {
        const radius = Number.isFinite(maxDistance)
          ? Math.min(Math.ceil(maxDistance) / 1000, MAX_RADIUS_KM)
          : undefined;
        return find("/reverse", { lat: degrees(latitude), lon: degrees(longitude), radius }, lookup);
      },
    },
    options.locale,
  ).geocoder;
}
