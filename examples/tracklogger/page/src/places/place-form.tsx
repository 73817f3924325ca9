import { formatPosition, parsePosition } from "@ediza/location";
import { useState } from "preact/hooks";
import { showPosition } from "../map/camera.js";
import type { NewPlace } from "../service/types.js";
import { CommitInput } from "../ui/commit-input.js";
import { units } from "../ui/display.js";
import { open, screen } from "../ui/navigation.js";
import { messageOf } from "../ui/notices.js";
import { Problem, ScreenHeader, Select, Switch } from "../ui/parts.js";
import { inWords } from "../ui/units.js";
import { savePlace } from "./places.js";

const RADII = [25, 50, 100, 200, 500, 1000, 2000, 5000];
const USUAL_RADIUS = 100;

function change(changes: Partial<NewPlace>) {
  const current = screen.value;
  if (current?.kind === "edit-place") screen.value = { ...current, place: { ...current.place, ...changes } };
}

function readPosition(input: HTMLInputElement) {
  try {
    const { latitude, longitude } = parsePosition(input.value);
    input.setCustomValidity("");
    change({ latitude, longitude });
    showPosition({ latitude, longitude }, 0);
  } catch (error) {
    input.setCustomValidity(messageOf(error));
  }
}

/** The draft lives in the screen, where the map shows it and a tap moves it. */
export function PlaceForm({ id, place }: { id?: number; place: NewPlace }) {
  const [state, setState] = useState<{ saving?: boolean; problem?: string }>({});
  const { name, description, radius } = place;
  const position = formatPosition(place);

  async function save(event: Event) {
    event.preventDefault();
    if (state.saving) return;
    setState({ saving: true });
    try {
      const draft = screen.value?.kind === "edit-place" ? screen.value.place : place;
      const saved = await savePlace({ ...draft, name: draft.name.trim() }, id);
      open({ kind: "place", id: saved.id });
    } catch (error) {
      setState({ problem: messageOf(error) });
    }
  }

  return (
    <form class="stack tight" onSubmit={save}>
      <ScreenHeader
        title={id === undefined ? "New place" : "Edit place"}
        subtitle="Tap the map to move it."
      />
      <label class="field">
        Name
        <input
          required
          maxLength={200}
          value={name}
          onInput={(event) => change({ name: event.currentTarget.value })}
        />
      </label>
      <div class="field">
        <label for="place-position">Position</label>
        <CommitInput id="place-position" required value={position} onCommit={readPosition} />
      </div>
      <label class="field">
        Notes
        <textarea
          rows={2}
          value={description}
          onInput={(event) => change({ description: event.currentTarget.value })}
        />
      </label>
      <Switch
        label="Alert on arriving and leaving"
        checked={Boolean(radius)}
        onChange={(on) => change({ radius: on ? USUAL_RADIUS : null })}
      />
      {radius && (
        <Select
          label="Within"
          value={radius}
          options={[...new Set([...RADII, radius])]
            .sort((a, b) => a - b)
            .map((metres) => [metres, inWords(units.value.distance(metres))] as const)}
          onChange={(metres) => change({ radius: metres })}
        />
      )}
      {state.problem && <Problem text={state.problem} />}
      <button type="submit" class="button primary pinned" aria-disabled={state.saving}>
        Save place
      </button>
    </form>
  );
}
