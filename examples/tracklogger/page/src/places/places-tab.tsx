import { distanceBetween } from "@ediza/location";
import { Bell, BellRing, MapPin, MapPinPlus } from "lucide-preact";
import { useMemo, useState } from "preact/hooks";
import { current } from "../live/positions.js";
import { showPosition } from "../map/camera.js";
import { toPosition, view } from "../map/map.js";
import type { Place } from "../service/types.js";
import { FilterBox, LongList, matchesFilter, SHORT_LIST } from "../ui/long-list.js";
import { open } from "../ui/navigation.js";
import { Button, Empty, Row } from "../ui/parts.js";
import { AlertList } from "./alert-list.js";
import { alerts } from "./alerts.js";
import { nameOf, places } from "./places.js";
import { Course } from "./whereabouts.js";

const centre = () => toPosition(view.getCenter()!);

/** Sorted once and not on every position, so that no row moves away under a finger. */
function nearestFirst(list: Place[]): Place[] {
  const from = current.peek()?.fix ?? centre();
  return list
    .map((place) => ({ place, distance: distanceBetween(from, place) }))
    .sort((a, b) => a.distance - b.distance)
    .map(({ place }) => place);
}

function NotificationOffer() {
  const [permission, setPermission] = useState(globalThis.Notification?.permission);
  if (permission !== "default" || !places.value?.some(({ radius }) => radius)) return null;
  return (
    <Button
      icon={BellRing}
      label="Allow notifications"
      title="Shows alerts while this page is in the background"
      onClick={() => Notification.requestPermission().then(setPermission)}
    />
  );
}

export function PlacesTab() {
  const [filter, setFilter] = useState("");
  const all = places.value;
  const sorted = useMemo(() => nearestFirst(all ?? []), [all]);
  return (
    <div class="stack">
      <div class="buttons">
        <Button
          id="add-place"
          icon={MapPinPlus}
          label="Add place"
          onClick={() => open({ kind: "edit-place", place: { ...centre(), name: "" } })}
        />
        <NotificationOffer />
      </div>
      {(sorted.length > SHORT_LIST || filter) && <FilterBox label="Filter places" onInput={setFilter} />}
      {all?.length === 0 && (
        <Empty icon={MapPin}>No places yet. Tap the map to save a hut, a spring or where the car is.</Empty>
      )}
      <LongList
        label="Places"
        items={filter ? sorted.filter(({ name }) => matchesFilter(name, filter)) : sorted}
        row={(place) => (
          <Row
            key={place.id}
            id={`place-${place.id}`}
            mark={place.radius ? <Bell /> : <MapPin />}
            title={nameOf(place)}
            subtitle={place.description}
            aside={<Course to={place} />}
            onClick={() => {
              open({ kind: "place", id: place.id });
              showPosition(place);
            }}
          />
        )}
      />
      <AlertList alerts={alerts.value} />
    </div>
  );
}
