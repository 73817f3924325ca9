import { useState } from "preact/hooks";
import { changeSettings } from "../live/service-state.js";
import type { Settings } from "../service/types.js";
import { Select } from "../ui/parts.js";

type Geocoder = Settings["geocoder"];

const SOURCES = [
  ["offline", "Offline: towns and your places"],
  ["photon", "Photon (online)"],
  ["nominatim", "Nominatim (online)"],
] as const;

/** Choosing an online source sends nothing by itself: the user may yet name a server of their own. */
export function GeocoderForm({ saved, onChange }: { saved: Geocoder; onChange(): void }) {
  const [draft, setDraft] = useState(saved);
  const save = (geocoder: Geocoder) => changeSettings({ geocoder }).then(onChange);
  const isSaved = draft.service === saved.service && draft.url === saved.url;
  return (
    <form
      class="stack tight"
      onSubmit={(event) => {
        event.preventDefault();
        void save(draft);
      }}
    >
      <Select
        label="Look up names with"
        value={draft.service}
        options={SOURCES}
        onChange={(service) => {
          setDraft(service === saved.service ? saved : { service });
          if (service === "offline") void save({ service });
        }}
      />
      {draft.service !== "offline" && (
        <>
          <label class="field">
            Your own server, if any
            <input
              type="url"
              value={draft.url ?? ""}
              onInput={(event) => setDraft({ ...draft, url: event.currentTarget.value || undefined })}
            />
          </label>
          <p class="hint">The server learns what you search for, and where you tap the map.</p>
          {!isSaved && (
            <button type="submit" class="button primary">
              Search online
            </button>
          )}
        </>
      )}
    </form>
  );
}
