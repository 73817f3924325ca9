import { checkOptions, invalidArgument, optionalText } from "../check.js";
import { createGeocoder, LOOKUP_OPTIONS, type Lookup } from "../geocoder.js";
import { contains } from "../geometry.js";
import type { Geocoder, LookupOptions, Place } from "../model.js";
import { checkedEntry, type GazetteerEntry, isPartOrRuin, toPlaces } from "./entry.js";
import { NameIndex } from "./name-index.js";
import { nearestEntries } from "./nearest.js";

export interface GazetteerOptions {
  /** The credit that your data's licence requires. */
  attribution?: string;
  /** The language of country names, for look-ups that name none. Default English. */
  locale?: string;
}

/** A geocoder that holds its places, and so can list them. */
export interface Gazetteer extends Geocoder {
  /** The places with the most people, to label a map. Those of type `suburb` or `locality` are left out. */
  largest(options?: LookupOptions): Promise<Place[]>;
}

/**
 * An offline geocoder over your own places. A search matches the start of any word of a name, and may end with a
 * state or country: "springfield, illinois".
 *
 * @example
 * const huts = createGazetteer([{ name: "Hörnlihütte", latitude: 45.982, longitude: 7.677 }]);
 */
export function createGazetteer(places: Iterable<GazetteerEntry>, options: GazetteerOptions = {}): Gazetteer {
  if (typeof places !== "object" || typeof places?.[Symbol.iterator] !== "function")
    throw invalidArgument("The places", "a list of { name, latitude, longitude }", places);
  checkOptions("options", options, ["attribution", "locale"]);
  const entries = Array.from(places, checkedEntry);
  // Both are built on first use, since a program may only look up positions.
  let names: NameIndex | undefined;
  let byPopulation: GazetteerEntry[] | undefined;

  function largest({ boxes, limit, locale }: Lookup): Place[] {
    byPopulation ??= entries
      .filter((entry) => !isPartOrRuin(entry))
      .sort((a, b) => (b.population ?? 0) - (a.population ?? 0));
    const found: GazetteerEntry[] = [];
    for (const entry of byPopulation) if (contains(boxes, entry) && found.push(entry) === limit) break;
    return toPlaces(found, locale);
  }

  const { geocoder, run } = createGeocoder(
    {
      attribution: optionalText("attribution", options.attribution) ?? "",
      search(query, lookup, near) {
        names ??= new NameIndex(entries);
        return toPlaces(names.search(query, lookup, near), lookup.locale);
      },
      reverse: (position, lookup, maxDistance) =>
        toPlaces(nearestEntries(entries, position, lookup, maxDistance), lookup.locale),
    },
    options.locale,
  );
  return { ...geocoder, largest: (lookupOptions = {}) => run(lookupOptions, LOOKUP_OPTIONS, 10, largest) };
}
