import { LRUCache } from "lru-cache";
import * as z from "zod";
import { GeocodeError } from "../error.js";
import type { Box, Place } from "../model.js";
import { resolveOptions, type ServerOptions } from "./options.js";
import { requestJson } from "./request.js";
import { MAX_WAIT_MS, throttleFor } from "./throttle.js";

export const OSM_ATTRIBUTION = "© OpenStreetMap contributors, ODbL";

export type QueryParameters = Record<string, string | number | undefined>;

/** Gets a reply that matches `schema`, from the cache or else in its turn and with retries. */
export type Ask = <Reply>(
  path: string,
  parameters: QueryParameters,
  schema: z.ZodType<Reply>,
  signal: AbortSignal,
) => Promise<Reply>;

const FIRST_BACKOFF_MS = 1000;
/** Characters of all cached replies together. */
const MAX_CACHE_SIZE = 32 * 1_048_576;

const isPassing = ({ code, status = 0 }: GeocodeError) =>
  code === "network-error" ||
  code === "timeout" ||
  status === 408 ||
  status === 429 ||
  (status >= 500 && status !== 501);

export function connect(options: ServerOptions, publicUrl: string): Ask {
  const settings = resolveOptions(options, publicUrl);
  const { host, clock, intervalMs } = settings;
  const throttle = throttleFor(host, clock);
  const cache =
    settings.cacheEntries > 0
      ? new LRUCache<string, { reply: unknown; time: number }>({
          max: settings.cacheEntries,
          maxSize: MAX_CACHE_SIZE,
          sizeCalculation: ({ reply }) => JSON.stringify(reply).length,
        })
      : undefined;

  function cached(url: string): unknown {
    const entry = cache?.get(url);
    return entry && clock.now() - entry.time < settings.cacheAgeMs ? entry.reply : undefined;
  }

  async function withRetries(url: string, signal: AbortSignal): Promise<unknown> {
    for (let attempt = 0; ; attempt++) {
      await throttle.waitOutPause(signal);
      try {
        const reply = await requestJson(url, settings, signal);
        throttle.pauseFor(intervalMs, false);
        return reply;
      } catch (error) {
        const fault =
          error instanceof GeocodeError && !signal.aborted && isPassing(error) ? error : undefined;
        const askedMs = fault?.retryAfterMs ?? 0;
        const backoffMs = fault ? Math.min(MAX_WAIT_MS, FIRST_BACKOFF_MS * 2 ** attempt) : 0;
        throttle.pauseFor(Math.max(intervalMs, backoffMs, askedMs), askedMs > intervalMs);
        if (!fault || attempt >= settings.retries || askedMs > MAX_WAIT_MS) throw error;
      }
    }
  }

  return async <Reply>(
    path: string,
    parameters: QueryParameters,
    schema: z.ZodType<Reply>,
    signal: AbortSignal,
  ) => {
    const pairs = Object.entries(parameters).flatMap(([name, value]) =>
      value === undefined ? [] : `${name}=${encodeURIComponent(value)}`,
    );
    const url = `${settings.base}${path}?${[settings.query ?? [], pairs].flat().join("&")}`;

    async function fetchAndCheck(): Promise<Reply> {
      const result = schema.safeParse(await withRetries(url, signal));
      if (!result.success) {
        const { path: where, message } = result.error.issues[0]!;
        throw new GeocodeError(
          "invalid-reply",
          `The reply from ${host} is not this kind of geocoder's (${[...where, message].join(": ")}). Check the url option.`,
          { cause: result.error },
        );
      }
      cache?.set(url, { reply: result.data, time: clock.now() });
      return result.data;
    }

    // The cache is tried again in its turn, so that equal look-ups made together cost one request.
    return (cached(url) ??
      (await throttle.inTurn(
        async () => cached(url) ?? fetchAndCheck(),
        settings.maxQueued,
        signal,
      ))) as Reply;
  };
}

/** A list of which only the first `most` are read, since checking a million items would take a gigabyte. */
export const listOf = <Item>(item: z.ZodType<Item>, most: number) =>
  z.preprocess((value) => (Array.isArray(value) ? value.slice(0, most) : value), z.array(item));

/** Degrees to 1 cm, and never with an exponent. */
export const degrees = (value: number): string => value.toFixed(7).replace(/\.?0+$/, "");

/** Searches each half of a box that crosses the antimeridian, and interleaves their results. */
export async function searchEachBox(
  boxes: Box[] | undefined,
  search: (box: Box | undefined) => Promise<Place[]>,
): Promise<Place[]> {
  const ranked: [number, Place][] = [];
  for (const box of boxes ?? [undefined]) {
    const fresh = (await search(box)).filter(({ id }) => !id || !ranked.some(([, seen]) => seen.id === id));
    ranked.push(...fresh.entries());
  }
  return ranked.sort(([a], [b]) => a - b).map(([, place]) => place);
}
