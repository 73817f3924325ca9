import { invalidArgument } from "../error.js";
import { createGeocoder, type Lookup } from "../geocoder.js";
import { contains, distanceAtLeast, distanceBetween } from "../geometry.js";
import type { Address, Geocoder, Place, Position } from "../model.js";
import { joinLabel, withoutBlanks } from "../place.js";
import { countryNamer, countrySpeller } from "./countries.js";
import { fold, spellings } from "./fold.js";

export interface GazetteerEntry extends Position {
  name: string;
  /** Other names that find it. */
  aliases?: string[];
  id?: string;
  /** ISO 3166-1 alpha-2, in capitals. */
  countryCode?: string;
  state?: string;
  /** What people type for the state, such as `"TX"`. */
  stateCode?: string;
  /** Larger places rank first among equal matches. */
  population?: number;
  /** An OpenStreetMap key. Under `"place"`, the name is also the address's city. */
  category?: string;
  type?: string;
}

export interface GazetteerOptions {
  /** The credit that your data's licence requires. */
  attribution?: string;
  /** The language of country names, for look-ups that name none. Default English. */
  locale?: string;
}

/** How well a folded name matches, in powers of ten of population: an exact village beats a town that starts alike. */
function matchScore(name: string, query: string): number | undefined {
  if (name === query) return 3;
  if (name.startsWith(query)) return name[query.length] === " " ? 1.5 : 0.5;
  return name.includes(` ${query}`) ? 0 : undefined;
}

/** A place ten times as far away needs a hundred times the people, beyond the first few kilometres. */
const distancePenalty = (metres: number) => 2 * Math.log10(1 + metres / 20_000);

/** Words at the end of a query that may name its state and country. */
const MAX_REGION_WORDS = 6;

function toPlaces(entries: GazetteerEntry[], locale: string | undefined): Place[] {
  const nameCountry = countryNamer(locale);
  return entries.map(({ latitude, longitude, name, id, countryCode, state, population, category, type }) => {
    const country = countryCode && nameCountry(countryCode);
    const address = withoutBlanks<Address>({
      city: category === "place" ? name : undefined,
      state,
      country,
      countryCode,
    });
    return withoutBlanks<Place>({
      latitude,
      longitude,
      label: joinLabel(name, state, country),
      name,
      address,
      id,
      category,
      type,
      population,
    });
  });
}

/**
 * An offline geocoder over your own places. A search matches the start of any word of a name, and may end with a
 * state or country: "springfield, illinois".
 *
 * @example
 * const huts = createGazetteer([{ name: "Hörnlihütte", latitude: 45.982, longitude: 7.677 }]);
 */
export function createGazetteer(places: Iterable<GazetteerEntry>, options: GazetteerOptions = {}): Geocoder {
  const entries = [...places];
  for (const [index, entry] of entries.entries()) {
    if (
      typeof entry?.name === "string" &&
      Number.isFinite(entry.latitude) &&
      Math.abs(entry.latitude) <= 90 &&
      Number.isFinite(entry.longitude)
    )
      continue;
    throw invalidArgument(`Entry ${index}`, "{ name, latitude, longitude }", entry);
  }
  /** Built on the first search, since a program may only look up positions. */
  let index: { names: string[]; owners: GazetteerEntry[] } | undefined;

  function buildIndex() {
    const names: string[] = [];
    const owners: GazetteerEntry[] = [];
    for (const entry of entries) {
      for (const name of [entry.name, ...(entry.aliases ?? [])].flatMap(spellings)) {
        names.push(name);
        owners.push(entry);
      }
    }
    return { names, owners };
  }

  function rank(
    query: string,
    accepts: (entry: GazetteerEntry) => boolean,
    near: Position | undefined,
  ): GazetteerEntry[] {
    index ??= buildIndex();
    const { names, owners } = index;
    const scores = new Map<GazetteerEntry, number>();
    for (let at = 0; at < names.length; at++) {
      const match = names[at]!.includes(query) ? matchScore(names[at]!, query) : undefined;
      const entry = owners[at]!;
      if (match === undefined || !accepts(entry)) continue;
      const score =
        match +
        Math.log10(100 + (entry.population ?? 0)) -
        (near ? distancePenalty(distanceBetween(near, entry)) : 0);
      scores.set(entry, Math.max(score, scores.get(entry) ?? score));
    }
    return [...scores].sort((a, b) => b[1] - a[1]).map(([entry]) => entry);
  }

  function search(query: string, { locale, limit, boxes }: Lookup, near: Position | undefined): Place[] {
    const words = fold(query).split(" ").filter(Boolean);
    const spellCountry = countrySpeller(locale);
    const liesIn = (entry: GazetteerEntry, region: string) => {
      const states = [entry.state, entry.stateCode].flatMap((name) => (name ? fold(name) : []));
      const countries = entry.countryCode ? spellCountry(entry.countryCode) : [];
      const both = states.flatMap((state) => countries.map((country) => `${state} ${country}`));
      // Two letters are a code. More may be a name that is still being typed.
      return [...states, ...countries, ...both].some(
        (name) => name === region || (region.length > 2 && name.startsWith(region)),
      );
    };
    // After a comma comes a region for certain. Without one, the longest name that matches anything wins.
    const nameWords = fold(query.split(",")[0]!).split(" ").filter(Boolean).length;
    const lengths = [
      ...new Set([
        nameWords,
        words.length,
        ...Array.from({ length: MAX_REGION_WORDS }, (_, less) => nameWords - less - 1),
      ]),
    ];
    for (const length of lengths.filter((count) => count > 0)) {
      const region = words.slice(length).join(" ");
      const found = rank(
        words.slice(0, length).join(" "),
        (entry) => contains(boxes, entry) && (region === "" || liesIn(entry, region)),
        near,
      );
      if (found.length > 0) return toPlaces(found.slice(0, limit), locale);
    }
    return [];
  }

  /** A scan that skips by latitude is quick enough for any list that fits in memory, and needs no index. */
  function reverse(position: Position, { locale, limit, boxes }: Lookup, maxDistance: number): Place[] {
    const nearest: { entry: GazetteerEntry; distance: number }[] = [];
    const keepNearest = () => nearest.sort((a, b) => a.distance - b.distance).splice(limit);
    let bound = maxDistance;
    for (const entry of entries) {
      if (distanceAtLeast(position, entry) > bound) continue;
      const distance = distanceBetween(position, entry);
      if (distance > bound || !contains(boxes, entry)) continue;
      if (nearest.push({ entry, distance }) < 2 * limit) continue;
      keepNearest();
      bound = nearest.at(-1)!.distance;
    }
    keepNearest();
    return toPlaces(
      nearest.map(({ entry }) => entry),
      locale,
    );
  }

  return createGeocoder({ attribution: options.attribution ?? "", search, reverse }, options.locale);
}
