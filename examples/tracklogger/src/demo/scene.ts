import {
  createLocationManager,
  createManualProvider,
  createReplayProvider,
  distanceBetween,
} from "@ediza/location";
import { RECEIVER } from "../conventions.js";
import { addPlace } from "../store/places.js";
import { storePositions } from "../store/positions.js";
import { openStore, type Store } from "../store/store.js";
import { changeTrack, listTracks, type TimedPoint } from "../store/tracks.js";
import { generateHike, STEP_MS } from "./hike.js";
import { EDIZA_LAKE, HIGH_TRAIL } from "./trails.js";

const HIKE_START = Date.parse("2025-08-09T07:00:00-07:00");
const DAY_MS = 86_400_000;
const ALERT_RADIUS = 80;
/** The replay starts this far before Ediza Lake, so that the map has a track at once and an alert soon. */
const LEAD_IN_METRES = 400;

/** Returns the id of its track. */
function storeHike(store: Store, device: string, points: readonly TimedPoint[]): number {
  storePositions(
    store,
    device,
    points.map((point) => ({ point })),
  );
  return listTracks(store, { device }).at(-1)!.id;
}

/** Fills a new database with places, yesterday's hike and this morning's. Returns the time up to which the hike is stored. */
function prepareDatabase(database: string, hike: readonly TimedPoint[]): number {
  const store = openStore(database);
  try {
    return store.transaction(() => {
      if (listTracks(store).length + store.resolver.query(store.uri("places")).count() === 0) {
        for (const { name, latitude, longitude, altitude } of EDIZA_LAKE.filter(
          (landmark) => landmark.name,
        )) {
          addPlace(store, {
            name,
            latitude,
            longitude,
            description: `About ${altitude} m`,
            radius: ALERT_RADIUS,
          });
        }
        const yesterday = storeHike(store, "phone", generateHike(HIGH_TRAIL, HIKE_START - DAY_MS));
        changeTrack(store, yesterday, { name: "Thousand Island Lake", recording: false });
      }
      const stored = listTracks(store, { device: RECEIVER }).at(-1)?.endTime;
      if (stored) return stored;
      const lake = EDIZA_LAKE.find(({ name }) => name === "Ediza Lake")!;
      const morning = hike.slice(
        0,
        hike.findIndex((fix) => distanceBetween(fix, lake) < LEAD_IN_METRES),
      );
      return changeTrack(store, storeHike(store, RECEIVER, morning), { name: "Ediza Lake" }).endTime!;
    });
  } finally {
    store.close();
  }
}

/** Replays the hike, round after round, from where the database ends, into three receivers of different kinds. */
export function startScene(database: string, { rate }: { rate: number }) {
  const hike = generateHike(EDIZA_LAKE, HIKE_START);
  const firstStep = Math.max(0, Math.floor((prepareDatabase(database, hike) - HIKE_START) / STEP_MS) + 1);
  const rest = hike.map((_fix, index) => ({
    ...hike[(firstStep + index) % hike.length]!,
    time: HIKE_START + (firstStep + index) * STEP_MS,
  }));

  const none = { altitude: false, speed: false, bearing: false };
  const gps = createManualProvider({
    name: "gps",
    power: "high",
    altitude: true,
    speed: true,
    bearing: true,
  });
  const network = createManualProvider({ name: "network", accuracy: "coarse", power: "low", ...none });
  const messenger = createManualProvider({
    name: "satellite messenger",
    power: "medium",
    cost: true,
    ...none,
  });

  const player = createLocationManager({ providers: [createReplayProvider(rest, { rate, loop: true })] });
  player.subscribe().on("fix", (fix) => {
    const { latitude, longitude, time } = fix;
    gps.push(fix);
    messenger.push({ latitude, longitude, time, accuracy: 15 });
    network.push({
      latitude: Number(latitude.toFixed(3)),
      longitude: Number(longitude.toFixed(3)),
      time,
      accuracy: 120,
    });
  });
  return { providers: [gps, network, messenger], close: () => player.close() };
}
