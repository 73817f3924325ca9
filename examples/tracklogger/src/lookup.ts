import {
  type Box,
  createGazetteer,
  createNominatim,
  createPhoton,
  type Gazetteer,
  GeocodeError,
  type Geocoder,
  type Position,
} from "@ediza/geocode";
import { loadCities } from "@ediza/geocode/node";
import { distanceBetween, formatPosition, LocationError, parseGeoUri, parsePosition } from "@ediza/location";
import type { Lookup, Settings, Towns } from "./api.js";
import { listPlaces } from "./store/places.js";
import type { Store } from "./store/store.js";

const APP_NAME = "Ediza-tracklogger";
/** Metres within which one of the user's places answers "what is here". */
const NEARBY = 1000;
const MAX_OWN_RESULTS = 5;
const MAX_TOWNS = 60;

type Result = Lookup["results"][number];
interface Options {
  locale?: string;
  signal?: AbortSignal;
}

/** A position, if the text is one; otherwise the name to search for. */
function readQuery(text: string): Result | string {
  try {
    const { latitude, longitude, label, query } = /^geo:/i.test(text)
      ? parseGeoUri(text)
      : { ...parsePosition(text), label: undefined, query: undefined };
    if (query !== undefined || latitude === undefined || longitude === undefined) return query ?? text;
    return { latitude, longitude, label: label ?? formatPosition({ latitude, longitude }), address: {} };
  } catch (error) {
    if (error instanceof LocationError) return text;
    throw error;
  }
}

/** Search and reverse look-up: the user's own places first, then the chosen geocoder's. */
export function createLookups(store: Store, chosen: () => Settings["geocoder"]) {
  let cities: Promise<Gazetteer> | undefined;
  let server: { key: string; geocoder: Geocoder } | undefined;
  let ownPlaces: Geocoder | undefined;
  store.resolver.observe(store.uri("places"), () => {
    ownPlaces = undefined;
  });

  function offlineGeocoder(): Promise<Gazetteer> {
    cities ??= loadCities();
    return cities;
  }

  function onlineGeocoder(): Geocoder | undefined {
    const { service, url } = chosen();
    if (service === "offline") return undefined;
    if (server?.key !== `${service} ${url}`) {
      server?.geocoder.close();
      // No retries: the offline answer is at hand, and someone is waiting.
      const geocoder = (service === "photon" ? createPhoton : createNominatim)({
        appName: APP_NAME,
        url,
        retries: 0,
      });
      server = { key: `${service} ${url}`, geocoder };
    }
    return server.geocoder;
  }

  async function ask(question: (geocoder: Geocoder, isOwn: boolean) => Promise<Result[]>): Promise<Lookup> {
    ownPlaces ??= createGazetteer(
      listPlaces(store).flatMap(({ id, point: { name, latitude, longitude } }) =>
        name ? [{ id: String(id), name, latitude, longitude }] : [],
      ),
    );
    const own = (await question(ownPlaces, true))
      .slice(0, MAX_OWN_RESULTS)
      .map(({ id, ...place }) => ({ ...place, placeId: Number(id) }));
    const answer = async (geocoder: Geocoder) => ({
      results: [...own, ...(await question(geocoder, false))],
      attribution: geocoder.attribution,
    });

    let notice: string | undefined;
    try {
      const online = onlineGeocoder();
      if (online) return await answer(online);
    } catch (error) {
      if (!(error instanceof GeocodeError)) throw error;
      notice = error.message;
    }
    return { ...(await answer(await offlineGeocoder())), notice };
  }

  return {
    async search(text: string, options: Options & { near?: Position }): Promise<Lookup> {
      const query = readQuery(text);
      if (typeof query === "string") return ask((geocoder) => geocoder.search(query, options));
      return {
        results: [{ ...query, distance: options.near && distanceBetween(options.near, query) }],
        attribution: "",
      };
    },
    reverse: (position: Position, options: Options) =>
      ask((geocoder, isOwn) =>
        geocoder.reverse(position, isOwn ? { ...options, maxDistance: NEARBY } : options),
      ),
    /** The largest towns in a box, to label the offline map. */
    async towns(bbox: Box): Promise<Towns> {
      const gazetteer = await offlineGeocoder();
      const places = await gazetteer.largest({ bbox, limit: MAX_TOWNS });
      return {
        towns: places.map(({ label, name = label, latitude, longitude, population = 0 }) => ({
          name,
          latitude,
          longitude,
          population,
        })),
        attribution: gazetteer.attribution,
      };
    },
    close: () => server?.geocoder.close(),
  };
}
