import { Pencil, Scan } from "lucide-preact";
import { showPosition } from "../map/camera.js";
import { connection } from "../service/connection.js";
import { units } from "../ui/display.js";
import { goBack, open } from "../ui/navigation.js";
import { warn } from "../ui/notices.js";
import { Button, DeleteButton, IconButton, ScreenHeader } from "../ui/parts.js";
import { inWords } from "../ui/units.js";
import { AlertList } from "./alert-list.js";
import { alerts } from "./alerts.js";
import { deletePlace, nameOf, places } from "./places.js";
import { Whereabouts } from "./whereabouts.js";

export function PlaceScreen({ id }: { id: number }) {
  const place = places.value?.find((other) => other.id === id);
  if (!place) return <ScreenHeader title="Place" subtitle="It has been deleted." />;
  const { name, latitude, longitude, description, radius, altitude } = place;
  const edit = () =>
    open({ kind: "edit-place", id, place: { name, latitude, longitude, description, radius } });
  return (
    <div class="stack">
      <ScreenHeader
        title={nameOf(place)}
        subtitle={radius ? `Alerts within ${inWords(units.value.distance(radius))}` : "No alerts"}
        action={<IconButton icon={Scan} label="Zoom to place" onClick={() => showPosition(place)} />}
      />
      {description && <p class="server-text">{description}</p>}
      <Whereabouts position={place} altitude={altitude} />
      <div class="buttons">
        <Button icon={Pencil} label="Edit" disabled={connection.value !== "connected"} onClick={edit} />
        <DeleteButton question="Delete this place?" onDelete={() => deletePlace(id).then(goBack, warn)} />
      </div>
      <AlertList alerts={alerts.value.filter(({ placeId }) => placeId === id)} />
    </div>
  );
}
