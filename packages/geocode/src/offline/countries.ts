import { spellings } from "./fold.js";

const COMMON_NAMES: Readonly<Record<string, string[]>> = {
  US: ["usa", "united states of america"],
  GB: ["uk", "great britain"],
  CZ: ["czech republic"],
  TR: ["turkey"],
  KR: ["korea"],
  NL: ["holland", "the netherlands"],
  AE: ["uae"],
};

/** Returns the function that names a country in `locale`. It gives the code itself where the runtime has no names. */
export function countryNamer(locale = "en"): (code: string) => string {
  let names: Intl.DisplayNames | undefined;
  try {
    names = new Intl.DisplayNames([locale, "en"], { type: "region" });
  } catch {
    // Hermes has no Intl.DisplayNames.
  }
  return (code) => (/^[A-Z]{2}$/.test(code) && names?.of(code)) || code;
}

/** Returns the function that gives the folded names that someone using `locale` may type for a country. */
export function countrySpeller(locale: string | undefined): (code: string) => string[] {
  const namers = [countryNamer(), countryNamer(locale)];
  const known = new Map<string, string[]>();
  return (code) => {
    if (!known.has(code))
      known.set(
        code,
        [code, ...namers.map((name) => name(code)), ...(COMMON_NAMES[code] ?? [])].flatMap(spellings),
      );
    return known.get(code)!;
  };
}
