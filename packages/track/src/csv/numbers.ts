export type DecimalMark = "." | ",";

const PLAIN = /^[+-]?\d+(\.\d+)?$/;

/** Typographic and accountants' minus signs, and full-width digits, as plain ASCII. */
function toAscii(text: string): string {
  return text
    .normalize("NFKC")
    .replace(/[\u2212\u2013]/g, "-")
    .replace(/^'/, "")
    .replace(/^\((.*)\)$|^(.*\d)-$/, "-$1$2");
}

/** A sign and digits with `mark` for decimals and perhaps another mark between thousands, or NaN. */
function parseDigits(text: string, mark: DecimalMark): number {
  const grouped =
    mark === "." ? /^[+-]?[1-9]\d{0,2}([, '’]\d{3})+(\.\d*)?$/ : /^[+-]?[1-9]\d{0,2}([. '’]\d{3})+(,\d*)?$/;
  const digits = grouped.test(text) ? text.replace(mark === "." ? /[, '’]/g : /[. '’]/g, "") : text;
  // A lone mark that cannot be grouping thousands marks decimals, whichever the rest of the file uses.
  return /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i.test(digits)
    ? Number(digits.replace(",", "."))
    : Number.NaN;
}

/** Whether the value of `text` depends on the decimal mark, as that of `1.234` does. */
export const dependsOnMark = (text: string): boolean => /^[+-]?[1-9]\d{0,2}[.,]\d{3}(?!\d|[.,])/.test(text);

/** The number in a cell, or NaN, and the unit that follows it. */
export function parseQuantity(text: string, mark: DecimalMark): { value: number; unit: string } {
  if (mark === "." && PLAIN.test(text)) return { value: Number(text), unit: "" };
  if (text.length > 64) return { value: Number.NaN, unit: "" };
  const [, digits = "", unit = ""] = /^(.*\d[.,]?)\s*(\D*)$/.exec(toAscii(text)) ?? [];
  const value = parseDigits(digits, mark);
  return { value: Number.isNaN(value) ? parseDigits(digits, mark === "." ? "," : ".") : value, unit };
}

const SEXAGESIMAL =
  /^([+-]?)\s*(\d+(?:\.\d+)?)\s*(?:[°od:]|deg)?\s*(?:(\d+(?:\.\d+)?)\s*['′’:]?\s*(?:(\d+(?:\.\d+)?)\s*(?:["”]|''|′′)?)?)?$/;

/** Degrees from `46.5`, `46,5`, `46.5 N`, `W 7° 15.5'` or `46°30'15"N`, or NaN. `hemispheres` is `"NS"` or `"EW"`. */
export function parseCoordinate(text: string, hemispheres: "NS" | "EW"): number {
  if (PLAIN.test(text)) return Number(text);
  if (text.length > 48) return Number.NaN;
  // No coordinate in degrees has thousands, so a comma marks decimals.
  const ascii = toAscii(text).replaceAll(",", ".");
  if (/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(ascii)) return Number(ascii);
  const [, before = "", body = "", after = ""] = /^([NSEW]?)\s*(.*?)\s*([NSEW]?)$/i.exec(ascii) ?? [];
  const letter = (before + after).toUpperCase();
  const [, sign, degrees, minutes, seconds] = SEXAGESIMAL.exec(body) ?? [];
  const isWholeBefore = (part: string | undefined, larger = "") =>
    part === undefined || (Number(part) < 60 && !larger.includes("."));
  if (letter.length > 1 || !hemispheres.includes(letter)) return Number.NaN;
  if (!isWholeBefore(minutes, degrees) || !isWholeBefore(seconds, minutes)) return Number.NaN;
  const size = Number(degrees) + Number(minutes ?? 0) / 60 + Number(seconds ?? 0) / 3600;
  return sign === "-" || letter === hemispheres[1] ? 0 - size : size;
}

/** Whether a cell holds well-known text of another shape than one point. */
export const isWktShape = (text: string): boolean =>
  /^(SRID=\d+;)?(MULTI[A-Z]+|LINESTRING|POLYGON|GEOMETRYCOLLECTION) ?[ZM]* ?\(/i.test(text);

/** The latitude and longitude texts in one cell: `46.5, 7.25`, `46°30'N 7°15'E` or `POINT (7.25 46.5)`. */
export function splitPosition(text: string): [latitude: string, longitude: string] {
  if (text.length > 128 || isWktShape(text)) return [text, ""];
  const wkt = /POINT\s*Z?M?\s*\(\s*(\S+)\s+([^\s)]+)/i.exec(text);
  if (wkt) return [wkt[2]!, wkt[1]!];
  const pair = text.replace(/^\(|\)$/g, "");
  for (const separator of [/\s*;\s*/, /,\s+/, /\s+/, /,/]) {
    const parts = pair.split(separator);
    if (parts.length === 2) return [parts[0]!, parts[1]!];
  }
  const [, latitude = text, longitude = ""] =
    /^(\d[^NS]*[NS]|[NS][^EW]*?)[\s,]*([\dEW].*[EW]|[EW].*)$/.exec(pair) ?? [];
  return [latitude, longitude];
}
