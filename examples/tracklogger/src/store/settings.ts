import * as z from "zod";
import type { Settings } from "../api.js";
import { check } from "../check.js";
import { checkLimit } from "../failure.js";
import { name, speedUnit, webAddress } from "../values.js";
import type { Store } from "./store.js";

const DEFAULTS: Settings = {
  logging: true,
  criteria: {},
  minTimeMs: 1000,
  minDistance: 0,
  geocoder: { service: "offline" },
  speedUnits: {},
};

const MAX_SPEED_UNITS = 1000;

const flag = z.boolean().optional();
const changeSchema = z
  .strictObject({
    logging: z.boolean(),
    criteria: z.strictObject({
      accuracy: z.enum(["fine", "coarse"]).optional(),
      power: z.enum(["low", "medium", "high"]).optional(),
      altitude: flag,
      speed: flag,
      bearing: flag,
      costAllowed: flag,
    }),
    minTimeMs: z.number().min(0).max(1_800_000),
    minDistance: z.number().min(0).max(100_000),
    geocoder: z.strictObject({
      service: z.enum(["offline", "nominatim", "photon"]),
      url: webAddress.max(2000).optional(),
    }),
    speedUnits: z.record(name, speedUnit),
  })
  .partial();

export function readSettings({ resolver, uri }: Store): Settings {
  const stored = Array.from(resolver.query(uri("settings")), ({ key, value }) => [key, value]);
  return { ...DEFAULTS, ...Object.fromEntries(stored) };
}

/** Checks and stores the keys that `change` has. */
export function changeSettings(store: Store, change: unknown): Settings {
  const { speedUnits } = Object(change);
  checkLimit(
    "speedUnits",
    speedUnits instanceof Object ? Object.keys(speedUnits).length : 0,
    MAX_SPEED_UNITS,
    "devices",
  );
  const rows = Object.entries(check(changeSchema, change)).map(([key, value]) => ({ key, value }));
  store.resolver.bulkInsert(store.uri("settings"), rows, { onConflict: "update" });
  return readSettings(store);
}
