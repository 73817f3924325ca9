/** A spreadsheet runs a cell that starts with one of these. Apostrophes before it are matched so that they survive. */
const FORMULA = /^'*[=+\-@＝＋－＠]/;

/** Puts an apostrophe before text that a spreadsheet would run. */
export const guardFormula = (text: string): string => (FORMULA.test(text) ? `'${text}` : text);

export const unguardFormula = (text: string): string =>
  text[0] === "'" && FORMULA.test(text) ? text.slice(1) : text;
