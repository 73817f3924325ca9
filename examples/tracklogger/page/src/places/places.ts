import { signal } from "@preact/signals";
import { onConnect, onEvent } from "../service/connection.js";
import { createRefresher } from "../service/refresher.js";
import { request } from "../service/request.js";
import type { NewPlace, Place } from "../service/types.js";
import { stored } from "../storage/stored.js";

/** The browser's storage holds about 5 MB in all. */
const COPY_LIMITS = { places: 2000, characters: 300 };

const copy = stored("places", [], { shared: false });

/** The browser's own copy until the service has answered, and undefined without either. */
export const places = signal<Place[] | undefined>(copy.peek().length ? copy.peek() : undefined);

function keepCopy(list: Place[]) {
  const cut = (text: string) => text.slice(0, COPY_LIMITS.characters);
  copy.value = [...list.filter(({ radius }) => radius), ...list.filter(({ radius }) => !radius).reverse()]
    .slice(0, COPY_LIMITS.places)
    .map((place) => ({
      ...place,
      name: cut(place.name),
      description: place.description && cut(place.description),
    }));
}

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
    keepCopy(places.value);
  }, 200);
  onEvent("places", refresh);
  onConnect(async () => refresh());
}
