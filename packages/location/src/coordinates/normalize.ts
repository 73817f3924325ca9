/** Folds the marks that keyboards, word processors and web pages substitute for one another. */
function foldMarks(text: string): string {
  return text
    .replace(/[º˚∘*]/g, "°")
    .replace(/[′’‘´`ʹʼ]/g, "'")
    .replace(/[″”“ʺ]|''/g, '"')
    .normalize("NFKC")
    .replace(/[−–—‐‒]/g, "-")
    .replace(/[\s\u200e\u200f()[\]]+/g, " ")
    .trim();
}

/** The s of `33d30m36s` is seconds, unless it alone is a capital or the other coordinate's seconds have no mark. */
function markSeconds(text: string): string {
  const seconds = /(\d ?m(?:in)? ?[\d.,]+)(s)(?=[nsew]?(?![a-z]))/gi;
  const unmarked = /\d ?m(?:in)? ?[\d.,]*\d ?[new](?![a-z])/i.test(text);
  return text.replace(seconds, (whole, before: string, mark: string, at: number) => {
    const isLast = !/[a-z]/i.test(text[at + whole.length] ?? "");
    return isLast && (unmarked || (mark === "S" && before.includes("m"))) ? whole : `${before}"`;
  });
}

/** Nautical notices write `33-30.6S`. Only with a hemisphere can the hyphen not be a minus sign. */
function splitHyphens(text: string): string {
  return text.replace(/\d+(?:-[\d.,]+){1,2}(?= ?[nsew])|(?<=[nsew] ?)\d+(?:-[\d.,]+){1,2}/g, (parts) =>
    parts.replaceAll("-", ":"),
  );
}

/** Aviation and NMEA run the parts together, `333036S` or `15115.3,E`, with two or three digits of degrees. */
function splitPacked(text: string): string {
  // Text that begins with a hemisphere has each one before its number.
  const patterns = /^[nsew] ?\d/.test(text)
    ? [
        /(?<=[ns] ?)(\d\d)(\d\d)(\d\d)?(\.\d+)?(?![\d.])/g,
        /(?<=[ew] ?)(\d{3})(\d\d)(\d\d)?(\.\d+)?(?![\d.])/g,
      ]
    : [
        /(?<![\d.]|\d,)(\d\d)(\d\d)(\d\d)?(\.\d+)?,? ?(?=[ns])/g,
        /(?<![\d.]|\d,)(\d{3})(\d\d)(\d\d)?(\.\d+)?,? ?(?=[ew])/g,
      ];
  const split = (_: string, degrees: string, minutes: string, seconds?: string, fraction = "") =>
    `${degrees}:${minutes}${seconds ? `:${seconds}` : ""}${fraction}`;
  return patterns.reduce((partly, pattern) => partly.replace(pattern, split), text);
}

/** Typed coordinates in lower case, with one spelling of each mark. */
export function normalize(text: string): string {
  return splitPacked(splitHyphens(markSeconds(foldMarks(text)).toLowerCase()));
}
