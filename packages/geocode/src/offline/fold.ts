/** Letters that Unicode does not split into a base and an accent. */
const LETTERS: Readonly<Record<string, string>> = {
  ß: "ss",
  ø: "o",
  æ: "ae",
  œ: "oe",
  ł: "l",
  đ: "d",
  ð: "d",
  þ: "th",
  ı: "i",
  ħ: "h",
};
const ABBREVIATIONS: Readonly<Record<string, string>> = {
  st: "saint",
  sankt: "saint",
  ste: "sainte",
  mt: "mount",
  ft: "fort",
};

/** Text as it is compared: lower case, no accents or punctuation, one space between words. */
export function fold(text: string): string {
  const lower = text.toLowerCase();
  const plain = /^[ -~]*$/.test(lower)
    ? lower
    : lower
        .normalize("NFKD")
        .replace(/\p{M}/gu, "")
        .replace(/[ßøæœłđðþıħ]/g, (letter) => LETTERS[letter]!);
  return plain
    .replace(/['’‘ʻʼ`]/g, "")
    .replace(/[^\p{L}\d]+/gu, " ")
    .trim();
}

/** Folded text with the usual abbreviations in full. A last word stays, since it may still be being typed. */
export const spellOut = (folded: string): string =>
  folded.replace(/\b(st|sankt|ste|mt|ft)(?= )/g, (word) => ABBREVIATIONS[word]!);

/** The folded forms of a name: Köln is typed as koln and as koeln, and St. Gallen also as saint gallen. */
export function spellings(name: string): string[] {
  const expanded = name
    .normalize()
    .replace(/[äöüø]/gi, "$&e")
    .replace(/å/gi, "aa");
  const forms = expanded === name ? [fold(name)] : [fold(name), fold(expanded)];
  return [...forms, ...forms.map(spellOut).filter((form) => !forms.includes(form))];
}
