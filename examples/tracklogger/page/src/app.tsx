import { FileUp } from "lucide-preact";
import { MapArea } from "./map/map-area.js";
import { Panel } from "./panel.js";
import { dragging } from "./tracks/import.js";
import { Profile } from "./tracks/profile.js";
import { roomy } from "./ui/display.js";

export function App() {
  return (
    <div class="app">
      <Panel />
      <MapArea />
      {roomy.value && <Profile />}
      {dragging.value && (
        <div class="drop-zone">
          <FileUp aria-hidden />
          <strong>Drop to import</strong>
          GPX, KML, KMZ, GeoJSON, CSV or NMEA
        </div>
      )}
    </div>
  );
}
