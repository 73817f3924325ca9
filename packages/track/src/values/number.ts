/** A number, or text that is one with a decimal point or comma. Anything else is NaN. */
export function toNumber(value: unknown): number {
  if (typeof value === "number") return value;
  if (typeof value !== "string") return Number.NaN;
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
