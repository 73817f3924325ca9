import type { LensEntry } from "./database.js";
import { fullName, isNumber, prefer, shareWord, spellingsOf, wordsOf } from "./names.js";
import type { LensQuery } from "./query.js";

/** A name with one of these and a name without it are different optics. */
const DESIGN_WORDS = new Set(
  "ii iii iv plus is vr os vc oss stm l gm macro fisheye art pz ez le aw apd swd".split(" "),
);
/** Coatings, glass and motors, which bodies and the database each name or omit as they please. */
const OPTIONAL_WORDS = new Set("ed if asph af usm hsm smc mc digital ld al r wr".split(" "));
const MAX_CANDIDATES = 8;

export interface NameMatch {
  /** The calibrations of the one lens that is meant, or none. */
  entries: readonly LensEntry[];
  isAmbiguous: boolean;
  /** The query left out or added words, so it may mean a relative that the database lacks. */
  isApproximate?: boolean;
  candidates: string[];
}

interface Comparison {
  entry: LensEntry;
  /** The same for every spelling of one lens. */
  key: string;
  /** Words that only the query has, and only the entry. */
  unexplained: string[];
  unmentioned: string[];
  distance: number;
}

/** `mounts` are those that fit the camera, if it is known. */
export function matchName(
  lenses: readonly LensEntry[],
  query: LensQuery,
  mounts: ReadonlySet<string> | undefined,
): NameMatch {
  const words = wordsOf(query.model ?? "");
  const maker = wordsOf(query.maker ?? "");
  const hintedMaker = maker.length > 0 ? maker : wordsOf(query.cameraMaker ?? "");
  const fits = ({ entry }: Comparison) => !mounts || entry.mounts.some((mount) => mounts.has(mount));
  const isBy =
    (wanted: string[]) =>
    ({ entry }: Comparison) =>
      shareWord(wanted, spellingsOf(entry).maker);
  const all = lenses.map((entry) => compare(entry, words));

  // Figures alone, such as "14.0-24.0 mm f/2.8", describe a lens of any maker and any generation.
  const figuresOnly = words.every(isNumber);
  const isNamed = ({ entry }: Comparison) => entry.model === query.model || fullName(entry) === query.model;
  let matches: readonly Comparison[] = all.filter(
    (other) => other.entry.model === query.model || (other.distance === 0 && !figuresOnly),
  );
  if (matches.length === 0 && words.filter(isNumber).length >= (figuresOnly ? 2 : 1)) {
    const vouching = figuresOnly ? hintedMaker : maker;
    matches = all
      .filter((other) => isShortForm(other, figuresOnly) && fits(other))
      .filter((other) => isBy(vouching)(other) || (!figuresOnly && vouching.length === 0));
  }
  for (const isBetter of [isBy(maker), fits, isBy(hintedMaker), explainsAll])
    matches = prefer(matches, isBetter);
  const named = prefer(matches, isNamed);
  const [best] = named;
  const isSameLens = (other: Comparison) => other.key === best!.key;
  if (best && named.every(isSameLens)) {
    return {
      entries: matches.filter(isSameLens).map(({ entry }) => entry),
      isAmbiguous: false,
      isApproximate: best.distance > 0 && !isNamed(best),
      candidates: [],
    };
  }

  const penalty = (other: Comparison) =>
    other.distance + (fits(other) ? 0 : 3) + (isBy(hintedMaker)(other) ? 0 : 1);
  const related =
    matches.length > 0 ? [...matches] : all.filter(({ unexplained }) => unexplained.length < words.length);
  const ranked = related.sort((a, b) => penalty(a) - penalty(b)).slice(0, 5 * MAX_CANDIDATES);
  const candidates = [...new Set(ranked.map(({ entry }) => fullName(entry)))].slice(0, MAX_CANDIDATES);
  return { entries: [], isAmbiguous: matches.length > 0, candidates };
}

/** Compares the query with the closest of an entry's names. */
function compare(entry: LensEntry, query: readonly string[]): Comparison {
  const { maker, names } = spellingsOf(entry);
  const words = query.filter((word) => !maker.includes(word));
  const comparisons = names.map((name) => {
    const differsInSpaces =
      name.length > 0 &&
      name.join("") === words.join("") &&
      `${name.filter(isNumber)}` === `${words.filter(isNumber)}`;
    const unexplained = differsInSpaces ? [] : words.filter((word) => !name.includes(word));
    const unmentioned = differsInSpaces ? [] : name.filter((word) => !words.includes(word));
    const distance =
      unmentioned.length + unexplained.reduce((sum, word) => sum + (isNumber(word) ? 6 : 2), 0);
    return { entry, key: `${maker[0]} ${[...new Set(name)].sort()}`, unexplained, unmentioned, distance };
  });
  return comparisons.reduce((best, other) => (other.distance < best.distance ? other : best));
}

function explainsAll({ unexplained }: Comparison): boolean {
  return unexplained.length === 0;
}

function isShortForm({ unexplained, unmentioned }: Comparison, figuresOnly: boolean): boolean {
  const changesDesign = (word: string) => (figuresOnly ? word === "plus" : DESIGN_WORDS.has(word));
  const isCatalogueNumber = (word: string) => word.startsWith("#");
  const isOptional = (word: string) =>
    OPTIONAL_WORDS.has(word) || (isCatalogueNumber(word) && !unmentioned.some(isCatalogueNumber));
  const isSecondGeneration = !figuresOnly && ` ${unmentioned.join(" ")} `.includes(" g 2 ");
  return unexplained.every(isOptional) && !unmentioned.some(changesDesign) && !isSecondGeneration;
}
