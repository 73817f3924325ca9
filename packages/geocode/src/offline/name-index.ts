import type { Lookup } from "../geocoder.js";
import { contains, distanceBetween } from "../geometry.js";
import type { Position } from "../model.js";
import { countrySpeller } from "./countries.js";
import type { GazetteerEntry } from "./entry.js";
import { fold, spellings, spellOut } from "./fold.js";

/** Words at the end of a query that may name its state and country. */
const MAX_REGION_WORDS = 6;
const POSTCODE = /\b\d{4,6}(-\d{3,4})?\b/g;

/** How well a folded name matches, in powers of ten of population: an exact village beats a town that starts alike. */
function matchScore(name: string, query: string): number | undefined {
  if (name === query) return 3;
  if (name.startsWith(query)) return name[query.length] === " " ? 1.5 : 0.5;
  return name.includes(` ${query}`) ? 0 : undefined;
}

/** A place ten times as far away needs a hundred times the people, beyond the first few kilometres. */
const distancePenalty = (metres: number) => 2 * Math.log10(1 + metres / 20_000);

const wordsOf = (text: string) => fold(text).split(" ").filter(Boolean);

/** The ways to read a query as a name and a region, the likeliest first. */
function readings(query: string): { name: string; region: string }[] {
  const words = wordsOf(query);
  // After a comma comes a region for certain. Without one, the longest name that matches anything wins.
  const beforeComma = wordsOf(query.split(",")[0]!).length;
  const shorter = Array.from({ length: MAX_REGION_WORDS }, (_, less) => beforeComma - less - 1);
  return [...new Set([beforeComma, words.length, ...shorter])]
    .filter((length) => length > 0)
    .flatMap((length) => {
      const [typed, region] = [words.slice(0, length).join(" "), words.slice(length).join(" ")];
      return [...new Set([spellOut(typed), typed])].map((name) => ({ name, region }));
    });
}

/** Returns the test of whether an entry lies in a folded state, country, or state and country. */
function regionTest(region: string, locale: string | undefined): (entry: GazetteerEntry) => boolean {
  if (region === "") return () => true;
  const spellCountry = countrySpeller(locale);
  const verdicts = new Map<string, boolean>();

  function liesIn({ state, stateCode, countryCode }: GazetteerEntry): boolean {
    const states = [state, stateCode].flatMap((name) => (name ? spellings(name) : []));
    const countries = countryCode ? spellCountry(countryCode) : [];
    const both = states.flatMap((name) => countries.map((country) => `${name} ${country}`));
    // Two letters are a code. More may be a name that is still being typed.
    return [...states, ...countries, ...both].some(
      (name) => name === region || (region.length > 2 && name.startsWith(region)),
    );
  }

  return (entry) => {
    const key = `${entry.countryCode}\n${entry.stateCode}\n${entry.state}`;
    if (!verdicts.has(key)) verdicts.set(key, liesIn(entry));
    return verdicts.get(key)!;
  };
}

/** Finds entries by the start of any word of their names. */
export class NameIndex {
  private readonly names: string[] = [];
  /** The entry of each name. */
  private readonly owners: GazetteerEntry[] = [];

  constructor(entries: GazetteerEntry[]) {
    for (const entry of entries) {
      for (const name of [entry.name, ...(entry.aliases ?? [])].flatMap(spellings)) {
        this.names.push(name);
        this.owners.push(entry);
      }
    }
  }

  /** Best first. A number that is part of no name is taken for a postcode, which a gazetteer lacks. */
  search(query: string, { locale, limit, boxes }: Lookup, near: Position | undefined): GazetteerEntry[] {
    for (const { name, region } of [...new Set([query, query.replace(POSTCODE, " ")])].flatMap(readings)) {
      const liesInRegion = regionTest(region, locale);
      const found = this.rank(name, (entry) => contains(boxes, entry) && liesInRegion(entry), near);
      if (found.length > 0) return found.slice(0, limit);
    }
    return [];
  }

  private rank(
    query: string,
    accepts: (entry: GazetteerEntry) => boolean,
    near: Position | undefined,
  ): GazetteerEntry[] {
    const { names, owners } = this;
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
}
