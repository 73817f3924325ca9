import type { Position } from "@ediza/location";
import { MapPinPlus } from "lucide-preact";
import { request } from "../service/request.js";
import { open } from "../ui/navigation.js";
import { Button, ScreenHeader } from "../ui/parts.js";
import { useTask } from "../ui/use-task.js";
import { FeatureInfos } from "../wms/feature-info.js";
import { LookupNotes } from "./lookup-notes.js";
import { courseInWords, Whereabouts } from "./whereabouts.js";

/** What is here: the nearest named place, and what the WMS layers say. */
export function SpotScreen({ position, name }: { position: Position; name?: string }) {
  const { result, error } = useTask(
    (signal) => request("GET /api/reverse", { query: { ...position, locale: navigator.language }, signal }),
    [position],
  );
  const nearest = result?.results[0];
  const near = nearest
    ? `${courseInWords(nearest, position)} of ${nearest.label}`
    : "No named place is near.";
  const exact = nearest?.latitude === position.latitude && nearest.longitude === position.longitude;
  return (
    <div class="stack">
      <ScreenHeader
        title={name ?? "What is here"}
        subtitle={error ?? (result ? (exact ? nearest.label : near) : "Looking it up…")}
      />
      <Whereabouts position={position} />
      <FeatureInfos position={position} />
      <div class="buttons">
        <Button
          icon={MapPinPlus}
          label="Save as place"
          primary
          onClick={() => open({ kind: "edit-place", place: { ...position, name: name ?? "" } })}
        />
      </div>
      {result && <LookupNotes lookup={result} />}
    </div>
  );
}
