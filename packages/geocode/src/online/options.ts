import { checkMethods, checkOptions, invalidArgument, optionalText } from "../check.js";
import { type Clock, systemClock } from "./clock.js";

/** The part of `fetch` that is used. */
export type Fetch = (
  url: string,
  init: { headers: Record<string, string>; signal: AbortSignal },
) => Promise<Response>;

/** Replies kept in memory. */
export interface CacheOptions {
  /** Default 500. With 0, none is kept. */
  maxEntries?: number;
  /** Default a day. */
  maxAgeMs?: number;
}

export interface ServerLimits {
  /** Size of a reply. Default 4 MiB. */
  maxBytes?: number;
  /** Look-ups that may wait their turn. Default 100. */
  maxQueued?: number;
}

export interface ServerOptions {
  /** Names your application to the server, as its terms require: `"TrailNotes/2.1 (https://example.org)"`. */
  appName: string;
  /** The server's base URL. A query in it, such as a key, goes with every request. Default the public server. */
  url?: string;
  /** For look-ups that name none. */
  locale?: string;
  /** The pause between a reply and the next request to that server, from any geocoder. Default 1000. */
  intervalMs?: number;
  /** For each attempt, reply included. Default 10,000. */
  timeoutMs?: number;
  /** Further attempts after a network fault, a timeout, or HTTP 408, 429 or 5xx. Default 2. */
  retries?: number;
  cache?: CacheOptions;
  limits?: ServerLimits;
  fetch?: Fetch;
  clock?: Clock;
}

export const SERVER_OPTIONS = [
  "appName",
  "url",
  "locale",
  "intervalMs",
  "timeoutMs",
  "retries",
  "cache",
  "limits",
  "fetch",
  "clock",
] as const;

/** Timers fire at once when asked for more. */
const MAX_DELAY_MS = 2 ** 31 - 1;

function within(name: string, value: number, max = Number.POSITIVE_INFINITY): number {
  if (!(typeof value === "number" && value >= 0)) throw invalidArgument(name, "a number from 0", value);
  return Math.min(value, max);
}

function headersFor(appName: string): Record<string, string> {
  if (typeof appName !== "string" || appName.trim() === "" || /[\p{Cc}\p{Cs}]/u.test(appName)) {
    throw invalidArgument(
      "appName",
      "one line that names your application, as the servers' terms require",
      appName,
    );
  }
  // A page is named by its Referer, and a User-Agent of its own would cost a preflight request.
  const inBrowser = "document" in globalThis || "WorkerGlobalScope" in globalThis;
  const userAgent = appName.trim().replace(/[^ -~]+/g, encodeURIComponent);
  return { Accept: "application/json", ...(inBrowser ? {} : { "User-Agent": userAgent }) };
}

export function resolveOptions(options: ServerOptions, publicUrl: string) {
  const headers = headersFor(options.appName);
  const url = optionalText("url", options.url) ?? publicUrl;
  checkOptions("cache", options.cache ?? {}, ["maxEntries", "maxAgeMs"]);
  checkOptions("limits", options.limits ?? {}, ["maxBytes", "maxQueued"]);
  checkMethods("clock", options.clock, ["now", "setTimeout", "clearTimeout"]);
  if (options.fetch != null && typeof options.fetch !== "function")
    throw invalidArgument("fetch", "a function", options.fetch);
  if (options.timeoutMs === 0) throw invalidArgument("timeoutMs", "above 0, or Infinity for none", 0);
  const [, base, host, query] = /^(https?:\/\/([^\s/?#@]+)(?:\/[^\s?#]*)?)(?:\?([^\s#]*))?$/i.exec(url) ?? [];
  if (!base || !host)
    throw invalidArgument("url", "an http or https URL without a user name", url.replace(/^.*@/s, "…@"));
  return {
    headers,
    base: base.replace(/\/$/, ""),
    host: host.toLowerCase(),
    query,
    intervalMs: within("intervalMs", options.intervalMs ?? 1000, MAX_DELAY_MS),
    timeoutMs: within("timeoutMs", options.timeoutMs ?? 10_000, MAX_DELAY_MS),
    retries: within("retries", options.retries ?? 2),
    cacheEntries: Math.floor(within("cache.maxEntries", options.cache?.maxEntries ?? 500, 1e6)),
    cacheAgeMs: within("cache.maxAgeMs", options.cache?.maxAgeMs ?? 86_400_000),
    maxBytes: within("limits.maxBytes", options.limits?.maxBytes ?? 4 * 1_048_576),
    maxQueued: within("limits.maxQueued", options.limits?.maxQueued ?? 100),
    fetch: options.fetch ?? ((address, init) => fetch(address, init)),
    clock: options.clock ?? systemClock,
  } satisfies Record<string, unknown> & { fetch: Fetch };
}

export type Settings = ReturnType<typeof resolveOptions>;
