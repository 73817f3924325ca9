import { signal } from "@preact/signals";
import { onConnect, onEvent } from "../service/connection.js";
import { createRefresher } from "../service/refresher.js";
import { request } from "../service/request.js";
import type { NewPlace, Place } from "../service/types.js";

/** Undefined until the service has answered. */
export const places = signal<Place[] | undefined>(undefined);

export const nameOf = ({ name }: Pick<Place, "name">): string => name || "Unnamed place";

export async function savePlace(body: NewPlace, id?: number): Promise<Place> {
  const saved = await (id === undefined
    ? request("POST /api/places", { body })
    : request("PATCH /api/places/:id", { id, body }));
  places.value = [...(places.value ?? []).filter((place) => place.id !== saved.id), saved];
  return saved;
}

export async function deletePlace(id: number): Promise<void> {
  await request("DELETE /api/places/:id", { id });
  places.value = places.value?.filter((place) => place.id !== id);
}

export function startPlaces(): void {
  const refresh = createRefresher(async () => {
    places.value = (await request("GET /api/places")).places;
  }, 200);
  onEvent("places", refresh);
  onConnect(async () => refresh());
}
