import type { TrackPoint } from "@ediza/track";
import { fromWaypoint, listPlaces, type StoredPlace } from "../store/places.js";
import type { Store } from "../store/store.js";
import type { Origin } from "../store/tracks.js";
import { covers, type Tolerance, toleranceBetween } from "./covers.js";

/** Cells are wider than any tolerance, so a place's twin is in its own cell or a neighbour. */
const CELLS_PER_DEGREE = 1e5;
const CELLS_PER_TURN = 360 * CELLS_PER_DEGREE;
/** Keeps the time linear when thousands of different places share one spot. */
const MAX_TRIES_PER_CELL = 100;
const AROUND = [0, -1, 1].flatMap((east) => [0, -1, 1].map((north) => [east, north] as const));

function cellOf({ longitude, latitude }: TrackPoint, east = 0, north = 0): number {
  const column = (Math.round(longitude * CELLS_PER_DEGREE) + east + CELLS_PER_TURN) % CELLS_PER_TURN;
  return (Math.round(latitude * CELLS_PER_DEGREE) + north) * CELLS_PER_TURN + column;
}

/** Stores the waypoints that are not places yet, fills in those that say more, and returns how many are new. */
export function mergePlaces(store: Store, waypoints: readonly TrackPoint[], origin: Origin): number {
  if (waypoints.length === 0) return 0;
  const cells = new Map<number, Set<StoredPlace>>();
  const byText = new Map<string, StoredPlace[]>();
  for (const place of listPlaces(store)) {
    const [cell, text] = [cellOf(place.point), JSON.stringify(place.point)];
    cells.set(cell, (cells.get(cell) ?? new Set()).add(place));
    if (!byText.get(text)?.push(place)) byText.set(text, [place]);
  }

  // Each stored place is taken once, so a file's own twins are both kept.
  function takeEqual(point: TrackPoint): boolean {
    const place = byText.get(JSON.stringify(point))?.pop();
    return place !== undefined && cells.get(cellOf(point))!.delete(place);
  }
  function take(point: TrackPoint, test: (stored: TrackPoint, tolerance: Tolerance) => boolean) {
    for (const [east, north] of AROUND) {
      const places = cells.get(cellOf(point, east, north));
      let tries = 0;
      for (const place of places ?? []) {
        if (test(place.point, toleranceBetween(origin, place.origin)) && places!.delete(place)) return place;
        if (++tries === MAX_TRIES_PER_CELL) break;
      }
    }
    return undefined;
  }

  const added = waypoints
    .map(fromWaypoint)
    .filter(({ point }) => !takeEqual(point))
    .filter(({ point }) => !take(point, (stored, tolerance) => covers(stored, point, tolerance)))
    .filter(({ point, radius }) => {
      const poorer = take(point, (stored, tolerance) => covers(point, stored, tolerance));
      if (!poorer) return true;
      store.resolver.update(store.uri("places/:id", { id: poorer.id }), {
        point,
        radius: poorer.radius ?? radius,
      });
      return false;
    });
  return store.resolver.bulkInsert(
    store.uri("places"),
    added.map((place) => ({ ...place, origin })),
  );
}
