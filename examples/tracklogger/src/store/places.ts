import type { TrackPoint } from "@ediza/track";
import * as z from "zod";
import type { Place } from "../api.js";
import { check } from "../check.js";
import { TrackloggerError } from "../failure.js";
import { latitude, longitude, name, plainText, present } from "../values.js";
import type { Row } from "./schema.js";
import type { Store } from "./store.js";
import type { Origin } from "./tracks.js";

export interface StoredPlace extends Row<"places"> {
  point: TrackPoint;
  origin: Origin | null;
}

const radius = z.number().positive().max(100_000);
const placeSchema = z.strictObject({
  name,
  latitude,
  longitude,
  description: z.string().max(10_000).transform(plainText).optional(),
  radius: radius.nullable().optional(),
});
const changeSchema = placeSchema.partial();

export function listPlaces({ resolver, uri }: Store, { withAlerts = false } = {}): StoredPlace[] {
  const selection = withAlerts ? { radius: { gt: 0 } } : {};
  return resolver.query(uri("places"), { selection, sortOrder: "id" }).toArray() as StoredPlace[];
}

export function getPlace({ resolver, uri }: Store, id: number): StoredPlace {
  const place = resolver.query(uri("places/:id", { id })).first();
  if (!place) throw new TrackloggerError("not-found", `There is no place ${id}.`);
  return place as StoredPlace;
}

export function addPlace(store: Store, place: unknown): StoredPlace {
  const { radius = null, ...point } = check(placeSchema, place);
  if (!point.description) delete point.description;
  return getPlace(store, store.resolver.insert(store.uri("places"), { point, radius }).id!);
}

export function changePlace(store: Store, id: number, change: unknown): StoredPlace {
  const { radius, ...fields } = check(changeSchema, change);
  return store.transaction(() => {
    const point = { ...getPlace(store, id).point, ...fields };
    if (!point.description) delete point.description;
    store.resolver.update(
      store.uri("places/:id", { id }),
      radius === undefined ? { point } : { point, radius },
    );
    return getPlace(store, id);
  });
}

export function deletePlace(store: Store, id: number): void {
  store.resolver.delete(store.uri("places/:id", { id: getPlace(store, id).id }));
}

export function describePlace({ id, point, radius }: StoredPlace): Place {
  const { name = "", latitude, longitude, description, altitude } = point;
  return { id, name, latitude, longitude, radius, ...present({ description, altitude }) };
}

/** No track format has a field for an alert's radius, so it travels among the extras. */
export function toWaypoint({ point, radius }: StoredPlace): TrackPoint {
  return radius === null ? point : { ...point, extras: { ...point.extras, alertRadius: String(radius) } };
}

export function fromWaypoint(waypoint: TrackPoint): Pick<StoredPlace, "point" | "radius"> {
  const { extras: { alertRadius, ...extras } = {}, ...point } = waypoint;
  const parsed = radius.safeParse(Number(alertRadius));
  if (!parsed.success) return { point: waypoint, radius: null };
  return { point: Object.keys(extras).length > 0 ? { ...point, extras } : point, radius: parsed.data };
}
