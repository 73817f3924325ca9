interface Named {
  readonly maker: string;
  readonly model: string;
}

const FILLER_WORDS = new Set(
  "lens zoom mark mk compatibles standard corporation corp company co ltd inc ag imaging optical camera techwin eastman".split(
    " ",
  ),
);
const SYNONYMS = new Map([
  ["nikkor", "nikon"],
  ["aspherical", "asph"],
  ["asp", "asph"],
  ["makro", "macro"],
  ["micro", "macro"],
  ["fuji", "fujifilm"],
  ["fujinon", "fujifilm"],
  ["a", "art"],
  ["contemporary", "c"],
]);

/**
 * A name's words and numbers, however a body or a person spelled them: "EF-S18-55mm F3,5-5,6" gives
 * efs, 18-55, 3.5-5.6. A catalogue number such as Tamron's A007 or Sigma's 013 gives #007 or #013.
 */
export function wordsOf(name: string): string[] {
  const plain = name
    .slice(0, 300)
    .normalize("NFKD")
    .toLowerCase()
    .replace(/\p{M}/gu, "")
    .replace(/[\u2010-\u2015\u2212]/g, "-")
    .replace(/(^|[\s(|])[abf]?(0\d\d)\b/g, "$1#$2")
    .replace(/(\d),(\d)/g, "$1.$2")
    .replace(/(\d)\s*mm/g, "$1 ")
    .replace(/(^|[^a-z])[fƒ](?:\s*[/=:]\s*)?(?=\d)|(^|[^\d.])1\s*:\s*(?=\d)/g, "$1$2 ")
    .replace(/(^|[^a-z])([a-z]{2})-([a-z])(?![a-z])/g, "$1$2$3")
    .replace(/\b(?:mk|mark)(?=[iv]+\b)/g, "")
    .replace(/\+|, with\b/g, " plus ");
  return (plain.match(/#\d+|\d+(?:\.\d+)?(?:\s*-\s*\d+(?:\.\d+)?)?|\p{L}+/gu) ?? [])
    .map((word) => (isNumber(word) ? word.split("-").map(Number).join("-") : (SYNONYMS.get(word) ?? word)))
    .filter((word) => !FILLER_WORDS.has(word));
}

export function isNumber(word: string): boolean {
  return /^\d/.test(word);
}

/** The model, after the maker unless it names the maker itself. */
export function fullName({ maker, model }: Named): string {
  const words = wordsOf(model);
  return wordsOf(maker).some((word) => words.includes(word)) ? model : `${maker} ${model}`.trim();
}

export function shareWord(a: readonly string[], b: readonly string[]): boolean {
  return a.some((word) => b.includes(word));
}

/** Narrows a list, unless nothing would be left. */
export function prefer<Item>(items: readonly Item[], isBetter: (item: Item) => boolean): readonly Item[] {
  const better = items.filter(isBetter);
  return better.length > 0 ? better : items;
}

const spellingsByEntry = /* @__PURE__ */ new WeakMap<Named, { maker: string[]; names: string[][] }>();

/** The words of an entry's maker, and those of each of its names without the maker's. */
export function spellingsOf(entry: Named & { readonly aliases?: readonly string[] }) {
  let spellings = spellingsByEntry.get(entry);
  if (!spellings) {
    const maker = wordsOf(entry.maker);
    const names = [entry.model, ...(entry.aliases ?? [])].map((name) =>
      wordsOf(name).filter((word) => !maker.includes(word)),
    );
    spellings = { maker, names };
    spellingsByEntry.set(entry, spellings);
  }
  return spellings;
}
