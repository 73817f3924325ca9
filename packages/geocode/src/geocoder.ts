import { checkedPosition, checkMethods, checkOptions, invalidArgument, optionalText } from "./check.js";
import { GeocodeError } from "./error.js";
import { contains, distanceBetween, splitBox } from "./geometry.js";
import type { Box, Geocoder, LookupOptions, Place, Position } from "./model.js";

/** Options after checking, with their defaults. */
export interface Lookup {
  locale: string | undefined;
  limit: number;
  /** None crosses the antimeridian. */
  boxes: Box[] | undefined;
  /** Aborts with the caller's signal, and when the geocoder closes. */
  signal: AbortSignal;
}

/** What differs between Nominatim, Photon and a gazetteer. */
export interface Source {
  attribution: string;
  search(query: string, lookup: Lookup, near: Position | undefined): Promise<Place[]> | Place[];
  reverse(position: Position, lookup: Lookup, maxDistance: number): Promise<Place[]> | Place[];
}

const MAX_QUERY_LENGTH = 1000;
export const LOOKUP_OPTIONS = ["locale", "limit", "bbox", "signal"] as const;

/** Takes `de_CH.UTF-8`, as the LANG variable gives it, as well as `de-CH`. */
function checkedLocale(locale: string | undefined): string | undefined {
  const tag = optionalText("locale", locale)
    ?.replace(/[.@].*/, "")
    .replaceAll("_", "-");
  if (tag === undefined) return undefined;
  if (!/^[a-z]{2,3}(-[a-z\d]{1,8}){0,16}$/i.test(tag))
    throw invalidArgument("locale", 'a language tag such as "de-CH"', locale);
  return tag;
}

function checkedBoxes(bbox: Readonly<Box> | undefined): Box[] | undefined {
  if (bbox == null) return undefined;
  const isBox =
    Array.isArray(bbox) &&
    bbox.length === 4 &&
    bbox.every(Number.isFinite) &&
    bbox[1] <= bbox[3] &&
    bbox[1] <= 90 &&
    bbox[3] >= -90;
  if (!isBox) throw invalidArgument("bbox", "[west, south, east, north] in degrees", bbox);
  return splitBox(bbox);
}

/** One line, so that queries that differ only in spacing share a cached reply. */
function checkedQuery(query: string): string {
  if (typeof query !== "string") throw invalidArgument("The query", "text", query);
  if (query.length > MAX_QUERY_LENGTH) {
    const message = `The query has ${query.length} characters; the limit is ${MAX_QUERY_LENGTH}.`;
    throw new GeocodeError("limit-exceeded", message);
  }
  return query
    .replace(/[\s\p{Cc}\p{Cs}]+/gu, " ")
    .trim()
    .normalize();
}

const withDistances = (places: Place[], from: Position) =>
  places.map((place) => ({ ...place, distance: distanceBetween(from, place) }));

/** Gives a source the checks, filters, aborting and closing that every geocoder has. `run` gives them to more. */
export function createGeocoder(source: Source, defaultLocale: string | undefined) {
  const fallbackLocale = checkedLocale(defaultLocale);
  const running = new Set<AbortController>();
  let closed = false;
  const closedError = () => new GeocodeError("closed", "The geocoder is closed. Create another.");

  async function run<Options extends LookupOptions>(
    options: Options,
    known: readonly (keyof Options & string)[],
    defaultLimit: number,
    find: (lookup: Lookup) => Promise<Place[]> | Place[],
  ): Promise<Place[]> {
    checkOptions("options", options, known);
    const { limit = defaultLimit, signal } = options;
    if (!Number.isInteger(limit) || limit < 1) throw invalidArgument("limit", "a whole number from 1", limit);
    const locale = checkedLocale(options.locale) ?? fallbackLocale;
    const boxes = checkedBoxes(options.bbox);
    checkMethods("signal", signal, ["addEventListener", "removeEventListener"]);
    if (closed) throw closedError();
    if (signal?.aborted) throw signal.reason;

    const controller = new AbortController();
    const abort = () => controller.abort(signal?.reason);
    signal?.addEventListener("abort", abort);
    running.add(controller);
    try {
      return (await find({ locale, limit, boxes, signal: controller.signal })).slice(0, limit);
    } finally {
      signal?.removeEventListener("abort", abort);
      running.delete(controller);
    }
  }

  const geocoder: Geocoder = {
    attribution: source.attribution,
    search: (query, options = {}) =>
      run(options, [...LOOKUP_OPTIONS, "near"], 10, async (lookup) => {
        const text = checkedQuery(query);
        const near = options.near == null ? undefined : checkedPosition("near", options.near);
        const places = text === "" ? [] : await source.search(text, lookup, near);
        return near ? withDistances(places, near) : places;
      }),
    reverse: (position, options = {}) =>
      run(options, [...LOOKUP_OPTIONS, "maxDistance"], 1, async (lookup) => {
        const { maxDistance = Number.POSITIVE_INFINITY } = options;
        if (typeof maxDistance !== "number" || !(maxDistance > 0))
          throw invalidArgument("maxDistance", "a number of metres above 0", maxDistance);
        const from = checkedPosition("The position", position);
        return withDistances(await source.reverse(from, lookup, maxDistance), from)
          .filter((place) => place.distance <= maxDistance && contains(lookup.boxes, place))
          .sort((a, b) => a.distance - b.distance);
      }),
    close() {
      closed = true;
      for (const controller of running) controller.abort(closedError());
    },
  };
  return { geocoder, run };
}
