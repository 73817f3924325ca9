import { refuse, WmsError } from "../error.js";
import type { UrlInput } from "../types.js";
import type { VendorParams } from "./types.js";

const WMS_PARAMETER =
  /^(?:SERVICE|REQUEST|VERSION|WMTVER|UPDATESEQUENCE|LAYERS?|STYLES?|[CS]RS|BBOX|WIDTH|HEIGHT|FORMAT|TRANSPARENT|BGCOLOR|EXCEPTIONS|TIME|ELEVATION|DIM_.+|QUERY_LAYERS|INFO_FORMAT|FEATURE_COUNT|[IJXY]|SLD_VERSION)$/;

export interface QueryEntry {
  /** The name and value as the URL spells them, still escaped. */
  name: string;
  value: string | undefined;
}

/** Characters. Servers and proxies refuse far shorter URLs. */
const MAX_URL_LENGTH = 2 ** 20;

export function urlText(field: string, input: UrlInput): string {
  const url = typeof input === "string" ? input : input?.href;
  if (typeof url !== "string" || !url.trim()) refuse(field, input, "the URL of a WMS");
  if (url.length <= MAX_URL_LENGTH) return url;
  throw new WmsError("limit-exceeded", `The URL has more than ${MAX_URL_LENGTH} characters.`, { field });
}

/**
 * A URL's address and its parameters by upper-case name; of two with one name the later stands.
 * `URL` is no use here: it refuses a relative address and re-escapes what the server's owner wrote.
 */
export function splitUrl(input: UrlInput): { address: string; query: Map<string, QueryEntry> } {
  const [, address = "", search = ""] = /^([^?#]*)\??([^#]*)/.exec(urlText("base", input).trim())!;
  const query = new Map<string, QueryEntry>();
  // A URL copied out of XML still has `&amp;`, and one that a careless client extended has a second `?`.
  for (const part of search.split(/&(?:amp;)*|\?(?=$|&|service=|request=)/i)) {
    const [, name, value] = /^([^=]*)(?:=(.*))?/s.exec(part)!;
    if (name) query.set(name.toUpperCase(), { name, value });
  }
  return { address, query };
}

function joinUrl(address: string, query: Map<string, QueryEntry>): string {
  const parts = [...query.values()].map(({ name, value }) =>
    value === undefined ? name : `${name}=${value}`,
  );
  return parts.length ? `${address}?${parts.join("&")}` : address;
}

/** The address of `url` with the parameters of `under` and `over`; those of `over` win. */
export function mergeParams(url: string, under: string, over: string): string {
  return joinUrl(splitUrl(url).address, new Map([...splitUrl(under).query, ...splitUrl(over).query]));
}

/** Decimal digits only: some servers cannot read `1e-7`. */
function formatNumber(value: number): string {
  const text = String(value);
  return text.includes("e-") ? value.toFixed(20).replace(/\.?0+$/, "") : text;
}

/** One value, or a list with literal commas between its separately escaped items. */
export function escapeValue(field: string, value: unknown): string {
  if (Array.isArray(value)) return value.map((item) => escapeValue(field, item)).join(",");
  let text: string;
  if (value instanceof Date && !Number.isNaN(value.getTime()))
    text = value.toISOString().replace(".000Z", "Z");
  else if (typeof value === "number" && Number.isFinite(value)) text = formatNumber(value);
  else if (typeof value === "string" || typeof value === "boolean") text = String(value);
  else refuse(field, value, "text, a finite number or a valid Date");
  if (/\p{Surrogate}/u.test(text)) refuse(field, text, "well-formed Unicode");
  return encodeURIComponent(text).replace(/%3A/g, ":").replace(/%2F/g, "/");
}

/** `base` without its WMS parameters, then `standard` (escaped already), then `vendor`. No name appears twice. */
export function buildUrl(
  base: UrlInput,
  standard: Record<string, string | undefined>,
  vendor: VendorParams = {},
): string {
  const { address, query } = splitUrl(base);
  for (const name of query.keys()) if (WMS_PARAMETER.test(name)) query.delete(name);
  for (const [name, value] of Object.entries(standard)) {
    if (value !== undefined) query.set(name, { name, value });
  }
  for (const [given, value] of Object.entries(vendor)) {
    if (value === undefined) continue;
    const name = escapeValue("params", given);
    const key = name.toUpperCase();
    if (!name || standard[key] !== undefined) {
      refuse("params", given, "the name of a parameter that the other options do not set");
    }
    query.set(key, { name, value: escapeValue(`params.${given}`, value) });
  }
  return joinUrl(address, query);
}
