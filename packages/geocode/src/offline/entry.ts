import { checkedPosition, invalidArgument, optionalText } from "../check.js";
import type { Address, Place, Position } from "../model.js";
import { joinLabel, withoutBlanks } from "../place.js";
import { countryNamer } from "./countries.js";

/** One of your own places. */
export interface GazetteerEntry extends Position {
  name: string;
  /** Other names that find it. */
  aliases?: readonly string[];
  id?: string;
  /** ISO 3166-1 alpha-2. */
  countryCode?: string;
  state?: string;
  /** What people type for the state, such as `"TX"`. */
  stateCode?: string;
  /** Larger places rank first among equal matches. */
  population?: number;
  /** An OpenStreetMap key. Under `"place"`, the name is also the address's city, or a suburb's district. */
  category?: string;
  /** That key's value. */
  type?: string;
}

/** A copy, so that what the caller changes later cannot disagree with the index. */
export function checkedEntry(entry: GazetteerEntry, index: number): GazetteerEntry {
  const owner = `Entry ${index}`;
  const { latitude, longitude } = checkedPosition(owner, entry);
  const { name, aliases, population } = entry;
  if (typeof name !== "string") throw invalidArgument(`${owner}'s name`, "text", name);
  if (aliases != null && !(Array.isArray(aliases) && aliases.every((alias) => typeof alias === "string")))
    throw invalidArgument(`${owner}'s aliases`, "a list of names", aliases);
  if (population != null && !(Number.isFinite(population) && population >= 0))
    throw invalidArgument(`${owner}'s population`, "a number from 0", population);
  const text = (field: "id" | "countryCode" | "state" | "stateCode" | "category" | "type") =>
    optionalText(`${owner}'s ${field}`, entry[field]);
  return {
    latitude,
    longitude,
    name,
    aliases: aliases?.slice(),
    population,
    id: text("id"),
    countryCode: text("countryCode")?.toUpperCase(),
    state: text("state"),
    stateCode: text("stateCode"),
    category: text("category"),
    type: text("type"),
  };
}

/** A suburb is part of a settlement, and nobody lives in a locality. */
export const isPartOrRuin = ({ type }: GazetteerEntry): boolean => type === "suburb" || type === "locality";

export function toPlaces(entries: GazetteerEntry[], locale: string | undefined): Place[] {
  const nameCountry = countryNamer(locale);
  return entries.map((entry) => {
    const { latitude, longitude, name, id, countryCode, state, population, category, type } = entry;
    const country = countryCode && nameCountry(countryCode);
    const placeName = category === "place" ? name : undefined;
    const address = withoutBlanks<Address>({
      district: type === "suburb" ? placeName : undefined,
      city: isPartOrRuin(entry) ? undefined : placeName,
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
