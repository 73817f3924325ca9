/** Up to this many digits, and the power of ten that divides them, are exact as doubles. */
const EXACT_DIGITS = 15;

/** What `Number` gives for a short decimal such as `-46.5`, only sooner. Anything else is NaN. */
export function parseShortDecimal(text: string): number {
  const isNegative = text.charCodeAt(0) === 0x2d;
  if (text.length > EXACT_DIGITS) return Number.NaN;
  let digits = 0;
  let value = 0;
  let divisor = 0;
  for (let at = isNegative ? 1 : 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= 0x30 && code <= 0x39) {
      value = value * 10 + (code - 0x30);
      divisor *= 10;
      digits++;
    } else if (code === 0x2e && divisor === 0) divisor = 1;
    else return Number.NaN;
  }
  if (digits === 0) return Number.NaN;
  return (isNegative ? 0 - value : value) / (divisor || 1);
}

/** A number, or text that is one with a decimal point or comma. Anything else is NaN. */
export function toNumber(value: unknown): number {
  if (typeof value === "number") return value;
  if (typeof value !== "string") return Number.NaN;
  const short = parseShortDecimal(value);
  if (!Number.isNaN(short)) return short;
  if (/^\s*0[box]/i.test(value)) return Number.NaN;
  const number = Number(value);
  if (number === 0) return value.includes("0") ? 0 : Number.NaN;
  return Number.isNaN(number) ? Number(value.replace(",", ".").replace("\u2212", "-")) : number;
}

/** The shortest text that reads back as `value`, and never with an exponent, which XML Schema's decimals lack. */
export function formatDecimal(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e21) return BigInt(value).toString();
  if (size >= 1e-6 || size === 0) return String(value);
  const [digits, exponent] = size.toExponential().split("e");
  return `${value < 0 ? "-" : ""}0.${"0".repeat(-Number(exponent) - 1)}${digits!.replace(".", "")}`;
}

/** What spreadsheets and programs write for "no value". */
export const isBlank = (text: string): boolean =>
  /^(|-+|nan|n\/?a|#n\/a|null|none|nil|undefined|\\n)$/i.test(text);
