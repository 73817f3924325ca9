import { MoonStar, Plus } from "lucide-preact";
import { BasePicker } from "./base/base-picker.js";
import { display } from "./ui/display.js";
import { open } from "./ui/navigation.js";
import { Button, Section, Switch } from "./ui/parts.js";
import { OverlayCard } from "./wms/overlay-card.js";
import { addOverlay, findOverlay, NIGHT_LIGHTS, overlays } from "./wms/overlays.js";

export function LayersTab() {
  return (
    <div class="stack">
      <BasePicker />
      <Section title="Overlays">
        {overlays.value.length > 0 && (
          <ul class="cards">
            {overlays.value.map((overlay) => (
              <OverlayCard key={overlay.id} overlay={overlay} />
            ))}
          </ul>
        )}
        <div class="buttons">
          <Button id="add-wms" icon={Plus} label="Add WMS layers" onClick={() => open({ kind: "wms" })} />
          {!findOverlay(NIGHT_LIGHTS) && (
            <Button
              icon={MoonStar}
              label="Night lights"
              title="The Earth at night, from NASA GIBS: for finding dark skies"
              onClick={() => addOverlay(NIGHT_LIGHTS)}
            />
          )}
        </div>
      </Section>
      <Section title="Display">
        <Switch
          label="Miles and feet"
          checked={display.value.imperial}
          onChange={(imperial) => {
            display.value = { ...display.value, imperial };
          }}
        />
        <p class="hint keys">
          <kbd>/</kbd> search <kbd>M</kbd> map <kbd>F</kbd> follow <kbd>N</kbd> night <kbd>Esc</kbd> back
        </p>
        <p class="hint">
          <a href="licenses.txt" target="_blank" rel="noopener">
            Licences
          </a>{" "}
          and{" "}
          <a href="notices.txt" target="_blank" rel="noopener">
            notices
          </a>{" "}
          of the code and data in this page
        </p>
      </Section>
    </div>
  );
}
