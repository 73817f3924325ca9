import { Building2, MapPin, Search } from "lucide-preact";
import { useState } from "preact/hooks";
import { settings } from "../live/service-state.js";
import { showPosition } from "../map/camera.js";
import { toPosition, view } from "../map/map.js";
import { request } from "../service/request.js";
import type { Lookup } from "../service/types.js";
import { open } from "../ui/navigation.js";
import { Problem, Row, ScreenHeader } from "../ui/parts.js";
import { useTask } from "../ui/use-task.js";
import { GeocoderForm } from "./geocoder-form.js";
import { LookupNotes } from "./lookup-notes.js";
import { Course } from "./whereabouts.js";

const TOWN_ZOOM = 12;

/** It searches on Enter only, since Nominatim forbids search as you type. */
export function SearchBox() {
  return (
    <search class="search">
      <form
        onSubmit={(event) => {
          event.preventDefault();
          const query = String(new FormData(event.currentTarget).get("query")).trim();
          if (query) open({ kind: "search", query });
        }}
      >
        <Search aria-hidden />
        <input
          id="search"
          name="query"
          type="search"
          aria-label="Search"
          aria-keyshortcuts="/"
          placeholder="Town, place or coordinates"
          autocomplete="off"
          maxLength={1000}
        />
      </form>
    </search>
  );
}

function show({ latitude, longitude, name, label, placeId }: Lookup["results"][number]) {
  const position = { latitude, longitude };
  open(
    placeId === undefined ? { kind: "spot", position, name: name ?? label } : { kind: "place", id: placeId },
  );
  showPosition(position, placeId === undefined ? TOWN_ZOOM : undefined);
}

function search(q: string, signal: AbortSignal) {
  const { latitude, longitude } = toPosition(view.getCenter()!);
  const query = { q, near: `${longitude},${latitude}`, locale: navigator.language };
  return request("GET /api/search", { query, signal });
}

export function SearchScreen({ query }: { query: string }) {
  const [sourceChanges, setSourceChanges] = useState(0);
  const { result, error, pending } = useTask((signal) => search(query, signal), [query, sourceChanges]);
  return (
    <div class="stack">
      <ScreenHeader title={`“${query}”`} subtitle={pending ? "Searching…" : undefined} />
      {error && <Problem text={error} />}
      {result?.results.length === 0 && <p>Nothing was found.</p>}
      {result && result.results.length > 0 && (
        <ul class="rows" aria-label="Results">
          {result.results.map((found, index) => (
            <Row
              key={index}
              mark={found.placeId === undefined ? <Building2 /> : <MapPin />}
              title={found.name ?? found.label}
              subtitle={
                found.name && found.label !== found.name
                  ? found.label.replace(`${found.name}, `, "")
                  : undefined
              }
              aside={<Course to={found} />}
              onClick={() => show(found)}
            />
          ))}
        </ul>
      )}
      {settings.value && (
        <GeocoderForm saved={settings.value.geocoder} onChange={() => setSourceChanges(sourceChanges + 1)} />
      )}
      {result && <LookupNotes lookup={result} />}
    </div>
  );
}
